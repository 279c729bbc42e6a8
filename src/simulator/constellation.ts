import type { LeapSeconds } from '../gnss/leap-seconds.ts';
import type { Almanac, Ephemeris } from '../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../gnss/satellite.ts';
import type { Code, Signal } from '../gnss/signal.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { Page } from '../navigation/page.ts';
import type { SpaceFaults } from './faults/space.ts';
import type { Wave } from './random.ts';

/** A virtual satellite, as its control segment knows it. */
export interface Spacecraft {
  readonly satellite: Satellite;
  /** Its elements at any `toe`. */
  readonly orbitAt: (toe: GpsTime) => Almanac;
  /** Its clock less system time. */
  readonly clockS: Wave;
  /** Under 20 ns. Each system rounds it to what its message can hold. */
  readonly groupDelayS: number;
  readonly faults: SpaceFaults;
  /** It is described by an upload out of turn, whose issue must differ from the usual one. */
  readonly isUpload?: boolean;
  /** The one of its system's `flags` that it raises at this time, if any. */
  readonly flagAt: (time: GpsTime) => string | null;
}

/** What all the satellites of a system broadcast alike. */
export interface Fleet {
  readonly spacecraft: ReadonlyMap<Satellite, Spacecraft>;
  readonly leapSeconds: LeapSeconds;
  /** System time less UTC, whole seconds aside. */
  readonly utcOffsetS: (time: GpsTime) => number;
}

export interface DataSet {
  /** Read back from the bits, so it is what a receiver will get. */
  readonly ephemeris: Ephemeris;
}

/** One satellite on the air. */
export interface OnAir<Set> {
  readonly craft: Spacecraft;
  readonly fleet: Fleet;
  /** The data set that it is broadcasting at a time. */
  readonly setAt: (time: GpsTime) => Set;
}

/** One signal of a system, as the virtual receiver tracks it. */
export interface Band<Set extends DataSet = DataSet> {
  readonly signal: Signal;
  readonly code: Code;
  /** How far its C/N0 lies under that of the system's first signal. */
  readonly weakerDb: number;
  /** What a user of this signal takes off the data set's clock. */
  groupDelayS(set: Set): number;
}

/** How one system turns its satellites into bits. */
export interface SystemModel<Set extends DataSet = DataSet> {
  /** The first carries the pages. A receiver of n frequencies tracks the first n. */
  readonly bands: readonly Band<Set>[];
  /** The names of the health flags that it can raise. */
  readonly flags: readonly string[];
  /** How often a new data set goes on the air. */
  readonly renewalS: number;
  /** How long the longest page lasts, how long a data set takes to send, and how long the whole almanac does. */
  readonly pageS: number;
  readonly dataSetS: number;
  readonly almanacS: number;
  /** When the data set that is on the air at `time` went on. */
  renewedAt(time: GpsTime): GpsTime;
  dataSet(craft: Spacecraft, from: GpsTime): Set;
  /** The pages whose last bit goes out at this whole second. */
  pagesEndingAt(time: GpsTime, onAir: OnAir<Set>): Page[];
}
