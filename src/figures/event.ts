import { formatGpsAsUtc, type LeapSeconds } from '../gnss/leap-seconds.ts';
import { type Satellite, systemOf } from '../gnss/satellite.ts';
import { rounded } from '../gnss/statistics.ts';
import type { GpsTime } from '../gnss/time.ts';
import { SERVICES, type ServiceName, servicesOfSystem } from '../standards/services.ts';
import type { EventNotice } from './notices/report.ts';
import type { Span } from './seconds.ts';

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
  'measurements-stopped',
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

/** With what the operators' notices say of it, where some were given. */
export type NoticedEvent = MonitorEvent & { readonly notice?: EventNotice };

/** An event as reports and the WebSocket give it, with times in ISO 8601 UTC. */
export interface EventReport
  extends Pick<MonitorEvent, 'kind' | 'service' | 'satellite' | 'cause' | 'message'>,
    Partial<EventNotice> {
  readonly time: string;
  readonly end: string | null;
  /** In metres. Null for a kind that has none. */
  readonly size: number | null;
  readonly limit: number | null;
  readonly evidence: readonly string[];
}

/** The services that an event speaks of. Some kinds are raised once for a system, under any one of its services. */
export function servicesConcerned({
  kind,
  service,
  satellite,
}: Pick<MonitorEvent, 'kind' | 'service' | 'satellite'>): ServiceName[] {
  if (kind === 'range-error' && satellite) return servicesOfSystem(systemOf(satellite));
  if (service === null) return [];
  return (kind === 'data-sets-stopped' || kind === 'measurements-stopped') && service !== 'receiver'
    ? servicesOfSystem(SERVICES[service].system)
    : [service];
}

/** The uplink has no field for an event's witness, so a hub knows it by these words. */
export const BY_CORRECTIONS = 'By the corrections,';
export const CORRECTIONS_CONFIRM = 'The corrections confirm that the satellite is at fault.';

/** Nor are there fields for these, in the uplink or in what is stored. */
export const SUSPICION = 'The satellite is suspected, until a second station agrees.';
export const AFTER_INTERFERENCE = 'There was interference within the last ten minutes.';
export const MAY_BE_FORGED = 'It may be forged.';
export const SPOOFING_SIGNS = {
  move: 'Spoofing, or has the antenna moved?',
  scatter: 'Spoofing, or a fault in the receiver?',
  detector: 'The receiver has confirmed spoofing.',
} as const;

/** It rests on a correction stream alone, and on no measurement of the station's. */
export const isByCorrections = ({ message }: MonitorEvent): boolean => message.startsWith(BY_CORRECTIONS);

export const isShownByCorrections = (event: MonitorEvent): boolean =>
  isByCorrections(event) || event.message.endsWith(CORRECTIONS_CONFIRM);

export const touches = ({ start, end }: Pick<MonitorEvent, 'start' | 'end'>, span: Span): boolean =>
  start < span.end && (start >= span.start || end === null || end > span.start);

/** For messages. */
export const lengthOf = (metres: number): string =>
  Math.abs(metres) < 10_000 ? `${metres.toFixed(1)} m` : `${(metres / 1000).toFixed(0)} km`;

export function reportEvent(event: NoticedEvent, leaps: LeapSeconds): EventReport {
  const { start, end, kind, service, satellite, cause, message, sizeM, limitM, evidence = [] } = event;
  const time = formatGpsAsUtc(start, leaps);
  return {
    time,
    end: end === null ? null : formatGpsAsUtc(end, leaps),
    kind,
    service,
    satellite,
    cause,
    message,
    size: sizeM === undefined ? null : rounded(sizeM, 3),
    limit: limitM === undefined ? null : rounded(limitM, 3),
    evidence,
    ...event.notice,
  };
}
