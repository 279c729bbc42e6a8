import { type MonitorEvent, servicesConcerned } from '../figures/event.ts';
import { LONGEST_INTERVAL_S, type Span } from '../figures/seconds.ts';
import type { Summary } from '../figures/summary.ts';
import { entryOf } from '../gnss/maps.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { Limits } from '../standards/limits.ts';
import type { ServiceName } from '../standards/services.ts';
import { EVENT_FIELDS, type EventRow, eventOf } from '../store/event-row.ts';
import type { Queries } from '../store/queries.ts';
import type { SampleRow } from '../store/sample-row.ts';
import { datedSites, leapSecondsOf, propertyOf } from '../store/station.ts';
import type { SentTable, UnsentSpan } from '../store/unsent.ts';
import type { Body, WireStatus } from './wire.ts';
import { EVIDENCE, eventKeyOf, LONGEST_TEXT, MOST_OPEN } from './wire.ts';

// Stored rows as the bodies of messages.

export type Addressed = Body & { readonly service: ServiceName };

/** So many of the longest items still fit in a message. */
const MESSAGE_ITEMS = 100;
const MESSAGE_EVENTS = 20;

function shortened({ message, evidence, ...event }: MonitorEvent): MonitorEvent {
  const sentences = evidence?.slice(0, EVIDENCE.mostSentences).map((one) => one.slice(0, EVIDENCE.longest));
  return { ...event, message: message.slice(0, LONGEST_TEXT), ...(sentences && { evidence: sentences }) };
}

export function openEventKeys(queries: Queries): string[] | undefined {
  const sql = `SELECT ${EVENT_FIELDS} FROM events WHERE end_second IS NULL LIMIT ${MOST_OPEN + 1}`;
  const keys = queries.all<EventRow>(sql).map(eventOf).map(eventKeyOf);
  return keys.length > MOST_OPEN ? undefined : keys;
}

export const stationBody = (queries: Queries): Extract<Body, { kind: 'station' }> => ({
  kind: 'station',
  sites: datedSites(queries),
  limits: JSON.parse(propertyOf(queries, 'limits') ?? '{}') as Limits,
  leapSeconds: leapSecondsOf(queries),
});

/** An event of several services goes to each that is among `services`, or has samples near its start. */
export function bodiesOf(
  queries: Queries,
  marks: readonly UnsentSpan[],
  services: readonly ServiceName[],
): Addressed[] {
  const read = <Row>(table: SentTable, columns: string, as: 'all' | 'arrays' = 'all'): Row[] =>
    marks
      .filter(({ source }) => source === table)
      .flatMap(({ start, end }) => {
        const sql = `SELECT ${columns} FROM ${table} WHERE second >= ? AND second < ? ORDER BY second`;
        return (as === 'all' ? queries.all(sql, start, end) : queries.arrays(sql, start, end)) as Row[];
      });
  const changes = read<WireStatus & { service: ServiceName }>(
    'status_changes',
    `service, second AS time, satellite, status, substr(reason, 1, ${LONGEST_TEXT / 2}) AS reason`,
  );
  const events = read<EventRow>('events', EVENT_FIELDS).map((row) => shortened(eventOf(row)));
  const days = read<Span & { day: GpsTime; storedS: number; summary: string }>(
    'days',
    'second AS day, first_second AS start, end_second AS end, stored_s AS storedS, summary',
  );
  const concerned = (event: MonitorEvent): ServiceName[] => {
    const assessed = [...new Set([...services, ...servicesNear(queries, event.start)])];
    if (!event.service) return assessed;
    return servicesConcerned(event).filter((name) => name === event.service || assessed.includes(name));
  };
  return [
    ...batched(
      changes.map(({ service, ...change }) => [service, change]),
      (changes: WireStatus[]) => ({ kind: 'statuses', changes }),
    ),
    ...batched(
      events.flatMap((event) => concerned(event).map((service) => [service, event] as const)),
      (events) => ({ kind: 'events', events }),
      MESSAGE_EVENTS,
    ),
    ...batched(
      read<SampleRow>('samples', '*', 'arrays').map((row) => [row[1], row] as const),
      (rows) => ({ kind: 'epochs', rows }),
    ),
    ...days.flatMap(({ day, start, end, storedS, summary }) =>
      Object.entries(JSON.parse(summary) as Summary).map(
        ([service, summary]): Addressed => ({
          kind: 'day',
          service: service as ServiceName,
          day,
          extent: { start, end },
          storedS,
          summary,
        }),
      ),
    ),
  ];
}

const servicesNear = (queries: Queries, second: GpsTime): ServiceName[] =>
  queries
    .arrays<[ServiceName]>(
      'SELECT DISTINCT service FROM samples WHERE second BETWEEN ? AND ?',
      ...[second - LONGEST_INTERVAL_S, second + LONGEST_INTERVAL_S],
    )
    .flat();

function* batched<Item>(
  items: readonly (readonly [ServiceName, Item])[],
  bodyOf: (items: Item[]) => Body,
  most = MESSAGE_ITEMS,
): Generator<Addressed> {
  const byService = new Map<ServiceName, Item[]>();
  for (const [service, item] of items) entryOf(byService, service, (): Item[] => []).push(item);
  for (const [service, own] of byService) {
    for (let at = 0; at < own.length; at += most) {
      yield { ...bodyOf(own.slice(at, at + most)), service };
    }
  }
}
