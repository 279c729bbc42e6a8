import { readReport } from '../../station/read-report.ts';
import type { Flags } from '../flags.ts';
import { Progress } from '../output/progress.ts';
import { openReportFiles, printReport } from '../output/report.ts';

export async function run(flags: Flags): Promise<void> {
  const { json, full, html, csv, ...options } = flags;
  const report = await readReport({ ...options, onWarning: new Progress('Reading').warn }, (database) =>
    openReportFiles(flags, [database, flags.config, ...[flags.notices].flat()]),
  );
  printReport(report, flags);
}
