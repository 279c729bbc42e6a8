import type { MonitorEvent } from '../figures/event.ts';
import { ALL_TIME } from '../figures/seconds.ts';
import type { GpsTime } from '../gnss/time.ts';
import { rowExtent } from './corrections/epochs.ts';
import { wholeExtent } from './days.ts';
import { EVENT_FIELDS, type EventRow, eventOf } from './event-row.ts';
import { orElse } from './faults.ts';
import type { Queries } from './queries.ts';

/** Several for every satellite there is. */
const MOST_OPEN = 1_000;

/** To be read before a recorder starts, which closes them. */
export function openEventsIn(queries: Queries): MonitorEvent[] {
  const sql = `SELECT ${EVENT_FIELDS} FROM events WHERE end_second IS NULL ORDER BY second LIMIT ${MOST_OPEN}`;
  return orElse([], () => queries.all<EventRow>(sql).map(eventOf));
}

/** With the epochs that a killed run had yet to commit. */
export const dataEndIn = (queries: Queries): GpsTime | null =>
  orElse(null, () => (wholeExtent(queries.until(undefined)) ?? rowExtent(queries, ALL_TIME))?.end ?? null);

/** When interference was last seen, in data that ends at `end`. An event that is still open was seen until then. */
export function disturbedAtIn(queries: Queries, end: GpsTime | null): GpsTime | undefined {
  const sql = `SELECT coalesce(end_second, ?) AS last FROM events
               WHERE kind = 'interference' AND second <= ? ORDER BY second DESC LIMIT 1`;
  return orElse(undefined, () => queries.one<{ last: GpsTime }>(sql, end, end)?.last);
}
