import { setImmediate } from 'node:timers/promises';
import { commonSpan, LONGEST_INTERVAL_S, type Span } from '../figures/seconds.ts';
import type { GpsTime } from '../gnss/time.ts';
import { prunedIn } from './pruned.ts';
import type { Queries } from './queries.ts';

const PAGE_SECONDS = 5_000;

/** Adds a stretch to a list that is in order of start, and joins it to the last if they touch. */
export function extend(spans: Span[], next: Span): void {
  const last = spans.at(-1);
  if (!last || next.start > last.end) spans.push(next);
  else if (next.end > last.end) spans[spans.length - 1] = { start: last.start, end: next.end };
}

/** The stretches of a window for which epochs are stored, in order. A pruned day counts from its first to its last. */
export async function measuredSpans(queries: Queries, window: Span): Promise<Span[]> {
  const sampled: Span[] = [];
  for (let after = window.start - LONGEST_INTERVAL_S; after < window.end; await setImmediate()) {
    const rows = queries.arrays<[GpsTime, GpsTime]>(
      `SELECT second, second + max(duration_s) FROM samples WHERE second > ? AND second < ? AND measured
       GROUP BY second ORDER BY second LIMIT ${PAGE_SECONDS}`,
      ...[after, window.end],
    );
    for (const [start, end] of rows) extend(sampled, { start, end });
    after = rows.at(-1)?.[0] ?? window.end;
  }
  const spans: Span[] = [];
  for (const span of [...sampled, ...prunedIn(queries, window)].sort((a, b) => a.start - b.start)) {
    const part = commonSpan(span, window);
    if (part.start < part.end) extend(spans, part);
  }
  return spans;
}

/** What is in `spans` and not in `others`. Both are in order. */
export function without(spans: readonly Span[], others: readonly Span[]): Span[] {
  const left: Span[] = [];
  let at = 0;
  for (const span of spans) {
    let { start } = span;
    for (let other = others[at]; other && other.start < span.end; other = others[++at]) {
      if (other.start > start) left.push({ start, end: other.start });
      if (other.end > start) start = other.end;
      if (other.end > span.end) break;
    }
    if (start < span.end) left.push({ start, end: span.end });
  }
  return left;
}
