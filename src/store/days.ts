import { setImmediate } from 'node:timers/promises';
import { type PastDay, sumsOf } from '../figures/report-builder.ts';
import { ALL_TIME, commonSpan, coveringSpan, overlapS, type Span } from '../figures/seconds.ts';
import type { Summary } from '../figures/summary.ts';
import { REPEAT_AFTER_S } from '../figures/tally/tally.ts';
import {
  LONGEST_AVERAGE_DAYS,
  LONGEST_PERCENTILE_DAYS,
  type SumsByService,
} from '../figures/verdicts/past.ts';
import { InputError } from '../gnss/input-error.ts';
import { type LeapSeconds, type UtcDay, utcDayOf } from '../gnss/leap-seconds.ts';
import { type GpsTime, later } from '../gnss/time.ts';
import { presentOf } from './present.ts';
import { prunedIn } from './pruned.ts';
import type { Queries } from './queries.ts';
import { extentOf } from './samples.ts';
import { sitesIn } from './station.ts';
import { tally } from './summaries/tallies.ts';

// A day's summary is computed from its samples once, and then kept for good.

function extentIn(queries: Queries, bounds: Span): Span | null {
  const summed = queries.one<Span>(
    `SELECT min(first_second) AS start, min(?, max(end_second)) AS end FROM days
     WHERE first_second >= ? AND first_second < ? HAVING count(*) > 0`,
    ...[bounds.end, bounds.start, bounds.end],
  );
  return coveringSpan(extentOf(queries, bounds), summed ?? null);
}

/** From the first sample of the present to the end of its last. For a window outside that, of the whole file. */
export function wholeExtent(queries: Queries, window: Span = ALL_TIME): Span | null {
  const present = extentIn(queries, presentOf(queries));
  return present && overlapS(present, window) > 0 ? present : extentIn(queries, ALL_TIME);
}

/** The stretches of a window, before and after its period, that hold rows outside the present. */
export const straysIn = (queries: Queries, window: Span, period: Span): Span[] =>
  [
    { start: window.start, end: period.start },
    { start: period.end, end: window.end },
  ].flatMap((side) => (side.start < side.end && extentIn(queries, side)) || []);

/** The first day that holds data at or after `from`. */
export function nextStoredDay(queries: Queries, from: GpsTime, leaps: LeapSeconds): UtcDay | null {
  const sampled = extentOf(queries, { start: from, end: ALL_TIME.end })?.start;
  const summed = queries.one<{ second: GpsTime }>(
    'SELECT second FROM days WHERE second >= ? ORDER BY second LIMIT 1',
    utcDayOf(from, leaps).start,
  )?.second;
  const second = Math.min(sampled ?? ALL_TIME.end, summed ?? ALL_TIME.end) as GpsTime;
  return second < ALL_TIME.end ? utcDayOf(second, leaps) : null;
}

/** The summary of the part of a day that lies in a period. */
export async function summaryOf(queries: Queries, day: UtcDay, period: Span): Promise<Summary> {
  const kept = queries.one<{ summary: string }>(
    'SELECT summary FROM days WHERE second = ? AND first_second >= ? AND end_second <= ?',
    ...[day.start, period.start, period.end],
  );
  if (kept) return JSON.parse(kept.summary) as Summary;
  const part = commonSpan(day, period);
  const { summary } = await tally(queries, part);
  if (prunedIn(queries, part).length > 0)
    throw new InputError(`${day.name} was pruned while it was read. Ask again.`);
  return summary;
}

/** A new sample outdates its day, and the next day if that looks back to it. A pruned day's is final. */
export function outdateSummaries(queries: Queries, { start, end }: Span, leaps: LeapSeconds): void {
  queries.run(
    'DELETE FROM days WHERE second >= ? AND second < ? AND NOT pruned',
    utcDayOf(start, leaps).start,
    end + REPEAT_AFTER_S,
  );
}

/** Stores the summary of each day that lacks one, unless `isInUse` says that it may still change. `first` runs before. */
export async function keepSummaries(
  queries: Queries,
  leaps: LeapSeconds,
  isInUse: (day: UtcDay) => boolean,
  first: (day: UtcDay) => Promise<unknown>,
): Promise<void> {
  for (
    let day = nextStoredDay(queries, ALL_TIME.start, leaps);
    day;
    day = nextStoredDay(queries, day.end, leaps)
  ) {
    if (isInUse(day) || queries.one('SELECT 1 FROM days WHERE second = ?', day.start)) continue;
    await first(day);
    const { summary, storedS } = await tally(queries, day);
    const extent = extentOf(queries, day);
    if (extent && !isInUse(day)) saveSummary(queries, day, extent, summary, storedS);
  }
}

export function saveSummary(
  queries: Queries,
  day: UtcDay,
  { start, end }: Span,
  summary: Summary,
  storedS: number = end - start,
): void {
  const texts = [sumsOf(summary), summary].map((value) => JSON.stringify(value));
  queries.run(
    'INSERT OR REPLACE INTO days VALUES (?, ?, ?, ?, ?, 0, ?, ?)',
    day.start,
    day.name,
    start,
    end,
    storedS,
    ...texts,
  );
}

export const isSurveyedIn = (queries: Queries, span: Span): boolean =>
  sitesIn(queries, span).every(({ origin }) => origin !== 'self-surveyed');

/** The days that long averages reach back to, the latest first. */
export async function daysBefore(queries: Queries, first: UtcDay, leaps: LeapSeconds): Promise<PastDay[]> {
  const recordStart = wholeExtent(queries, first)?.start ?? first.start;
  const days: PastDay[] = [];
  for (let day = first; day.start > recordStart && days.length < LONGEST_AVERAGE_DAYS - 1; ) {
    day = utcDayOf(later(day.start, -1), leaps);
    if (days.length < LONGEST_PERCENTILE_DAYS - 1) {
      const summary = await summaryOf(queries, day, day);
      days.push({ span: day, sums: sumsOf(summary), summary, isSurveyed: isSurveyedIn(queries, day) });
      await setImmediate();
    } else days.push({ span: day, sums: await sumsOn(queries, day), isSurveyed: true });
  }
  return days;
}

async function sumsOn(queries: Queries, day: UtcDay): Promise<SumsByService | undefined> {
  const kept = queries.one<{ sums: string }>('SELECT sums FROM days WHERE second = ?', day.start);
  if (kept) return JSON.parse(kept.sums) as SumsByService;
  return extentOf(queries, day) ? sumsOf((await tally(queries, day)).summary) : undefined;
}
