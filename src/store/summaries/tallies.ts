import { setImmediate } from 'node:timers/promises';
import { deflateSync, inflateSync } from 'node:zlib';
import type { Sample } from '../../figures/sample.ts';
import { LONGEST_INTERVAL_S, type Span } from '../../figures/seconds.ts';
import { type Summary, SummaryMerger } from '../../figures/summary.ts';
import { REPEAT_AFTER_S, Tally } from '../../figures/tally/tally.ts';
import { entryOf } from '../../gnss/maps.ts';
import { later } from '../../gnss/time.ts';
import type { ServiceName } from '../../standards/services.ts';
import type { Queries } from '../queries.ts';
import { extentOf, samplePages } from '../samples.ts';

// What a report needs of each hour, so that part of a day is as quick to report as a whole one.

export interface Tallied {
  readonly summary: Summary;
  /** The time for which any service has a sample. */
  readonly storedS: number;
}

/** From the samples alone. `onSample` hears each one that can reach into the span. */
export async function tallySamples(
  queries: Queries,
  span: Span,
  onSample?: (sample: Sample) => void,
): Promise<Tallied> {
  const tallied = new Tally(span);
  let storedS = 0;
  let reached: number = span.start;
  // Repeatable accuracy looks back for positions alone. A later sample may last into the span.
  const start = later(span.start, -LONGEST_INTERVAL_S);
  const earlier = {
    start: later(span.start, -REPEAT_AFTER_S),
    end: Math.min(start, span.end - REPEAT_AFTER_S + LONGEST_INTERVAL_S) as Span['end'],
  };
  for await (const page of samplePages(queries, earlier, { withoutRanges: true }))
    for (const sample of page) tallied.add(sample);
  for await (const page of samplePages(queries, { start, end: span.end })) {
    for (const sample of page) {
      tallied.add(sample);
      onSample?.(sample);
      const end = Math.max(reached, Math.min(span.end, sample.second + sample.durationS));
      storedS += end - Math.max(reached, sample.second);
      reached = end;
    }
  }
  return { summary: tallied.summary(), storedS };
}

/** The quickest level leaves a third of the text, and its checksum shows damage that SQLite would miss. */
export const packSummary = (summary: Summary): Uint8Array =>
  deflateSync(JSON.stringify(summary), { level: 1 });

/** Null if it has gone or is damaged. */
function keptTally(queries: Queries, { start, end }: Span): Tallied | null {
  const row = queries.one<{ storedS: number; summary: Uint8Array }>(
    'SELECT stored_s AS storedS, summary FROM tallies WHERE second = ? AND end_second = ?',
    ...[start, end],
  );
  try {
    return row ? { ...row, summary: JSON.parse(inflateSync(row.summary).toString()) as Summary } : null;
  } catch {
    return null;
  }
}

/** From the kept hours that lie within a span, and from the samples between them. */
export async function tally(queries: Queries, span: Span): Promise<Tallied> {
  const hours = queries.all<Span>(
    `SELECT second AS start, end_second AS end FROM tallies
     WHERE second >= ? AND second < ? AND end_second <= ? ORDER BY second`,
    ...[span.start, span.end, span.end],
  );
  if (hours.length === 0) return tallySamples(queries, span);
  const mergers = new Map<string, SummaryMerger>();
  let storedS = 0;
  let reached = span.start;
  const add = (part: Tallied): void => {
    storedS += part.storedS;
    for (const [service, summary] of Object.entries(part.summary))
      entryOf(mergers, service, () => new SummaryMerger()).add(summary);
  };
  const readUpTo = async (end: Span['end']): Promise<void> => {
    const gap = { start: reached, end };
    if (reached < end && extentOf(queries, gap)) add(await tallySamples(queries, gap));
  };
  for (const hour of hours) {
    const kept = hour.start >= reached && keptTally(queries, hour);
    if (!kept) continue;
    await readUpTo(hour.start);
    add(kept);
    reached = hour.end;
    await setImmediate();
  }
  await readUpTo(span.end);
  const merged = [...mergers].map(([service, merger]) => [service as ServiceName, merger.summary()]);
  return { summary: Object.fromEntries(merged), storedS };
}
