import { type Cause, EVENT_KINDS, type EventKind, servicesConcerned } from '../figures/event.ts';
import { type Satellite, SYSTEMS } from '../gnss/satellite.ts';
import { SERVICE_NAMES, type ServiceName } from '../standards/services.ts';

/** An event must match one item of each list that is given. */
export interface EventFilter {
  readonly kinds?: readonly EventKind[];
  readonly causes?: readonly Cause[];
  readonly services?: readonly ServiceName[];
  readonly satellites?: readonly Satellite[];
  readonly isOpen?: boolean;
}

/** SQL that goes on a WHERE clause, and the values of its placeholders. */
export type Condition = readonly [sql: string, ...values: string[]];

export const among = (expression: string, items: readonly string[] | undefined): Condition[] =>
  items ? [[`${expression} IN (SELECT value FROM json_each(?))`, JSON.stringify(items)]] : [];

export const allOf = (conditions: readonly Condition[]): Condition => [
  conditions.map(([sql]) => sql).join(' AND ') || 'TRUE',
  ...conditions.flatMap(([, ...values]) => values),
];

/** Each kind, service and system's letter under which an event concerns one of these services. */
const subjectsOf = (wanted: readonly ServiceName[]): string[] =>
  EVENT_KINDS.flatMap((kind) =>
    [null, ...SERVICE_NAMES].flatMap((service) =>
      [null, ...SYSTEMS]
        .filter((satellite) =>
          servicesConcerned({ kind, service, satellite }).some((one) => wanted.includes(one)),
        )
        .map((system) => [kind, service, system].join()),
    ),
  );

/** `field` gives the SQL for a field of an event, which is '' where it has none. */
export function matching(
  { kinds, causes, services, satellites, isOpen }: EventFilter,
  field: (name: 'kind' | 'cause' | 'service' | 'satellite') => string = (name) => name,
): Condition {
  const subject = `${field('kind')} || ',' || ${field('service')} || ',' || substr(${field('satellite')}, 1, 1)`;
  return allOf([
    ...(isOpen === undefined ? [] : [[`end_second IS ${isOpen ? '' : 'NOT '}NULL`] as const]),
    ...among(field('kind'), kinds),
    ...among(field('cause'), causes),
    ...among(field('satellite'), satellites),
    ...among(subject, services && subjectsOf(services)),
  ]);
}
