import { ALL_TIME, commonSpan, type Span } from '../../figures/seconds.ts';
import type { SisSummary } from '../../figures/signal-in-space/summary.ts';
import { InputError } from '../../gnss/input-error.ts';
import { type LeapSeconds, type UtcDay, utcDayOf } from '../../gnss/leap-seconds.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Queries } from '../queries.ts';
import { rowExtent, tallyRows } from './epochs.ts';

// Like a day of samples, a day of corrections is summed up once, and that summary outlasts its rows.

interface KeptDay extends Span {
  readonly pruned: number;
  readonly summary: string;
}

const isFinal = (queries: Queries, day: Span): boolean =>
  queries.one('SELECT 1 FROM correction_days WHERE second = ? AND pruned', day.start) !== undefined;

/** Readies a day for a new row, which outdates its summary. Returns false if it is pruned, and takes no more. */
export function reopenDay(queries: Queries, day: Span): boolean {
  queries.run('DELETE FROM correction_days WHERE second = ? AND NOT pruned', day.start);
  return !isFinal(queries, day);
}

/** The days of a span that have rows or a summary. */
export function* daysIn(queries: Queries, span: Span, leaps: LeapSeconds): Generator<UtcDay> {
  for (let from = span.start; from < span.end; ) {
    const summed = queries.one<{ at: GpsTime }>(
      `SELECT first_second AS at FROM correction_days
       WHERE second >= ? AND end_second > ? AND first_second < ? ORDER BY second LIMIT 1`,
      ...[utcDayOf(from, leaps).start, from, span.end],
    );
    const next = Math.min(
      summed?.at ?? Infinity,
      rowExtent(queries, { ...span, start: from })?.start ?? Infinity,
    );
    if (next === Infinity) return;
    const day = utcDayOf(next as GpsTime, leaps);
    yield day;
    from = day.end;
  }
}

/** Stores the summary of each day that lacks one, unless `isInUse` says that it may still change. */
export async function keepCorrectionDays(
  queries: Queries,
  leaps: LeapSeconds,
  isInUse: (day: UtcDay) => boolean,
): Promise<void> {
  for (const day of daysIn(queries, ALL_TIME, leaps)) {
    const extent = rowExtent(queries, day);
    if (!extent || isInUse(day) || queries.one('SELECT 1 FROM correction_days WHERE second = ?', day.start))
      continue;
    const summary = await tallyRows(queries, extent);
    if (isInUse(day)) continue;
    const storedS = Math.max(...Object.values(summary.systems).map(({ counts }) => counts.seconds), 0);
    queries.run(
      'INSERT OR REPLACE INTO correction_days VALUES (?, ?, ?, ?, 0, ?)',
      ...[day.start, extent.start, extent.end, storedS, JSON.stringify(summary)],
    );
  }
}

/** A pruned day can only be given whole. */
export async function partOf(
  queries: Queries,
  day: UtcDay,
  window: Span,
): Promise<[Span, SisSummary] | null> {
  const kept = queries.one<KeptDay>(
    'SELECT first_second AS start, end_second AS end, pruned, summary FROM correction_days WHERE second = ?',
    day.start,
  );
  if (kept && (kept.pruned || (kept.start >= window.start && kept.end <= window.end)))
    return [kept, JSON.parse(kept.summary) as SisSummary];
  const extent = rowExtent(queries, commonSpan(day, window));
  const summary = extent && (await tallyRows(queries, extent));
  if (isFinal(queries, day)) throw new InputError(`${day.name} was pruned while it was read. Ask again.`);
  return extent && summary && [extent, summary];
}
