import { replayFiles } from '../../station/replay.ts';
import { tuneEngine } from '../engine.ts';
import type { Flags } from '../flags.ts';
import { withSideFiles } from '../output/files.ts';
import { Progress } from '../output/progress.ts';
import { openReportFiles, printReport } from '../output/report.ts';
import { ResidualsFile } from '../output/residuals-csv.ts';

export async function run(files: string[], flags: Flags): Promise<void> {
  tuneEngine();
  const { json, html, csv, residuals, ...options } = flags;
  const progress = new Progress('Replaying');
  const report = await replayFiles(
    files,
    { ...options, onProgress: progress.show, onWarning: progress.warn },
    (database) => {
      const inputs = [
        ...files,
        ...[flags.navigation, flags.corrections, flags.notices].flat(),
        flags.config,
        flags.db,
        database,
      ];
      return {
        epochs: residuals === undefined ? null : new ResidualsFile(residuals, withSideFiles(inputs)),
        writeReport: openReportFiles(flags, [...inputs, residuals]),
      };
    },
  ).finally(() => progress.clear());
  printReport(report, flags);
}
