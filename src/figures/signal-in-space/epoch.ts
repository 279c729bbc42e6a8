import type { Satellite, System } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { OrbitError } from '../orbit-error.ts';

/** A healthy satellite's error by the corrections, with its system's clock datum removed. */
export interface CorrectedError extends OrbitError {
  readonly clockM: number;
  readonly rangeM: number;
  readonly sisreM: number;
  readonly worstM: number;
  /** The provider corrects a data set that is past its time, and that no receiver would use. */
  readonly isExpired: boolean;
}

/**
 * Why a correction gives no error. `unmatched`: no data set at hand has its issue. `unavailable`: a value is
 * missing or saturated. `doubted`: the provider is in trouble, or corrects too few to show its clock datum.
 */
export const OMISSIONS = ['unhealthy', 'unmatched', 'unavailable', 'doubted'] as const;

export type Omission = (typeof OMISSIONS)[number];

/** What the corrections say of one system at one time. A satellite that is in neither list is unobserved. */
export interface CorrectedEpoch {
  readonly type: 'corrections';
  readonly system: System;
  readonly time: GpsTime;
  readonly errors: readonly CorrectedError[];
  readonly omitted: Readonly<Partial<Record<Satellite, Omission>>>;
  /** It is the first of its storage step. */
  readonly isSampled: boolean;
}

/** The systems with published range limits are stored more often. All four then take about 7 MB a day. */
export const STORED_EVERY_S: Record<System, number> = { G: 10, E: 10, R: 30, C: 30 };

/** Free streams renew their clocks every 5 or 10 s, and arrive up to 30 s late. After this long one has stopped. */
export const STALE_AFTER_S = 120;
