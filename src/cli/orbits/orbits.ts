import { orbitsDocument } from '../../render/orbits/document.ts';
import type { OrbitFlags } from '../../settings/orbits.ts';
import { studyOrbits } from '../../studies/orbits.ts';
import type { Flags } from '../flags.ts';
import { OutputFiles } from '../output/files.ts';
import { printResult } from '../output/print.ts';
import { withProgress } from '../output/progress.ts';

export async function orbits(paths: string[], flags: Flags & OrbitFlags): Promise<void> {
  const files = new OutputFiles(flags, [...paths, flags.db]);
  const report = await withProgress((observer) => studyOrbits(paths, flags, observer), files.open);
  const document = orbitsDocument(report);
  await files.write(document);
  printResult(report, document, flags);
}
