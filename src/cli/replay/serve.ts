import type { Settings } from '../../settings/settings.ts';
import { serveStored } from '../../station/serve-stored.ts';
import type { Queries } from '../../store/queries.ts';
import type { Recording } from '../../studies/export/recording.ts';
import { runAsDaemon } from '../daemon.ts';
import { createLog } from '../output/log.ts';

export async function serveResults(
  queries: Queries,
  settings: Settings,
  recording: Recording,
): Promise<void> {
  const log = createLog();
  await runAsDaemon(await serveStored(queries, settings, log, recording), log);
}
