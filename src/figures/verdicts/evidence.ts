import type { Satellite } from '../../gnss/satellite.ts';
import { DAY_S } from '../../gnss/time.ts';
import type { Conditions, Unit } from '../../standards/requirement.ts';
import type { ServiceName } from '../../standards/services.ts';
import type { Aggregate } from '../aggregate.ts';
import type { Distribution } from '../distribution.ts';
import { RATIOS } from '../seconds.ts';
import type { ServiceReport } from '../service-report.ts';
import type { SisSource } from '../signal-in-space/summary.ts';
import type { ServiceFigure } from '../summary.ts';
import type { DaySums, Past } from './past.ts';

/** Annex C, groundrule 6. */
export const ENOUGH_DATA = 0.9;

/** What one service's verdicts for one day rest on. Local causes are left out of all of it. */
export interface Evidence {
  readonly service: ServiceName;
  readonly past: Past;
  readonly report: ServiceReport;
  readonly aggregate: Aggregate<ServiceFigure>;
  /** This day first, and then each day before it, back to the first on record. */
  readonly history: readonly (DaySums | undefined)[];
  /** For each of those days, whether the measurements contradicted the site. */
  readonly wrongSites: readonly boolean[];
}

/** `station` is its own measurement, with the atmosphere and the receiver in it. */
export type Basis = 'station' | 'notices' | SisSource;

export interface Measured {
  readonly value: number | null;
  /** Whose value it is, where each satellite must meet the limit. */
  readonly satellite?: Satellite;
  /** Why it settles nothing. */
  readonly doubts: readonly string[];
  readonly remark?: string;
  /** What the station would need to measure it at all. Any value then means nothing. */
  readonly lacks?: string | undefined;
  /** The station's own measurement, if left out. */
  readonly basis?: Basis;
  /** Why a value over the limit is no failure. */
  readonly excuse?: string | undefined;
  /** The seconds of data on each day, the latest first, if they are not the service's own. */
  readonly dataS?: readonly number[];
}

/** The terms on which a standard sets a limit. */
export interface Terms extends Conditions {
  readonly limit: number | null;
  readonly days: number;
}

export interface Requirement {
  readonly unit: Unit;
  /** Its usual averaging time: a day, if left out. */
  readonly days?: number;
  measure(evidence: Evidence, terms: Terms): Measured;
}

export const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/** Rounded down, so that 89.99% never reads as 90%. */
export const percentText = (share: number): string => `${Math.floor(1000 * share) / 10}%`;

/** The doubt of groundrule 6, given the seconds of data in so many days, and the days on record. */
export function shortfall(seconds: number, days: number, recorded: number): string[] {
  if (recorded < days) return [`The average needs ${days} days, and the record has ${recorded}.`];
  const share = seconds / (days * DAY_S);
  const span = days === 1 ? 'day' : `${days} days`;
  return share < ENOUGH_DATA
    ? [`Only ${percentText(share)} of the ${span} has data, and 90% is needed.`]
    : [];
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
  const doubts = shortfall(seconds, days, history.length);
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

export const WRONG_SITE = 'The measurements contradict the site.';

/** A wrong site settles nothing on its own day, and later averages take that day as missed. */
export const sited = (requirement: Requirement): Requirement => ({
  ...requirement,
  measure(evidence, terms) {
    const { history, wrongSites } = evidence;
    if (wrongSites[0]) {
      const measured = requirement.measure(evidence, terms);
      return { ...measured, doubts: [WRONG_SITE, ...measured.doubts] };
    }
    if (!wrongSites.includes(true)) return requirement.measure(evidence, terms);
    const kept = history.slice(0, terms.days).map((sums, ago) => (wrongSites[ago] ? undefined : sums));
    return { dataS: kept.map(assessedS), ...requirement.measure({ ...evidence, history: kept }, terms) };
  },
});

export function sumOver({ history }: Evidence, days: number, figure: ServiceFigure): number {
  let sum = 0;
  for (let ago = Math.min(days, history.length) - 1; ago >= 0; ago--) sum += history[ago]?.[figure] ?? 0;
  return sum;
}

/** A spread of the service over so many days. Only a DOP does not depend on the site. */
export function spreadOver(
  evidence: Evidence,
  days: number,
  figure: ServiceFigure,
): Distribution | undefined {
  const { service, past, aggregate } = evidence;
  if (days === 1) return aggregate.spreads[figure];
  return past.merged(`${service} ${figure}`, days, ({ summary, isSiteWrong }) =>
    isSiteWrong && figure !== 'pdop' ? undefined : { all: summary?.[service]?.clean.spreads[figure] },
  ).all;
}
