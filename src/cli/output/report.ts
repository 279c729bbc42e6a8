import type { Report } from '../../figures/report.ts';
import { toTerminal } from '../../render/kit/terminal.ts';
import { reportDocument, reportJson } from '../../render/report/document.ts';
import type { ReportWriter } from '../../station/read-report.ts';
import { readPlotted } from '../../store/history.ts';
import type { Flags } from '../flags.ts';
import { OutputFiles } from './files.ts';
import { print } from './print.ts';

/** Opens `--html` and `--csv` at once, and returns their writer. */
export function openReportFiles(flags: Flags, inputs: readonly (string | undefined)[]): ReportWriter {
  const files = new OutputFiles(flags, inputs);
  files.open();
  return async (report, queries, window) => {
    const plotted = flags.html === undefined ? null : await readPlotted(queries, window);
    if ((flags.html ?? flags.csv) !== undefined) await files.write(reportDocument(report, plotted));
  };
}

export const printReport = (report: Report, { json, full }: Flags): void =>
  print(json ? reportJson(report) : toTerminal(reportDocument(report, null, !!full)));
