import { type HubOptions, startHub } from '../../hub/start.ts';
import { runAsDaemon } from '../daemon.ts';
import { createLog } from '../output/log.ts';

export async function run(options: HubOptions): Promise<void> {
  const log = createLog();
  await runAsDaemon(await startHub({ ...options, log }), log);
}
