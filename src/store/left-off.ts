import type { MonitorEvent } from '../figures/event.ts';
import type { GpsTime } from '../gnss/time.ts';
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
  orElse(null, () => wholeExtent(queries.until(undefined))?.end ?? null);
