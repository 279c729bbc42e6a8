import { printReport } from '../../render/report/table.ts';
import { replayFiles } from '../../station/replay.ts';
import { tuneEngine } from '../engine.ts';
import type { Flags } from '../flags.ts';
import { Progress } from '../output/progress.ts';
import { databaseFiles, openReportFiles } from '../output/report-files.ts';
import { ResidualsFile } from '../output/residuals-csv.ts';

export async function run(files: string[], flags: Flags): Promise<void> {
  tuneEngine();
  const { json, html, csv, residuals, ...options } = flags;
  const progress = new Progress('Replaying');
  const report = await replayFiles(
    files,
    { ...options, onProgress: progress.show, onWarning: progress.warn },
    (database) => {
      const inputs = [...files, flags.config, ...databaseFiles(flags.db), ...databaseFiles(database)];
      return {
        epochs: residuals === undefined ? null : new ResidualsFile(residuals, inputs),
        writeReport: openReportFiles(flags, [...inputs, residuals]),
      };
    },
  ).finally(() => progress.clear());
  printReport(report, flags);
}
