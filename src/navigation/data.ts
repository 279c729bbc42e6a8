import type { KlobucharCoefficients } from '../gnss/atmosphere/klobuchar.ts';
import type { LeapSecond } from '../gnss/leap-seconds.ts';
import type { Almanac, Ephemeris } from '../gnss/orbits/ephemeris.ts';
import type { Satellite, System } from '../gnss/satellite.ts';
import type { GpsTime } from '../gnss/time.ts';

export type Status = 'healthy' | 'marginal' | 'unhealthy' | 'unknown';

export interface Health {
  readonly status: Status;
  /** Which flag, in words. Null when healthy. */
  readonly reason: string | null;
}

export const HEALTHY: Health = { status: 'healthy', reason: null };

export const isWarned = ({ status }: Pick<Health, 'status'>): boolean =>
  status === 'unhealthy' || status === 'marginal';

/**
 * A group of flags that is broadcast as one. A service's status is the worst of the groups that it checks.
 * Galileo has several: SHS with DVS for each signal, and SISA for each pair. GPS has LNAV's, and CNAV's for each pair.
 */
export type HealthFlags =
  | 'gps'
  | 'gps-l2c'
  | 'gps-l5'
  | 'galileo-e1b'
  | 'galileo-e5a'
  | 'galileo-e5b'
  | 'galileo-sisa-e5a'
  | 'galileo-sisa-e5b'
  | 'glonass'
  | 'beidou';

/** What a satellite says about itself. */
export interface HealthReport extends Health {
  readonly type: 'health';
  readonly satellite: Satellite;
  readonly flags: HealthFlags;
}

export const healthReport = (
  satellite: Satellite,
  flags: HealthFlags,
  { status, reason }: Health,
): HealthReport => ({ type: 'health', satellite, flags, status, reason });

/** What the almanac says about a satellite. */
export interface AlmanacHealth extends Health {
  readonly type: 'almanac-health';
  readonly satellite: Satellite;
}

export type Ionosphere =
  | ({ readonly type: 'ionosphere'; readonly system: 'G' | 'C' } & KlobucharCoefficients)
  | { readonly type: 'ionosphere'; readonly system: 'E'; readonly ai: readonly [number, number, number] };

/** A system's time less UTC or less another system's, whole seconds aside: `a0S + a1SPerS·(t − reference)`. */
export interface TimeOffset {
  readonly type: 'time-offset';
  readonly system: System;
  readonly against: 'UTC' | System;
  readonly a0S: number;
  readonly a1SPerS: number;
  readonly reference: GpsTime;
}

/** What a navigation message tells, whether it came as bits, from a receiver's own decoder or from a file. */
export type NavigationData =
  | { readonly type: 'ephemeris'; readonly ephemeris: Ephemeris }
  | { readonly type: 'almanac'; readonly almanac: Almanac }
  /** The almanac's entry for this satellite is empty. With the others, this tells when it is complete. */
  | { readonly type: 'almanac-vacancy'; readonly satellite: Satellite }
  /** The latest or the next leap second. */
  | ({ readonly type: 'leap-second' } & LeapSecond)
  | HealthReport
  | AlmanacHealth
  | Ionosphere
  | TimeOffset;

export const offsetAtS = ({ a0S, a1SPerS, reference }: TimeOffset, time: GpsTime): number =>
  a0S + a1SPerS * (time - reference);
