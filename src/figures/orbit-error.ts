import { DEGREE } from '../gnss/constants.ts';
import type { Ephemeris } from '../gnss/orbits/ephemeris.ts';
import { isGeostationary } from '../gnss/orbits/kepler.ts';
import { type Satellite, type System, systemOf } from '../gnss/satellite.ts';
import { SIGNALS } from '../gnss/signal.ts';
import { median } from '../gnss/statistics.ts';
import { gamma } from '../standards/services.ts';

// What orbit and clock errors do to a range, whether precise orbits or corrections gave them.

/** A larger error is counted apart. */
export const OUTLIER_M = 100;

export type OrbitType = 'MEO' | 'IGSO' | 'GEO';

/** Broadcast less precise, of one satellite at one epoch. */
export interface OrbitError {
  readonly satellite: Satellite;
  readonly type: OrbitType;
  readonly hasOffset: boolean;
  readonly radialM: number;
  readonly alongM: number;
  readonly crossM: number;
  readonly distanceM: number;
  readonly clockM: number | null;
  /** What the clock and the radial error together add to a range, on average over the Earth. */
  readonly rangeM?: number;
  readonly sisreM: number | null;
}

type Parts = Pick<OrbitError, 'satellite' | 'type' | 'radialM' | 'alongM' | 'crossM'>;

/**
 * How much of the radial error, and of the other two, reaches a range on average over the Earth; and the angle
 * from the Earth's centre to its edge, as the satellite sees it.
 */
const GEOMETRY: Record<System | 'high', { radial: number; alongCross: number; edgeRad: number }> = {
  G: { radial: 0.98, alongCross: 0.139, edgeRad: 13.9 * DEGREE },
  R: { radial: 0.979, alongCross: 0.145, edgeRad: 14.5 * DEGREE },
  E: { radial: 0.984, alongCross: 0.124, edgeRad: 12.4 * DEGREE },
  C: { radial: 0.982, alongCross: 0.132, edgeRad: 13.2 * DEGREE },
  high: { radial: 0.992, alongCross: 0.087, edgeRad: 8.7 * DEGREE },
};

const geometryOf = ({ satellite, type }: Parts): (typeof GEOMETRY)['high'] =>
  GEOMETRY[type === 'MEO' ? systemOf(satellite) : 'high'];

/** BeiDou's clock is that of B3I. That of the B1I/B3I pair is earlier by this many times TGD1: 2.944. */
export const TGD1_FACTOR = 1 / (1 - gamma(SIGNALS.B3I, SIGNALS.B1I));

/** With fewer clocks, their median would take up most of the error. */
const LEAST_CLOCKS = 3;

export function orbitTypeOf(ephemeris: Ephemeris): OrbitType {
  if (ephemeris.message !== 'beidou-d' || ephemeris.sqrtA < 6_000) return 'MEO';
  return isGeostationary(ephemeris) ? 'GEO' : 'IGSO';
}

export const sisreOf = (error: Parts, rangeM: number): number =>
  Math.sqrt(rangeM ** 2 + geometryOf(error).alongCross ** 2 * (error.alongM ** 2 + error.crossM ** 2));

/** The range error at the worst place from which the satellite is seen: under it, or at the Earth's edge. */
export function worstOf(error: Parts, rangeM: number): number {
  const { radial, edgeRad } = geometryOf(error);
  const atEdgeM = rangeM + (radial - Math.cos(edgeRad)) * error.radialM;
  return Math.max(
    Math.abs(rangeM + (radial - 1) * error.radialM),
    Math.abs(atEdgeM) + Math.sin(edgeRad) * Math.hypot(error.alongM, error.crossM),
  );
}

/** One constellation's errors at one epoch, less the medians that a receiver's clock would take up. */
export function aligned<One extends OrbitError>(errors: readonly One[]): One[] {
  const rangeOf = (error: OrbitError): number =>
    (error.clockM ?? 0) - geometryOf(error).radial * error.radialM;
  const sound = errors.filter(({ clockM, distanceM }) => clockM !== null && distanceM <= OUTLIER_M);
  const commonClockM = median(sound.map(({ clockM }) => clockM ?? 0));
  const commonRangeM = median(sound.map(rangeOf));
  return errors.map((error) => {
    if (error.clockM === null || sound.length < LEAST_CLOCKS) return { ...error, clockM: null };
    const rangeM = rangeOf(error) - commonRangeM;
    return { ...error, clockM: error.clockM - commonClockM, rangeM, sisreM: sisreOf(error, rangeM) };
  });
}

export const isOutlier = ({ distanceM, clockM }: Pick<OrbitError, 'distanceM' | 'clockM'>): boolean =>
  !(distanceM <= OUTLIER_M) || Math.abs(clockM ?? 0) > OUTLIER_M;
