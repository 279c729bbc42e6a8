import { existsSync, realpathSync } from 'node:fs';
import type { Report } from '../../figures/report.ts';
import type { Span } from '../../figures/seconds.ts';
import { reportCsv } from '../../render/report/report-csv.ts';
import { reportHtml } from '../../render/report/report-html.ts';
import { writerOf } from '../../sources/files/output.ts';
import { readPlotted } from '../../store/history.ts';
import type { Queries } from '../../store/queries.ts';
import type { Flags } from '../flags.ts';

/** A database and the files that are kept beside it. */
export const databaseFiles = (path: string | undefined): string[] =>
  path !== undefined && existsSync(path)
    ? ['', '-wal', '-shm', '-lock'].map((suffix) => realpathSync(path) + suffix)
    : [];

/** Opens `--html` and `--csv` at once, so that a bad path is refused before the work. Returns their writer. */
export function openReportFiles(
  { html, csv }: Flags,
  inputs: readonly (string | undefined)[],
): (report: Report, queries: Queries, window: Span) => Promise<void> {
  const writeHtml = html === undefined ? null : writerOf(html, inputs);
  const writeCsv = csv === undefined ? null : writerOf(csv, [...inputs, html]);
  return async (report, queries, window) => {
    writeCsv?.(reportCsv(report));
    writeHtml?.(reportHtml(report, await readPlotted(queries, window)));
  };
}
