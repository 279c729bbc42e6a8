import { type DemoOptions, startDemo } from '../../station/demo.ts';
import { runAsDaemon } from '../daemon.ts';
import { tuneEngine } from '../engine.ts';
import type { FlagsOf } from '../flags.ts';
import { printer } from '../output/live-lines.ts';
import { createLog } from '../output/log.ts';

export async function run({ json, ...options }: FlagsOf<DemoOptions>): Promise<void> {
  tuneEngine();
  const log = createLog();
  const station = await startDemo({ ...options, log });
  station.messages.subscribe(printer(json ? 'json' : 'lines', station.address));
  await runAsDaemon(station, log);
}
