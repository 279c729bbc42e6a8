import type { MonitorEvent } from '../figures/event.ts';
import type { Span } from '../figures/seconds.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { Queries } from './queries.ts';

export function saveEvent(queries: Queries, event: MonitorEvent): void {
  const { start, kind, service, satellite, end, cause, message } = event;
  queries.run(
    'INSERT OR REPLACE INTO events VALUES (?, ?, ?, ?, ?, ?, ?)',
    ...[start, kind, service ?? '', satellite ?? '', end, cause, message],
  );
}

/** An earlier run could not see how its open events ended, so they end where its data does. */
export function closeOpenEvents(queries: Queries, end: GpsTime): void {
  queries.run('UPDATE events SET end_second = max(second, ?) WHERE end_second IS NULL', end);
}

/** The latest events that touch a span, oldest first. */
export const eventsIn = (queries: Queries, span: Span, limit: number): MonitorEvent[] =>
  queries
    .all<MonitorEvent>(
      `SELECT 'event' AS type, kind, second AS start, end_second AS end, nullif(service, '') AS service,
         nullif(satellite, '') AS satellite, cause, message
       FROM events WHERE second < ? AND (second >= ? OR end_second IS NULL OR end_second > ?)
       ORDER BY second DESC, kind DESC, service DESC, satellite DESC LIMIT ?`,
      ...[span.end, span.start, span.start, limit],
    )
    .reverse();
