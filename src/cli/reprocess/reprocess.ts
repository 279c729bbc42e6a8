import { toTerminal } from '../../render/kit/terminal.ts';
import { reportDocument, reportJson } from '../../render/report/document.ts';
import { type ReprocessOptions, reprocess } from '../../station/reprocess.ts';
import { tuneEngine } from '../engine.ts';
import type { FlagsOf } from '../flags.ts';
import { jsonOf, print } from '../output/print.ts';
import { Progress } from '../output/progress.ts';

export async function run({ json, ...options }: FlagsOf<ReprocessOptions>): Promise<void> {
  tuneEngine();
  const progress = new Progress('Reprocessing');
  const { report, uncovered, coverage } = await reprocess({
    ...options,
    onProgress: progress.show,
    onWarning: progress.warn,
  }).finally(() => progress.clear());
  print(json ? jsonOf({ ...JSON.parse(reportJson(report)), uncovered }) : toTerminal(reportDocument(report)));
  progress.warn(`Wrote ${options.out}. ${coverage}`);
}
