import type { Report } from '../figures/report.ts';
import type { Span } from '../figures/seconds.ts';
import { windowOf } from '../figures/window.ts';
import { DEFAULT_DATABASE } from '../settings/defaults.ts';
import { checkOptions, loadSettings } from '../settings/settings.ts';
import { openForReading } from '../store/database.ts';
import { Queries } from '../store/queries.ts';
import { queryReport } from '../store/report.ts';
import { leapSecondsOf } from '../store/station.ts';
import type { ReportOptions } from './api.ts';
import { readNotices } from './notices.ts';

/** Writes a command's files, which may need more of the database than the report holds. */
export type ReportWriter = (report: Report, queries: Queries, window: Span) => Promise<void>;

/** `openFiles` is told the database, which it must not overwrite, once the options have proved sound. */
export async function readReport(
  options: ReportOptions = {},
  openFiles?: (database: string) => ReportWriter,
): Promise<Report> {
  checkOptions(options, ['day', 'from', 'to']);
  const { db = DEFAULT_DATABASE, limits, notices: paths } = await loadSettings(options);
  const notices = await readNotices(paths);
  const [day, from, to] = [options.day, options.from, options.to].map((time) => time?.toString());
  const opened = openForReading(db);
  try {
    const queries = new Queries(opened.database);
    const window = windowOf({ day, from, to }, leapSecondsOf(queries));
    const writeFiles = openFiles?.(db);
    const report = await queryReport(queries, window, { limits, notices });
    await writeFiles?.(report, queries, window);
    return report;
  } finally {
    opened.close();
  }
}
