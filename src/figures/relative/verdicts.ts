import { DAY_S } from '../../gnss/time.ts';
import { ENOUGH_DATA } from '../verdicts/evidence.ts';
import { type Verdict, verdictAgainstLimit } from '../verdicts/verdict.ts';
import type { RelativeFigures } from './tally.ts';

/** Annex C 4.4.3.1, step 1. */
export const LONGEST_BASELINE_M = 40_000;

const SIGNAL_IN_SPACE = 'It is over a limit that leaves out receiver noise, which two stations cannot.';

/** Annex C 4.4.3: the standard, and what its note expects of two real receivers. */
const LIMITS: readonly [
  name: string,
  figure: 'horizontal95' | 'vertical95',
  limitM: number,
  excuse?: string,
][] = [
  ['relativeHorizontal95', 'horizontal95', 1, SIGNAL_IN_SPACE],
  ['relativeVertical95', 'vertical95', 1.5, SIGNAL_IN_SPACE],
  ['relativeHorizontal95WithNoise', 'horizontal95', 6],
  ['relativeVertical95WithNoise', 'vertical95', 9],
];

export interface PairConditions {
  readonly baselineM: number;
  /** Neither site is self-surveyed. */
  readonly isSurveyed: boolean;
  /** The measurements contradicted either. */
  readonly isSiteWrong: boolean;
}

/** The verdicts on one UTC day of `gps-l1`, the only service with a standard for relative accuracy. */
export function relativeVerdicts(
  figures: RelativeFigures,
  { baselineM, isSurveyed, isSiteWrong }: PairConditions,
): Verdict[] {
  const doubts: string[] = [];
  const share = figures.seconds / DAY_S;
  if (share < ENOUGH_DATA) {
    doubts.push(`Only ${Math.floor(1000 * share) / 10}% of the day has common data, and 90% is needed.`);
  }
  if (baselineM > LONGEST_BASELINE_M) doubts.push('The stations are over 40 km apart.');
  if (!isSurveyed) doubts.push('A site is self-surveyed.');
  if (isSiteWrong) doubts.push('The measurements contradict a site.');
  return LIMITS.map(([requirement, figure, limit, excuse]) => ({
    standard: 'gps-sps-1995',
    service: 'gps-l1',
    requirement,
    satellite: null,
    value: figures[figure],
    limit,
    unit: 'm',
    ...verdictAgainstLimit({ value: figures[figure], doubts }, limit, 'm', excuse),
  }));
}
