import type { Sample } from '../../figures/sample.ts';
import { commonSpan, coveringSpan, overlapS, type Span } from '../../figures/seconds.ts';
import { EMPTY_SUMMARY, type ServiceSummary, SummaryMerger } from '../../figures/summary.ts';
import { REPEAT_AFTER_S, Tally } from '../../figures/tally/tally.ts';
import { type LeapSeconds, type UtcDay, utcDayOf } from '../../gnss/leap-seconds.ts';
import { entryOf } from '../../gnss/maps.ts';
import { type GpsTime, later } from '../../gnss/time.ts';
import type { Queries } from '../../store/queries.ts';
import { samplesFrom } from './samples.ts';
import type { Series } from './stations.ts';

// A day's summary grows by the samples that are new, so no day is read twice and old samples can go.

export interface Part extends Span {
  readonly summary: ServiceSummary;
}

export const spanOf = ({ second, durationS }: Sample): Span => ({
  start: second,
  end: later(second, durationS),
});

function* daysOf({ start, end }: Span, leaps: LeapSeconds): Generator<UtcDay> {
  for (let day = utcDayOf(start, leaps); day.start < end; day = utcDayOf(day.end, leaps)) yield day;
}

function partOf(queries: Queries, { id }: Series, day: GpsTime, isTold: boolean): Part | undefined {
  const row = queries.one<Span & { summary: string }>(
    `SELECT first_second AS start, end_second AS end, summary FROM hub_summaries
     WHERE series = ? AND day = ? AND told = ?`,
    ...[id, day, Number(isTold)],
  );
  return row && { ...row, summary: JSON.parse(row.summary) as ServiceSummary };
}

export function savePart(queries: Queries, series: Series, day: GpsTime, isTold: boolean, part: Part): void {
  queries.run(
    'INSERT OR REPLACE INTO hub_summaries VALUES (?, ?, ?, ?, ?, ?)',
    ...[series.id, day, Number(isTold), part.start, part.end, JSON.stringify(part.summary)],
  );
  series.station.revision++;
}

function addParts(queries: Queries, series: Series, day: GpsTime, parts: readonly Part[]): void {
  const merger = new SummaryMerger();
  let extent: Span | null = null;
  for (const part of [partOf(queries, series, day, false) ?? [], parts].flat()) {
    merger.add(part.summary);
    extent = coveringSpan(extent, part);
  }
  if (extent) savePart(queries, series, day, false, { ...extent, summary: merger.summary() });
}

/** Adds the pending samples to their days. */
export function sumUp(queries: Queries, series: Series, leaps: LeapSeconds): void {
  const parts = new Map<GpsTime, Part[]>();
  for (const [first, last] of series.state.pending.splice(0)) {
    const samples = samplesFrom(queries, series, first, last);
    const final = samples.at(-1);
    if (!final) continue;
    const span = { start: first, end: spanOf(final).end };
    // These serve repeatable accuracy alone, so they stand for no time.
    const earlier = samplesFrom(
      queries,
      series,
      first - REPEAT_AFTER_S,
      Math.min(first - 1, last - REPEAT_AFTER_S),
    );
    for (const day of daysOf(span, leaps)) {
      const part = commonSpan(day, span);
      const tally = new Tally(part);
      for (const sample of earlier) tally.add({ ...sample, durationS: 0 });
      for (const sample of samples) if (sample.second < part.end) tally.add(sample);
      const summary = tally.summary()[series.service] ?? EMPTY_SUMMARY;
      entryOf(parts, day.start, () => []).push({ ...part, summary });
    }
  }
  for (const [day, added] of parts) addParts(queries, series, day, added);
}

/** Takes back seconds that a sample was summed up for, and turned out not to last. */
export function takeBack(
  queries: Queries,
  series: Series,
  sample: Sample,
  lost: Span,
  leaps: LeapSeconds,
): void {
  for (const day of daysOf(lost, leaps)) {
    const aggregate = { sums: { [sample.class]: -overlapS(day, lost) }, maxima: {}, spreads: {} };
    const summary = { ...EMPTY_SUMMARY, [sample.local ? 'local' : 'clean']: aggregate };
    addParts(queries, series, day.start, [{ ...commonSpan(day, lost), summary }]);
  }
}

const samplesIn = (part: Part | undefined): number =>
  part ? (part.summary.clean.sums.samples ?? 0) + (part.summary.local.sums.samples ?? 0) : -1;

/** The station's own summary, unless the hub has samples that it lacks. */
export function summaryOf(queries: Queries, series: Series, day: UtcDay): ServiceSummary | undefined {
  const [told, summed] = [true, false].map((isTold) => partOf(queries, series, day.start, isTold));
  return (samplesIn(told) >= samplesIn(summed) ? told : summed)?.summary;
}

/** From the first second that is summed up to the end of the last. */
export function summedExtent(queries: Queries, { id }: Series): Span | null {
  const edge = (order: 'ASC' | 'DESC'): Span[] =>
    queries.all(
      `SELECT first_second AS start, end_second AS end FROM hub_summaries
       WHERE series = ? ORDER BY day ${order} LIMIT 2`,
      id,
    );
  return [...edge('ASC'), ...edge('DESC')].reduce<Span | null>(coveringSpan, null);
}
