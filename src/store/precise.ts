import type { Span } from '../figures/seconds.ts';
import type { PrecisePart, SisSummary } from '../figures/signal-in-space/summary.ts';
import { DAY_S } from '../gnss/time.ts';
import type { Queries } from './queries.ts';

// Errors against precise orbits are kept only as summaries, for good. The files can always give them again.

const OVERLAPS = 'second > ? AND second < ? AND end_second > ?';

/** A part lies within one day, which bounds the search. */
const boundsOf = ({ start, end }: Span): number[] => [start - DAY_S - 1, end, start];

/** A part replaces those that it overlaps, unless they have more epochs: final orbits follow rapid ones. */
export function savePrecise(queries: Queries, part: PrecisePart): void {
  const { system, start, end, summary } = part;
  const epochs = summary.systems[system]?.counts.epochs ?? 0;
  const rivals = `FROM precise_days WHERE ${OVERLAPS} AND system = ?`;
  queries.atomically(() => {
    const stored = queries.one<{ epochs: number }>(
      `SELECT total(epochs) AS epochs ${rivals}`,
      ...boundsOf(part),
      system,
    );
    // Files differ in whether they hold the closing midnight.
    if ((stored?.epochs ?? 0) > epochs + 1) return;
    queries.run(`DELETE ${rivals}`, ...boundsOf(part), system);
    queries.run(
      'INSERT INTO precise_days VALUES (?, ?, ?, ?, ?)',
      start,
      system,
      end,
      epochs,
      JSON.stringify(summary),
    );
  });
}

/** When each part that reaches into a span starts, in order. */
export const preciseStarts = (queries: Queries, span: Span): Span['start'][] =>
  queries
    .arrays<[Span['start']]>(
      `SELECT DISTINCT second FROM precise_days WHERE ${OVERLAPS} ORDER BY second`,
      ...boundsOf(span),
    )
    .map(([start]) => start);

export const preciseIn = (queries: Queries, span: Span): PrecisePart[] =>
  queries
    .all<Omit<PrecisePart, 'summary'> & { summary: string }>(
      `SELECT second AS start, end_second AS end, system, summary FROM precise_days WHERE ${OVERLAPS}`,
      ...boundsOf(span),
    )
    .map((row) => ({ ...row, summary: JSON.parse(row.summary) as SisSummary }));
