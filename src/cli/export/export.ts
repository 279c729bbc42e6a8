import { type ExportOptions, exportPeriod } from '../../station/export.ts';
import { MB } from '../../store/disk.ts';
import { tuneEngine } from '../engine.ts';
import type { FlagsOf } from '../flags.ts';
import { jsonOf, print } from '../output/print.ts';
import { Progress } from '../output/progress.ts';

export async function run({ json, ...options }: FlagsOf<ExportOptions>): Promise<void> {
  tuneEngine();
  const progress = new Progress('Exporting');
  const exported = await exportPeriod({
    ...options,
    onProgress: progress.show,
    onWarning: progress.warn,
  }).finally(() => progress.clear());
  const lines = exported.files.map(({ path, bytes }) => `Wrote ${path}: ${(bytes / MB).toFixed(2)} MB.`);
  print(json ? jsonOf(exported) : lines.join('\n'));
}
