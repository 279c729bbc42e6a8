import type { MonitorEvent } from '../figures/event.ts';
import { commonSpan, overlapS, type Span } from '../figures/seconds.ts';
import type { PeriodVerdict } from '../figures/verdicts/period.ts';
import { type LeapSeconds, toGps, utcDayOf } from '../gnss/leap-seconds.ts';
import { systemOf } from '../gnss/satellite.ts';
import { rounded } from '../gnss/statistics.ts';
import type { UtcTime } from '../gnss/time.ts';
import { servicesOfSystem } from '../standards/services.ts';
import { isPruned } from './pruned.ts';
import type { Queries } from './queries.ts';

const HORIZONTAL = 'sqrt(1.0 * east_mm * east_mm + 1.0 * north_mm * north_mm)';

/** A day's percentiles of position: the error in millimetres, and the share. */
const PERCENTILES: Readonly<Record<string, readonly [error: string, share: number]>> = {
  horizontal95: [HORIZONTAL, 0.95],
  vertical95: ['abs(up_mm)', 0.95],
  horizontal9999: [HORIZONTAL, 0.9999],
  vertical9999: ['abs(up_mm)', 0.9999],
  allInViewHorizontal95: [HORIZONTAL.replace(/east|north/g, 'all_$&'), 0.95],
  allInViewVertical95: ['abs(all_up_mm)', 0.95],
};

/**
 * A fault on the day of a failure need not be its cause. So where a limit on position failed, this gives the same
 * figure over the rest of that day.
 */
export function withoutFaults(
  queries: Queries,
  verdict: PeriodVerdict,
  { events, period, leaps }: { events: readonly MonitorEvent[]; period: Span; leaps: LeapSeconds },
): PeriodVerdict {
  const { service, requirement, until, averagingDays } = verdict;
  const [error, share = 0] = PERCENTILES[requirement] ?? [];
  if (verdict.verdict !== 'fail' || !error || !until || averagingDays > 1) return verdict;
  const whole = utcDayOf(toGps((Date.parse(until) / 1000) as UtcTime, leaps), leaps);
  const day = commonSpan(whole, period);
  const faults = events.flatMap(({ kind, cause, satellite, start, end }) => {
    const span = commonSpan({ start, end: end ?? day.end }, day);
    const isFault = kind === 'range-error' && cause === 'satellite' && overlapS(span, day) > 0;
    return isFault && satellite && servicesOfSystem(systemOf(satellite)).includes(service)
      ? { ...span, satellite }
      : [];
  });
  if (faults.length === 0 || isPruned(queries, whole)) return verdict;
  const isFaulty = (second: number): boolean =>
    faults.some(({ start, end }) => second >= start && second < end);
  const rows = queries.arrays<[second: number, durationS: number, errorMm: number | null]>(
    `SELECT second, duration_s, CASE WHEN class = 'good' AND NOT local THEN ${error} END
     FROM samples WHERE second >= ? AND second < ? AND service = ?`,
    ...[day.start, day.end, service],
  );
  const errorsMm = rows
    .flatMap(([second, , errorMm]) => (errorMm === null || isFaulty(second) ? [] : errorMm))
    .sort((a, b) => a - b);
  const valueMm = errorsMm[Math.max(1, Math.floor(share * errorsMm.length)) - 1];
  if (valueMm === undefined) return verdict;
  return {
    ...verdict,
    withoutFaults: {
      satellites: [...new Set(faults.map(({ satellite }) => satellite))],
      seconds: rows.reduce((sum, [second, durationS]) => sum + (isFaulty(second) ? durationS : 0), 0),
      value: rounded(valueMm / 1000, 2),
    },
  };
}
