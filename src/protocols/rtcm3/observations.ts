import type { Satellite } from '../../gnss/satellite.ts';
import type { Code } from '../../gnss/signal.ts';
import type { TimeTag } from './time-tag.ts';

/** What an indicator says of the time for which the carrier has been held. */
export interface Lock {
  readonly leastMs: number;
  readonly underMs: number;
}

/** One signal as RTCM gives it: in metres, which need no GLONASS channel. */
export interface Observation {
  readonly satellite: Satellite;
  readonly code: Code;
  readonly pseudorangeM: number;
  readonly phaseM: number | null;
  readonly rateMPerS: number | null;
  readonly cn0DbHz: number | null;
  readonly channel: number | null;
  readonly lock: Lock;
  readonly halfCycleUnknown: boolean;
  /** From 1002, 1004, 1010 or 1012. */
  readonly isLegacy: boolean;
}

/** One message's share of an epoch. */
export interface Observations {
  readonly kind: 'observations';
  readonly number: number;
  readonly tag: TimeTag;
  /** The multiple-message bit: more of this epoch follows. */
  readonly more: boolean;
  readonly observations: readonly Observation[];
}
