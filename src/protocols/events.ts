import type { Ephemeris } from '../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../gnss/satellite.ts';
import type { Code } from '../gnss/signal.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { Vector } from '../gnss/vector.ts';
import type { NavigationData } from '../navigation/data.ts';
import type { Identity } from './identity.ts';
import type { Ssr } from './rtcm3/ssr.ts';

/** One signal of one satellite at one epoch. */
export interface Measurement {
  readonly satellite: Satellite;
  readonly code: Code;
  readonly pseudorangeM: number;
  /** Grows with range. Null where the receiver has no valid phase. */
  readonly carrierCycles: number | null;
  readonly dopplerHz: number | null;
  readonly cn0DbHz: number | null;
  /** The phase may have slipped since the previous epoch. */
  readonly slipped: boolean;
  /** The GLONASS frequency channel, −7 to 6. Null for other systems, and where it is not known. */
  readonly channel: number | null;
}

export interface Measurements {
  readonly type: 'measurements';
  /** By the receiver's clock, so not always a whole second. */
  readonly time: GpsTime;
  /** The nominal time between epochs, where the source knows it beforehand. */
  readonly intervalS?: number;
  /** Some of the messages that make up an epoch did not come. */
  readonly isPartial?: true;
  readonly measurements: readonly Measurement[];
}

/** The receiver's own position solution. */
export interface Fix {
  readonly type: 'fix';
  readonly time: GpsTime;
  /** Null while it has no three-dimensional fix. */
  readonly ecefM: Vector | null;
  readonly satellites: number | null;
  readonly pdop: number | null;
  /** It is an RTK solution, fixed or float, from a base's corrections. */
  readonly isRtk?: true;
  /** The receiver gave only an altitude above sea level, so the height rests on a geoid model. */
  readonly hasModelledHeight?: true;
  /** In time mode or as a base, the receiver solves for time alone, and repeats a position that it was given. */
  readonly isHeld?: true;
}

/** A satellite as a receiver lists it, without a measurement. */
export interface Listed {
  readonly satellite: Satellite;
  readonly azimuthRad: number | null;
  readonly elevationRad: number | null;
  readonly cn0DbHz: number | null;
  /** It is in the receiver's own fix, and what that fix leaves of its range. */
  readonly used: boolean;
  readonly residualM: number | null;
}

/** Every satellite that the receiver has in view. */
export interface SkyView {
  readonly type: 'sky';
  readonly satellites: readonly Listed[];
}

/** The state of the receiver's radio. With several bands, that of the worst. */
export interface ReceiverStatus {
  readonly type: 'receiver-status';
  readonly jamming: 'unknown' | 'none' | 'warning' | 'critical';
  /** Only from a receiver with detectors. `indicated`: one of them has fired. `affirmed`: the receiver has confirmed it. */
  readonly spoofing?: 'unknown' | 'none' | 'indicated' | 'affirmed';
  /** From 0, no narrow-band interference, to 1. */
  readonly jammingLevel: number | null;
  /** The share of the automatic gain control's range that is in use. */
  readonly gain: number | null;
  readonly antenna: 'unknown' | 'ok' | 'short' | 'open';
}

/** The input's own statement of where the antenna is. */
export interface StatedSite {
  readonly type: 'site';
  readonly ecefM: Vector;
  readonly origin: 'rinex-header' | 'rtcm';
}

/** A sound frame or navigation page that was not used. */
export interface Skipped {
  readonly type: 'skipped';
  /** `unsupported`: a kind that sismon does not decode. `corrupt`: it failed its parity, CRC or length check. */
  readonly reason: 'unsupported' | 'corrupt';
  /** From a bounded set, fit to count by: `ubx-01-35`, `gps-cnav`, `nmea`. */
  readonly kind: string;
}

/** From a live link's watchdog: epochs have stopped coming. */
export interface Silence {
  readonly type: 'silence';
}

/** All that is taken from a second source. */
export type Relayable = Extract<NavigationData, { type: 'ephemeris' | 'health' | 'ionosphere' }>;

/** Navigation data that this station did not hear itself. */
export interface Relayed {
  readonly type: 'relayed';
  readonly data: Relayable;
}

/** A message of a correction stream, dated. */
export interface Correction {
  readonly type: 'correction';
  readonly time: GpsTime;
  /** Which of a station's streams it came in. */
  readonly source: number;
  readonly message: Ssr;
}

/** All that is taken from a correction stream. Its navigation data serves the corrections alone. */
export type CorrectionEvent = Correction | { readonly type: 'corrected-data'; readonly data: Relayable };

export const isCorrection = (event: ReceiverEvent): event is CorrectionEvent =>
  event.type === 'correction' || event.type === 'corrected-data';

export const isRelayable = (event: ReceiverEvent): event is Relayable =>
  event.type === 'ephemeris' || event.type === 'health' || event.type === 'ionosphere';

export const relayed = (data: Relayable): Relayed => ({ type: 'relayed', data });

/** An empty epoch's time is not to be trusted: a receiver that has just started counts from 1980. */
export const measuredAt = (event: ReceiverEvent): GpsTime | undefined =>
  event.type === 'measurements' && event.measurements.length > 0 ? event.time : undefined;

/** Everything that a receiver, or a file that stands for one, can tell the monitor. */
export type ReceiverEvent =
  | Measurements
  | NavigationData
  | Relayed
  | CorrectionEvent
  /** On the receiver's own link, where it is not used. */
  | Ssr
  | Fix
  | StatedSite
  | Identity
  | Skipped
  | Silence
  | SkyView
  | ReceiverStatus
  /** The input does not say its date, and none was given. Sent once. */
  | { readonly type: 'undated'; readonly protocol: 'rtcm3' | 'nmea' }
  /** Bytes that belong to no valid frame, and how many sound ones came since the last such event. */
  | { readonly type: 'discarded'; readonly bytes: number; readonly afterBytes: number }
  /** From a navigation file: the data that follows was broadcast at this time. */
  | { readonly type: 'time'; readonly time: GpsTime }
  /** From a navigation file: all its data sets in advance, for geometry alone. */
  | { readonly type: 'orbit-archive'; readonly ephemerides: readonly Ephemeris[] };
