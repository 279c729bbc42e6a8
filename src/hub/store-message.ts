import { reportService } from '../figures/service-report.ts';
import { SummaryMerger } from '../figures/summary.ts';
import type { Message } from '../uplink/wire.ts';
import type { HubStore } from './store/store.ts';
import { savePart } from './store/summaries.ts';

export type Refusal = readonly [kind: string, reason: string];

const MOST_STATIONS = 10_000;

/** Puts a message into the store, or says why not. */
export function storeMessage(store: HubStore, message: Message): Refusal | null {
  const { stations, queries } = store;
  if (stations.byName.size >= MOST_STATIONS && !stations.byName.has(message.station)) {
    return ['too-many-stations', `the hub holds ${MOST_STATIONS} stations already`];
  }
  const series = stations.seriesOf(message.station, message.service);
  const { station } = series;
  switch (message.kind) {
    case 'epochs': {
      station.heardMs = Date.now();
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
