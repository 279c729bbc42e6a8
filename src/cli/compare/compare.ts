import { comparisonDocument } from '../../render/comparison/document.ts';
import { type ComparisonFlags, compareStations } from '../../studies/comparison/compare.ts';
import type { FlagsOf } from '../flags.ts';
import { printResult } from '../output/print.ts';
import { withProgress } from '../output/progress.ts';

export async function compare(
  a: string,
  b: string,
  navigation: string[],
  flags: FlagsOf<ComparisonFlags>,
): Promise<void> {
  const report = await withProgress((observer) => compareStations(a, b, navigation, flags, observer));
  printResult(report, comparisonDocument(report), flags);
}
