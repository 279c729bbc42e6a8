import { windowOf } from '../../figures/window.ts';
import { printReport } from '../../render/report/table.ts';
import { DEFAULT_DATABASE } from '../../settings/defaults.ts';
import { loadSettings } from '../../settings/settings.ts';
import { openForReading } from '../../store/database.ts';
import { Queries } from '../../store/queries.ts';
import { readReport } from '../../store/report.ts';
import { leapSecondsOf } from '../../store/station.ts';
import type { Flags } from '../flags.ts';
import { databaseFiles, openReportFiles } from '../output/report-files.ts';

export async function report(flags: Flags): Promise<void> {
  const settings = await loadSettings(flags);
  const path = settings.db ?? DEFAULT_DATABASE;
  const opened = openForReading(path);
  try {
    const queries = new Queries(opened.database);
    const { day, from, to } = flags;
    const window = windowOf({ day, from, to }, leapSecondsOf(queries));
    const writeFiles = openReportFiles(flags, [...databaseFiles(path), flags.config]);
    const stored = await readReport(queries, window, { limits: settings.limits });
    await writeFiles(stored, queries, window);
    printReport(stored, flags);
  } finally {
    opened.close();
  }
}
