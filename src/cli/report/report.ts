import { printReport } from '../../render/report/table.ts';
import { readReport } from '../../station/read-report.ts';
import type { Flags } from '../flags.ts';
import { databaseFiles, openReportFiles } from '../output/report-files.ts';

export async function run(flags: Flags): Promise<void> {
  const { json, html, csv, ...options } = flags;
  const report = await readReport(options, (database) =>
    openReportFiles(flags, [...databaseFiles(database), flags.config]),
  );
  printReport(report, flags);
}
