import { createHash, randomUUID } from 'node:crypto';
import { type MonitorEvent, reportEvent } from '../../figures/event.ts';
import { eventAddress } from '../../figures/event-address.ts';
import type { LeapSeconds } from '../../gnss/leap-seconds.ts';

export type EventState = 'opened' | 'closed' | 'instant';

export type Payload = ReturnType<typeof reportEvent> & {
  readonly id: string;
  readonly delivery: string;
  readonly state: EventState;
  /** The event was over when first known, so no post opened it. */
  readonly brief?: true;
  readonly station: string | null;
  readonly text: string;
  /** The event's page. */
  readonly url?: string;
};

export const digestOf = (text: string): string =>
  createHash('sha256').update(text).digest('hex').slice(0, 32);

export const eventIdOf = (
  { start, kind, service, satellite }: MonitorEvent,
  station: string | null,
): string => digestOf(JSON.stringify([station, start, kind, service, satellite]));

/** Chat tools read `<…>` as a link or a mention. */
const plain = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

export function payloadOf(
  event: MonitorEvent,
  state: EventState,
  station: string | null,
  leaps: LeapSeconds,
  isBrief = false,
  pageUrl?: string,
): string {
  const report = reportEvent(event, leaps);
  const over = state === 'closed' ? `Over after ${(event.end ?? event.start) - event.start} s: ` : '';
  const details = [event.kind, event.service, `cause ${event.cause}`, report.time].filter(Boolean).join(', ');
  return JSON.stringify({
    id: eventIdOf(event, station),
    delivery: randomUUID(),
    state,
    ...(isBrief && { brief: true }),
    station,
    ...report,
    text: plain(`${station ?? 'sismon'}: ${over}${event.message} (${details})`),
    ...(pageUrl && { url: new URL(eventAddress(report), pageUrl).href }),
  } satisfies Payload);
}
