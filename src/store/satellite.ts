import type { MonitorEvent } from '../figures/event.ts';
import type { Span } from '../figures/seconds.ts';
import type { Ephemeris } from '../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../gnss/satellite.ts';
import { type GpsTime, HOUR_S } from '../gnss/time.ts';
import type { StatusChange } from '../monitor/epoch.ts';
import { HEARD_SETS } from './data-sets.ts';
import { EVENT_FIELDS, type EventRow, eventOf } from './event-row.ts';
import type { Queries } from './queries.ts';

// What is on record of one satellite. Each list is the latest of its kind, oldest first.

const MOST_ROWS = 200;

/** A satellite is out of sight for up to half a day, and its next data set may show the repair. */
const REACH_S = 14 * HOUR_S;

/** Data sets are found by their toe, which is at most this far from when they were heard. */
const TOE_WITHIN_S = 4 * HOUR_S;

export interface StoredDataSet {
  readonly second: GpsTime;
  readonly healthy: number;
  readonly ephemeris: Ephemeris;
}

/** Those heard in the span, with the last before it and the first after it of each message. */
export function dataSetsAround(queries: Queries, satellite: Satellite, span: Span): StoredDataSet[] {
  const heard = (start: number, end: number): StoredDataSet[] =>
    queries
      .all<Omit<StoredDataSet, 'ephemeris'> & { ephemeris: string }>(
        `SELECT second, healthy, ephemeris FROM ${HEARD_SETS}
         WHERE toe >= ? AND toe < ? AND satellite = ? AND second >= ? AND second < ?
         ORDER BY toe DESC, second DESC LIMIT ${MOST_ROWS}`,
        ...[start - TOE_WITHIN_S, end + TOE_WITHIN_S, satellite, start, end],
      )
      .map((row) => ({ ...row, ephemeris: JSON.parse(row.ephemeris) as Ephemeris }))
      .sort((a, b) => a.second - b.second || a.ephemeris.toe - b.ephemeris.toe);
  const lastOfEach = (sets: StoredDataSet[]): StoredDataSet[] => [
    ...new Map(sets.map((set) => [set.ephemeris.message, set])).values(),
  ];
  return [
    ...lastOfEach(heard(span.start - REACH_S, span.start)),
    ...heard(span.start, span.end),
    ...lastOfEach(heard(span.end, span.end + REACH_S).reverse()),
  ].sort((a, b) => a.second - b.second);
}

export const statusChangesOf = (
  queries: Queries,
  satellite: Satellite,
  end: GpsTime,
): Pick<StatusChange, 'time' | 'service' | 'status' | 'reason'>[] =>
  queries
    .all<StatusChange>(
      `SELECT second AS time, service, status, reason FROM status_changes WHERE satellite = ? AND second < ?
       ORDER BY second DESC LIMIT ${MOST_ROWS}`,
      ...[satellite, end],
    )
    .reverse();

export const eventsOf = (queries: Queries, satellite: Satellite): MonitorEvent[] =>
  queries
    .all<EventRow>(
      `SELECT ${EVENT_FIELDS} FROM events WHERE satellite = ? ORDER BY second DESC LIMIT ${MOST_ROWS}`,
      satellite,
    )
    .map(eventOf)
    .reverse();
