import type { Satellite } from '../gnss/satellite.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { Vector } from '../gnss/vector.ts';
import type { Status } from '../navigation/data.ts';
import type { ServiceName } from '../standards/services.ts';
import type { SecondClass } from './seconds.ts';

export type SiteOrigin = 'configured' | 'rinex-header' | 'rtcm' | 'self-surveyed' | 'trajectory';

export interface Site {
  /** Of a trajectory, its first position. */
  readonly ecefM: Vector;
  readonly origin: SiteOrigin;
  /** How many fixes a self-surveyed site is the mean of. */
  readonly fixes?: number;
}

/** The database stores a model's place in this list. */
export const IONOSPHERE_MODELS = [
  'none',
  'klobuchar',
  'beidou-klobuchar',
  'ntcm-g',
  'nequick-g',
  'dual-frequency',
] as const;

export type IonosphereModel = (typeof IONOSPHERE_MODELS)[number];

/** Measured less true. */
export interface PositionError {
  readonly eastM: number;
  readonly northM: number;
  readonly upM: number;
  readonly pdop: number;
}

export const horizontalM = ({ eastM, northM }: Pick<PositionError, 'eastM' | 'northM'>): number =>
  Math.sqrt(eastM * eastM + northM * northM);

export interface SampledRange {
  readonly satellite: Satellite;
  readonly status: Status;
  readonly azimuthRad: number;
  readonly elevationRad: number;
  readonly cn0DbHz: number | null;
  /** With the receiver's clock still in it. */
  readonly residualM: number;
  /** The residual less the station's clock term. Null where no healthy satellite gives that term. */
  readonly errorM: number | null;
  /** The receiver got this range wrong by whole milliseconds. */
  readonly glitch: boolean;
  /** The errors in range rate and in smoothed acceleration, where there is unbroken carrier phase. */
  readonly rateMPerS: number | null;
  readonly accelerationMPerS2: number | null;
  /** The satellite's error by the integrity test, and the size from which that raises an alarm. Null if not judged. */
  readonly smoothedErrorM: number | null;
  readonly floorM: number | null;
}

/** Only these enter solutions and a satellite's statistics. */
export const isTrusted = (range: SampledRange): boolean => range.status === 'healthy' && !range.glitch;

export type JudgedRange = SampledRange & { readonly smoothedErrorM: number; readonly floorM: number };

export const isJudged = (range: SampledRange): range is JudgedRange =>
  range.floorM !== null && range.smoothedErrorM !== null && range.errorM !== null && isTrusted(range);

/** What is kept of one service at one epoch. Every figure of a report is computed from these. */
export interface Sample {
  readonly service: ServiceName;
  readonly second: GpsTime;
  readonly durationS: number;
  /** False for time without coverage inside a gap in the input. */
  readonly measured: boolean;
  readonly class: SecondClass;
  /** A local cause was at work. */
  readonly local: boolean;
  readonly bestFour: (PositionError & { readonly satellites: readonly Satellite[] }) | null;
  readonly allInView: PositionError | null;
  /** The station's clock term: ensemble time (Annex C 3.1.3). */
  readonly clockM: number | null;
  /** The all-in-view PDOP, weighted by elevation. */
  readonly wpdop: number | null;
  /** The receiver's clock less UTC as the best four give it, less the calibrated delay, as a length. */
  readonly timeErrorM: number | null;
  readonly referenceClock: boolean;
  readonly ionosphere: IonosphereModel;
  /** How many of the whole constellation are usable, as far as this station knows. */
  readonly usable: number | null;
  /** Those that it sees not to be: flagged, stale or silent. */
  readonly unfit: readonly Satellite[];
  /** The unfit ones that it merely fails to hear, which one station cannot hold against them. */
  readonly silent: readonly Satellite[];
  readonly ranges: readonly SampledRange[];
}

export const EMPTY_SAMPLE = {
  local: false,
  bestFour: null,
  allInView: null,
  clockM: null,
  wpdop: null,
  timeErrorM: null,
  referenceClock: false,
  ionosphere: 'none',
  usable: null,
  unfit: [],
  silent: [],
  ranges: [],
} as const satisfies Partial<Sample>;
