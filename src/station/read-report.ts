import type { Report } from '../figures/report.ts';
import type { Span } from '../figures/seconds.ts';
import { choiceBy, WINDOW_NAMES } from '../figures/window.ts';
import { DEFAULT_DATABASE } from '../settings/defaults.ts';
import { limitWarnings } from '../settings/limit-warnings.ts';
import { checkOptions, loadSettings } from '../settings/settings.ts';
import { chosenWindow } from '../store/choice.ts';
import { openForReading } from '../store/database.ts';
import { Queries } from '../store/queries.ts';
import { queryReport } from '../store/report.ts';
import type { ReportOptions } from './api.ts';
import { readNotices } from './notices.ts';

/** Writes a command's files, which may need more of the database than the report holds. */
export type ReportWriter = (report: Report, queries: Queries, window: Span) => Promise<void>;

/** `openFiles` is told the database, which it must not overwrite, once the options have proved sound. */
export async function readReport(
  options: ReportOptions = {},
  openFiles?: (database: string) => ReportWriter,
): Promise<Report> {
  checkOptions(options, [...WINDOW_NAMES, 'onWarning']);
  const { db = DEFAULT_DATABASE, limits, notices: paths } = await loadSettings(options);
  const notices = await readNotices(paths);
  const opened = openForReading(db);
  try {
    const queries = new Queries(opened.database);
    const { window, now } = chosenWindow(
      queries,
      choiceBy((name) => options[name]),
    );
    const writeFiles = openFiles?.(db);
    const stored = await queryReport(queries, window, { now, limits, notices });
    const warnings = stored.from ? limitWarnings(limits, Object.keys(stored.services)) : [];
    for (const warning of warnings) options.onWarning?.(warning);
    const report = { ...stored, notes: [...warnings, ...stored.notes] };
    await writeFiles?.(report, queries, window);
    return report;
  } finally {
    opened.close();
  }
}
