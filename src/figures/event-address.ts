import type { EventReport } from './event.ts';

export type EventName = Pick<EventReport, 'time' | 'kind' | 'service' | 'satellite'>;

/** Where the dashboard shows an event. It holds nothing that a chat tool would take for markup. */
export const eventAddress = ({ time, kind, service, satellite }: EventName): string =>
  `#/event/${[time, kind, service, satellite].filter(Boolean).join('/')}`;
