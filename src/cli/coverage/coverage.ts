import { forecastDocument } from '../../render/coverage/forecast.ts';
import { outageData, surveyDocument } from '../../render/coverage/survey.ts';
import type { CoverageFlags } from '../../settings/coverage.ts';
import { studyCoverage } from '../../studies/coverage/coverage.ts';
import { OutputFiles } from '../output/files.ts';
import { printResult } from '../output/print.ts';
import { withProgress } from '../output/progress.ts';

export async function coverage(flags: CoverageFlags): Promise<void> {
  const files = new OutputFiles(flags, flags.almanac ?? []);
  const result = await withProgress((observer) => studyCoverage(flags, observer), files.open);
  const document = 'gaps' in result ? forecastDocument(result) : surveyDocument(result);
  await files.write(document);
  if ('outages' in result) files.writeTable('outagesCsv', () => outageData(result));
  printResult(result.report, document, flags);
}
