import type { Satellite } from '../../gnss/satellite.ts';
import { DAY_S } from '../../gnss/time.ts';
import type { Aggregate } from '../aggregate.ts';
import { RATIOS } from '../seconds.ts';
import type { ServiceReport } from '../service-report.ts';
import type { ServiceFigure } from '../summary.ts';

/** Annex C, groundrule 6. */
export const ENOUGH_DATA = 0.9;

/** The sums of a day's clean seconds, which is all that a long average needs. */
export type DaySums = Aggregate<ServiceFigure>['sums'];

/** What one service's verdicts for one day rest on. Local causes are left out of all of it. */
export interface Evidence {
  readonly report: ServiceReport;
  readonly aggregate: Aggregate<ServiceFigure>;
  /** This day first, and then each day before it, back to the first on record. */
  readonly history: readonly (DaySums | undefined)[];
  /** For each of those days, whether the measurements contradicted the site. */
  readonly wrongSites: readonly boolean[];
  readonly isSurveyed: boolean;
}

export interface Measured {
  readonly value: number | null;
  /** Whose value it is, where each satellite must meet the limit. */
  readonly satellite?: Satellite;
  /** Why it settles nothing. */
  readonly doubts: readonly string[];
  readonly remark?: string;
}

export const assessedS = ({
  noCoverage = 0,
  unavailable = 0,
  unreliable = 0,
  good = 0,
}: DaySums = {}): number => noCoverage + unavailable + unreliable + good;

/** The doubts that groundrules 4 and 6 cast on a figure over so many days. */
export function samplingDoubts({ history }: Evidence, days: number, longestIntervalS: 1 | 4 | 30): string[] {
  let seconds = 0;
  let slowS = 0;
  for (const sums of history.slice(0, days)) {
    seconds += assessedS(sums);
    if (longestIntervalS < 30) slowS += sums?.[longestIntervalS === 1 ? 'slowerThan1S' : 'slowerThan4S'] ?? 0;
  }
  const doubts: string[] = [];
  const share = seconds / (days * DAY_S);
  if (history.length < days)
    doubts.push(`The average needs ${days} days, and the record has ${history.length}.`);
  else if (share < ENOUGH_DATA) {
    doubts.push(
      `Only ${Math.floor(1000 * share) / 10}% of the ${days === 1 ? 'day' : `${days} days`} has data, and 90% is needed.`,
    );
  }
  if (slowS > (1 - ENOUGH_DATA) * seconds) {
    doubts.push(`The data is sampled too slowly: this figure needs a sample every ${longestIntervalS} s.`);
  }
  return doubts;
}

/** The mean of the daily figures (Annex C 4.2 and 4.3). A day with part of its data has that part of a weight. */
export function dailyMean({ history }: Evidence, days: number, figure: keyof typeof RATIOS): number | null {
  let sum = 0;
  let weights = 0;
  for (const sums of history.slice(0, days)) {
    const weight = assessedS(sums);
    const value = sums && RATIOS[figure](sums);
    if (value === undefined || value === null) continue;
    sum += weight * value;
    weights += weight;
  }
  return weights > 0 ? sum / weights : null;
}
