import type { StationOptions } from '../../station/api.ts';
import { startStation } from '../../station/station.ts';
import { runAsDaemon } from '../daemon.ts';
import { tuneEngine } from '../engine.ts';
import type { FlagsOf } from '../flags.ts';
import { printer } from '../output/live-lines.ts';
import { createLog } from '../output/log.ts';

export async function run({ json, ...options }: FlagsOf<StationOptions>): Promise<void> {
  tuneEngine();
  const log = createLog();
  const station = await startStation({ ...options, log });
  station.messages.subscribe(
    printer(json ? 'json' : process.stdout.isTTY ? 'lines' : 'nothing', station.address),
  );
  await runAsDaemon(station, log);
}
