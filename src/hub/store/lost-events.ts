import type { MonitorEvent } from '../../figures/event.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { EVENT_FIELDS, type EventRow, eventOf } from '../../store/event-row.ts';
import { eventKeyOf, type Message } from '../../uplink/wire.ts';
import { lastSecondOf, type Station } from './stations.ts';
import type { HubStore } from './store.ts';

type News = Extract<Message, { kind: 'station' }>;

/** A station that lost its database never ends the events that were open in it. They end where its data did. */
export function closeLostEvents({ queries, faults }: HubStore, station: Station, news: News): void {
  const sql = `SELECT ${EVENT_FIELDS} FROM hub_reports WHERE station = ? AND end_second IS NULL`;
  for (const event of queries.all<EventRow>(sql, station.name).map(eventOf)) {
    if (!isLost(event, station, news)) continue;
    faults.report(station, { ...event, end: Math.max(event.start, lastSecondOf(station) ?? 0) as GpsTime });
  }
}

function isLost(event: MonitorEvent, station: Station, { open, sites }: News): boolean {
  if (open) return !open.includes(eventKeyOf(event));
  // Format 1 lists no open events, but a new database has also lost the site at which the event began.
  const isBefore = ({ second }: { second: GpsTime }): boolean => second <= event.start;
  return station.sites.some(isBefore) && !sites.some(isBefore);
}
