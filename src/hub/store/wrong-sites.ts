import type { Span } from '../../figures/seconds.ts';
import type { Queries } from '../../store/queries.ts';

/** Whether a station found, at some time in a span, that its measurements contradict its site. */
export const hasWrongSite = (queries: Queries, station: string, { start, end }: Span): boolean =>
  !!queries.one(
    `SELECT 1 FROM hub_reports WHERE kind = 'site-mismatch' AND station = ? AND second < ?
     AND ifnull(end_second > ?, 1) LIMIT 1`,
    ...[station, end, start],
  );
