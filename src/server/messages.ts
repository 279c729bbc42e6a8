import type { EventReport } from '../figures/event.ts';
import type { SiteReport, StatusesByService } from '../figures/report.ts';
import type { IonosphereModel } from '../figures/sample.ts';
import type { Counters, SecondClass } from '../figures/seconds.ts';
import type { Omission } from '../figures/signal-in-space/epoch.ts';
import type { Satellite, System } from '../gnss/satellite.ts';
import type { Advice, CountedService, InputCounts } from '../monitor/epoch.ts';
import type { Health } from '../navigation/data.ts';
import type { ReceiverStatus } from '../protocols/events.ts';
import type { RequirementName } from '../standards/limits.ts';
import type { ServiceName } from '../standards/services.ts';

// What /ws sends. Lengths are metres, angles degrees, times ISO 8601 UTC, and what was not measured is null.

/** Fields and message types may be added within a version. */
export const PROTOCOL_VERSION = 1;

export interface LiveError {
  readonly east: number;
  readonly north: number;
  readonly up: number;
  readonly horizontal: number;
  readonly pdop: number | null;
}

/** Below the mask, or without a data set, a tracked satellite has no direction and no residual. */
export interface LiveSatellite extends Health {
  readonly azimuth: number | null;
  readonly elevation: number | null;
  readonly cn0: number | null;
  readonly residual: number | null;
  readonly rangeError: number | null;
  /** Its error by the integrity test, and the detection floor: the size from which that raises an alarm. */
  readonly smoothedError: number | null;
  readonly floor: number | null;
  /** Seconds since the data set's toe: negative before it. */
  readonly dataAge: number | null;
}

export interface LiveService extends Pick<CountedService, 'local' | 'today'> {
  readonly class: SecondClass;
  readonly bestFour: (LiveError & { readonly satellites: readonly Satellite[] }) | null;
  readonly allInView: LiveError | null;
  /** Today and the 29 days before, without local causes. */
  readonly last30Days: Counters;
  readonly ionosphere: IonosphereModel;
  /** Over the healthy satellites that the integrity test judges now. */
  readonly integrity: {
    readonly satellites: number;
    readonly floorMedian: number | null;
    readonly floorMax: number | null;
  };
  readonly satellites: Partial<Record<Satellite, LiveSatellite>>;
}

export interface EpochMessage {
  readonly type: 'epoch';
  readonly time: string;
  /** How many seconds this epoch stands for. */
  readonly interval: number;
  readonly site: SiteReport | null;
  readonly services: Partial<Record<ServiceName, LiveService>>;
  /** What the receiver says of jamming, of spoofing and of its antenna, if anything. */
  readonly radio: Omit<ReceiverStatus, 'type'> | null;
  /** Totals since the start, of what could not be used. */
  readonly input: InputCounts;
}

/** Broadcast less precise. `worst` is the range error at the worst place on Earth. */
export interface LiveCorrection
  extends Readonly<Record<'radial' | 'along' | 'cross' | 'clock' | 'sisre' | 'worst', number>> {
  /** The data set that is corrected is past its time. */
  readonly expired: boolean;
}

/** One system at one epoch of the correction stream. A satellite in neither list is unobserved. */
export interface CorrectionsMessage {
  readonly type: 'corrections';
  readonly system: System;
  readonly time: string;
  readonly satellites: Partial<Record<Satellite, LiveCorrection>>;
  readonly leftOut: Partial<Record<Satellite, Omission>>;
}

/** Sent when an event opens, and again when it changes or ends. */
export interface EventMessage extends EventReport {
  readonly type: 'event';
}

export interface SnapshotMessage {
  readonly type: 'snapshot';
  readonly protocol: number;
  readonly role: 'station' | 'hub';
  readonly station: string | null;
  readonly epoch: EpochMessage | null;
  readonly link: LinkMessage;
  /** As of now, so it tells whether `epoch` is stale. */
  readonly heartbeat: HeartbeatMessage;
  /** Each system's latest, of any age. Absent until there is one. */
  readonly corrections?: Partial<Record<System, CorrectionsMessage>>;
  /** The station runs on corrections alone. */
  readonly withoutReceiver?: true;
  /** For each ratio, the strictest limit of the standards that apply. */
  readonly limits: Partial<Record<ServiceName, Partial<Record<RequirementName, number>>>>;
  readonly statuses: StatusesByService;
  readonly events: readonly EventReport[];
  /** What the operator should put right, by topic. */
  readonly advice: Readonly<Record<string, string>>;
}

export interface StatusMessage extends Health {
  readonly type: 'status';
  readonly service: ServiceName;
  readonly satellite: Satellite;
}

export interface LinkMessage {
  readonly type: 'link';
  readonly state: 'up' | 'down';
  readonly message: string;
  /** Its make and model, once known. */
  readonly receiver: string | null;
  /** There is no link by design: the server shows stored data, of this period. */
  readonly stored?: StoredPeriod;
}

/** Null while nothing is stored. It grows while a monitor writes the database. */
export interface StoredPeriod {
  readonly from: string | null;
  readonly to: string | null;
}

export interface Freshness {
  /** To the receiver, or on a hub to the broker. */
  readonly link: LinkMessage['state'];
  /** That of the latest data. */
  readonly time: string | null;
  /** Seconds since that data arrived. Null while none has. */
  readonly age: number | null;
  /** The counters and figures no longer describe the present. */
  readonly stale: boolean;
  /** Why data is stale, or is not being assessed or stored. Null when all is well. */
  readonly reason: string | null;
}

/** Sent every 5 s whether or not data arrives, and within a second of a change. */
export interface HeartbeatMessage extends Freshness {
  readonly type: 'heartbeat';
}

/** The answer to a message that the server does not understand. */
export interface ErrorMessage {
  readonly type: 'error';
  readonly message: string;
}

export type LiveMessage =
  | ErrorMessage
  | SnapshotMessage
  | EpochMessage
  | EventMessage
  | StatusMessage
  | LinkMessage
  | HeartbeatMessage
  | CorrectionsMessage
  | Advice;
