import { createHash } from 'node:crypto';
import type { MonitorEvent } from '../figures/event.ts';
import type { Site } from '../figures/sample.ts';
import type { Span } from '../figures/seconds.ts';
import type { ServiceSummary } from '../figures/summary.ts';
import type { LeapSeconds } from '../gnss/leap-seconds.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { StatusChange } from '../monitor/epoch.ts';
import type { Limits } from '../standards/limits.ts';
import type { ServiceName } from '../standards/services.ts';
import type { SampleRow } from '../store/sample-row.ts';

// What a station tells a hub. Each message states stored rows by their keys, so a repeat changes nothing.
// What concerns the whole station goes out under each of its services, so one filter gets all that it needs.

/** Version 1 lacks the last two columns of a row, each event's size, limit and evidence, `sender` and `open`. */
export const WIRE_VERSION = 2;

/** The default `max_payload` of NATS. */
export const LONGEST_MESSAGE_BYTES = 2 ** 20;

/** The places in a row of its two columns of bytes. */
export const RESIDUALS = 22;
export const INTEGRITY = 24;

export const LONGEST_NAME = 200;
export const LONGEST_TEXT = 2_000;
export const EVIDENCE = { mostSentences: 12, longest: 500 } as const;

/** A station tells of itself at least this often, so that a hub can tell a quiet one from one that has gone. */
export const HEARTBEAT_MS = 30_000;

/** More than every satellite with two faults. A station with more sends no list. */
export const MOST_OPEN = 1_000;

/** Random names for a station's database and for one run on it, which tell apart stations of one name. */
export interface Sender {
  readonly record: string;
  readonly run: string;
}

export const eventKeyOf = ({ kind, start, service, satellite }: MonitorEvent): string =>
  [kind, start, service, satellite].join(' ');

export type Body =
  /** Rows of `samples`. A duration is only ever corrected downwards, so of two copies the shorter holds. */
  | { readonly kind: 'epochs'; readonly rows: readonly SampleRow[] }
  | { readonly kind: 'statuses'; readonly changes: readonly WireStatus[] }
  /** Each replaces the one with its kind, start, service and satellite. */
  | { readonly kind: 'events'; readonly events: readonly MonitorEvent[] }
  /** One service's part of the UTC day that starts at `day`. `storedS` counts every service. */
  | {
      readonly kind: 'day';
      readonly day: GpsTime;
      readonly extent: Span;
      readonly storedS: number;
      readonly summary: ServiceSummary;
    }
  | {
      readonly kind: 'station';
      readonly sites: readonly WireSite[];
      readonly limits: Limits;
      readonly leapSeconds: LeapSeconds;
      /** The keys of all events that are open at the station. */
      readonly open?: readonly string[];
    };

export type WireStatus = Pick<StatusChange, 'time' | 'satellite' | 'status' | 'reason'>;

/** A site holds from its second until the next one's. */
export type WireSite = Site & { readonly second: GpsTime };

export type Message = Body & {
  readonly station: string;
  readonly service: ServiceName;
  readonly sender?: Sender;
};

const cellOf = (value: SampleRow[number]): unknown =>
  value instanceof Uint8Array ? Buffer.from(value).toString('base64') : value;

export function encode(message: Message): Uint8Array {
  const rows = message.kind === 'epochs' ? message.rows.map((row) => row.map(cellOf)) : undefined;
  return Buffer.from(JSON.stringify({ version: WIRE_VERSION, ...message, rows }));
}

export const DEFAULT_GROUP = 'default';

/** Any name as one token of a subject. A name that had to be changed gets a digest, which keeps it apart. */
export function tokenOf(name: string): string {
  if (/^[\w-]{1,40}$/.test(name)) return name;
  const digest = createHash('sha256').update(name).digest('hex').slice(0, 16);
  return `${name.replace(/[^\w-]+/g, '_').slice(0, 24)}_${digest}`;
}

export const subjectOf = (group: string, { station, service, kind }: Message): string =>
  `sismon.${tokenOf(group)}.${tokenOf(station)}.${service}.${kind}`;
