import { serveDatabase } from '../../station/serve-stored.ts';
import { runAsDaemon } from '../daemon.ts';
import type { Flags } from '../flags.ts';
import { createLog } from '../output/log.ts';

export async function run(flags: Flags): Promise<void> {
  const log = createLog();
  await runAsDaemon(await serveDatabase(flags, log), log);
}
