import type { MonitorEvent } from '../figures/event.ts';
import type { SatelliteEvents } from '../figures/findings.ts';
import type { Span } from '../figures/seconds.ts';
import type { GpsTime } from '../gnss/time.ts';
import { type EventFilter, matching } from './event-filter.ts';
import { EVENT_COLUMNS, EVENT_FIELDS, type EventRow, eventOf, eventValues } from './event-row.ts';
import type { Queries } from './queries.ts';

/** Far more than a year of restarts at a wrong site. */
const MOST_MISMATCHES = 10_000;

const TOUCHING = 'second < ? AND (second >= ? OR end_second IS NULL OR end_second > ?)';
const boundsOf = ({ start, end }: Span): number[] => [end, start, start];

/** A later copy replaces the earlier: its end, its cause and all that it shows. */
export function saveEvent(queries: Queries, event: MonitorEvent): void {
  const sql = `INSERT OR REPLACE INTO events (${EVENT_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`;
  queries.run(sql, ...eventValues(event));
}

/** An earlier run could not see how its open events ended, so they end where its data does. */
export function closeOpenEvents(queries: Queries, end: GpsTime): void {
  queries.run('UPDATE events SET end_second = max(second, ?) WHERE end_second IS NULL', end);
}

/** The latest events that touch a span, oldest first. */
export function eventsIn(
  queries: Queries,
  span: Span,
  limit: number,
  filter: EventFilter = {},
): MonitorEvent[] {
  const [condition, ...values] = matching(filter);
  return queries
    .all<EventRow>(
      `SELECT ${EVENT_FIELDS} FROM events WHERE ${TOUCHING} AND ${condition}
       ORDER BY second DESC, kind DESC, service DESC, satellite DESC LIMIT ?`,
      ...[...boundsOf(span), ...values, limit],
    )
    .map(eventOf)
    .reverse();
}

export const siteMismatchesIn = (queries: Queries, span: Span): MonitorEvent[] =>
  eventsIn(queries, span, MOST_MISMATCHES, { kinds: ['site-mismatch'] });

/** Sums up every event of a span that may be a satellite's fault, however few of them a report lists. */
export const satelliteEventsIn = (queries: Queries, span: Span): SatelliteEvents[] =>
  queries.all(
    `SELECT satellite, kind, cause, max(abs(size_m)) AS largestM FROM events
     WHERE ${TOUCHING} AND kind IN ('range-error', 'data-set-jump') AND satellite != '' AND cause != 'local'
     GROUP BY satellite, kind, cause ORDER BY satellite`,
    ...boundsOf(span),
  );

/** The latest events that touch a span and have no local cause, oldest first. */
export const announceableEventsIn = (queries: Queries, span: Span, limit: number): MonitorEvent[] =>
  queries
    .all<EventRow>(
      `SELECT ${EVENT_FIELDS} FROM events WHERE ${TOUCHING} AND cause != 'local' ORDER BY second DESC LIMIT ?`,
      ...[...boundsOf(span), limit],
    )
    .map(eventOf)
    .reverse();
