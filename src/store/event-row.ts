import type { MonitorEvent } from '../figures/event.ts';
import type { Value } from './queries.ts';

// An event in a station's `events`, or in a hub's copy of it.

export const EVENT_COLUMNS =
  'second, kind, service, satellite, end_second, cause, message, size_m, limit_m, evidence';

/** Selects an `EventRow`. */
export const EVENT_FIELDS = `kind, second AS start, end_second AS end, nullif(service, '') AS service,
  nullif(satellite, '') AS satellite, cause, message, size_m AS sizeM, limit_m AS limitM, evidence`;

export interface EventRow extends Omit<MonitorEvent, 'type' | 'sizeM' | 'limitM' | 'evidence'> {
  readonly sizeM: number | null;
  readonly limitM: number | null;
  /** A JSON list. */
  readonly evidence: string | null;
}

/** In the order of `EVENT_COLUMNS`. */
export function eventValues(event: MonitorEvent): Value[] {
  const { start, kind, service, satellite, end, cause, message, sizeM, limitM, evidence } = event;
  const work = [sizeM ?? null, limitM ?? null, evidence ? JSON.stringify(evidence) : null];
  return [start, kind, service ?? '', satellite ?? '', end, cause, message, ...work];
}

/** Any further fields of the row stay. */
export const eventOf = <Row extends EventRow>({
  sizeM,
  limitM,
  evidence,
  ...rest
}: Row): MonitorEvent & Omit<Row, 'sizeM' | 'limitM' | 'evidence'> => ({
  type: 'event',
  ...rest,
  ...(sizeM !== null && { sizeM }),
  ...(limitM !== null && { limitM }),
  ...(evidence !== null && { evidence: JSON.parse(evidence) as string[] }),
});
