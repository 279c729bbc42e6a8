import { coveringSpan, type Span } from '../figures/seconds.ts';
import type { UtcDay } from '../gnss/leap-seconds.ts';
import type { Queries } from './queries.ts';

// A day is pruned from the moment it loses its first sample. From then on its summary is final.

export const isPruned = (queries: Queries, day: UtcDay): boolean =>
  queries.one('SELECT 1 FROM days WHERE second = ? AND pruned', day.start) !== undefined;

/** What the pruned days that reach into a span had stored, in order. */
export const prunedIn = (queries: Queries, { start, end }: Span): Span[] =>
  queries.all(
    `SELECT first_second AS start, end_second AS end FROM days
     WHERE second < ? AND pruned AND first_second < ? AND end_second > ? ORDER BY second`,
    ...[end, end, start],
  );

/** A summary cannot be split, so a window that cuts a pruned day takes all of it, and says so. */
export function widenToSummaries(queries: Queries, asked: Span): { window: Span; notes: string[] } {
  const pruned = asked.end > asked.start ? prunedIn(queries, asked) : [];
  const window = pruned.reduce((span, day) => coveringSpan(span, day) ?? span, asked);
  const notes: string[] = [];
  if (pruned.length > 0) {
    notes.push(
      `Only the summary is kept for ${pruned.length} of these days. Their figures are complete, but plots and data-set jumps leave out what was pruned.`,
    );
  }
  if (window.start < asked.start || window.end > asked.end) {
    notes.push('The period is wider than was asked for, because a pruned day can only be reported whole.');
  }
  return { window, notes };
}
