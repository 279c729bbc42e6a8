import { reportService } from '../figures/service-report.ts';
import { SummaryMerger } from '../figures/summary.ts';
import type { Message } from '../uplink/wire.ts';
import { decode } from './decode.ts';
import { closeLostEvents } from './store/lost-events.ts';
import type { Letter } from './store/names.ts';
import type { HubStore } from './store/store.ts';
import { savePart } from './store/summaries.ts';

export type Refusal = readonly [kind: string, reason: string];

const MOST_STATIONS = 10_000;

/** What became of each message that this one settles: none if it must wait, and several if others waited for it. */
export function storeLetter(store: HubStore, letter: Letter, atMs: number): (Refusal | null)[] {
  const decoded = decode(letter.data);
  if (decoded.type !== 'message') return [[decoded.type, decoded.reason]];
  const { message } = decoded;
  const { byName } = store.stations;
  if (byName.size >= MOST_STATIONS && !byName.has(message.station)) {
    return [['too-many-stations', `the hub holds ${MOST_STATIONS} stations already`]];
  }
  const admission = store.names.admit(message, letter, atMs);
  if (admission === 'waits') return [];
  if (admission === 'second') return [['same-name', 'another station has this name']];
  const waited = admission
    .map(({ data }) => decode(data))
    .flatMap((one) => (one.type === 'message' ? [one.message] : []));
  return [...waited, message].map((one) => storeMessage(store, one));
}

/** The fault may lie in a message that waited for this one, and that must not spoil the next one too. */
export function refuseLetter({ names }: HubStore, { data }: Letter): Refusal[] {
  const decoded = decode(data);
  if (decoded.type === 'message') names.dropWaiting(decoded.message.station);
  return [['malformed', 'its content cannot be used']];
}

/** Puts a message into the store, or says why not. */
function storeMessage(store: HubStore, message: Message): Refusal | null {
  const { stations, queries } = store;
  const series = stations.seriesOf(message.station, message.service);
  const { station } = series;
  switch (message.kind) {
    case 'epochs': {
      station.heardMs = performance.now();
      const refused = message.rows.filter((row) => !store.addSample(series, row));
      return refused.length > 0 ? ['pruned', 'some of its seconds are summed up and pruned'] : null;
    }
    case 'statuses':
      for (const { satellite, time, status, reason } of message.changes) {
        const sql = 'INSERT OR REPLACE INTO hub_statuses VALUES (?, ?, ?, ?, ?)';
        queries.run(sql, series.id, satellite, time, status, reason);
        store.hold(time);
      }
      station.revision++;
      return null;
    case 'events':
      for (const event of message.events) {
        store.faults.report(station, event);
        store.hold(event.start);
        if (event.kind === 'site-mismatch') station.revision++;
      }
      return null;
    case 'day':
      assertReadable(message);
      savePart(queries, series, message.day, true, { ...message.extent, summary: message.summary });
      store.hold(message.day);
      return null;
    case 'station':
      closeLostEvents(store, station, message);
      stations.saveSites(station, message.sites);
      store.learn(message.leapSeconds);
      return null;
  }
}

/** Throws now, rather than at every request for that day. */
function assertReadable({ summary, extent }: Extract<Message, { kind: 'day' }>): void {
  const merger = new SummaryMerger();
  merger.add(summary);
  reportService(summary, extent.end - extent.start, {});
}
