import type { Report } from '../../figures/report.ts';
import type { Settings } from '../../settings/settings.ts';
import { replayFiles } from '../../station/replay.ts';
import type { Queries } from '../../store/queries.ts';
import type { Recording } from '../../studies/export/recording.ts';
import { tuneEngine } from '../engine.ts';
import type { Flags } from '../flags.ts';
import { withSideFiles } from '../output/files.ts';
import { Progress } from '../output/progress.ts';
import { openReportFiles, printReport } from '../output/report.ts';
import { ResidualsFile } from '../output/residuals-csv.ts';

export async function run(files: string[], flags: Flags): Promise<void> {
  tuneEngine();
  const { json, full, html, csv, residuals, serve, ...options } = flags;
  const progress = new Progress('Replaying');
  await replayFiles(
    files,
    { ...options, onProgress: progress.show, onWarning: progress.warn },
    (database) => {
      const inputs = [
        ...files,
        ...[flags.navigation, flags.corrections, flags.notices].flat(),
        flags.config,
        flags.trajectory,
        flags.db,
        database,
      ];
      return {
        epochs: residuals === undefined ? null : new ResidualsFile(residuals, withSideFiles(inputs)),
        writeReport: openReportFiles(flags, [...inputs, residuals]),
        isServed: Boolean(serve),
        async useResults(
          report: Report,
          queries: Queries,
          settings: Settings,
          recording: Recording,
        ): Promise<void> {
          progress.clear();
          printReport(report, flags);
          if (serve) await (await import('./serve.ts')).serveResults(queries, settings, recording);
        },
      };
    },
  ).finally(() => progress.clear());
}
