import { formatGpsAsUtc, type LeapSeconds } from '../gnss/leap-seconds.ts';
import type { Satellite } from '../gnss/satellite.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { ServiceName } from '../standards/services.ts';

export const EVENT_KINDS = [
  'status-change',
  'range-error',
  'unreliable-position',
  'loss-of-availability',
  'data-set-jump',
  'stale-ephemeris',
  'silent-satellite',
  'utc-jump',
  'weak-signal',
  'interference',
  'tracking-glitch',
  'link-down',
  'link-damaged',
  'site-mismatch',
  'time-jump',
  'reflection',
  'disturbed-ionosphere',
  'data-sets-stopped',
] as const;

export type EventKind = (typeof EVENT_KINDS)[number];

export type Cause = 'satellite' | 'local' | 'unknown';

/** Sent when it opens and again whenever it changes. Kind, start, service and satellite identify it. */
export interface MonitorEvent {
  readonly type: 'event';
  readonly kind: EventKind;
  readonly start: GpsTime;
  /** Null while it lasts; equal to `start` for what happens at an instant. */
  readonly end: GpsTime | null;
  readonly service: ServiceName | null;
  readonly satellite: Satellite | null;
  readonly cause: Cause;
  readonly message: string;
  /** For a range error: how large it was at its worst, and the limit that it broke. */
  readonly sizeM?: number;
  readonly limitM?: number;
  /** What speaks for the cause, a sentence each. */
  readonly evidence?: readonly string[];
}

/** An event as reports and the WebSocket give it, with times in ISO 8601 UTC. */
export interface EventReport
  extends Pick<MonitorEvent, 'kind' | 'service' | 'satellite' | 'cause' | 'message'> {
  readonly time: string;
  readonly end: string | null;
}

/** For messages. */
export const lengthOf = (metres: number): string =>
  Math.abs(metres) < 10_000 ? `${metres.toFixed(1)} m` : `${(metres / 1000).toFixed(0)} km`;

export function reportEvent(event: MonitorEvent, leaps: LeapSeconds): EventReport {
  const { start, end, kind, service, satellite, cause, message } = event;
  const time = formatGpsAsUtc(start, leaps);
  return {
    time,
    end: end === null ? null : formatGpsAsUtc(end, leaps),
    kind,
    service,
    satellite,
    cause,
    message,
  };
}
