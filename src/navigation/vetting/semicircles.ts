import { SEMICIRCLE } from '../../gnss/constants.ts';
import { type Ephemeris, type KeplerEphemeris, keplerEphemeris } from '../../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { median } from '../../gnss/statistics.ts';
import { misfitM, neighboursOf } from './neighbours.ts';
import { isInclined, isPossibleOrbit } from './orbits.ts';

// The messages give angles in semicircles and RINEX in radians, and some converters forget it.

/** Successive sets agree to a metre or two. One rate left in the wrong unit parts them by hundreds. */
const CONVERTED_FIT_M = 30;

export const inRadians = (set: KeplerEphemeris): KeplerEphemeris =>
  keplerEphemeris(set, {
    ...set,
    inclinationRad: SEMICIRCLE * set.inclinationRad,
    nodeRad: SEMICIRCLE * set.nodeRad,
    perigeeRad: SEMICIRCLE * set.perigeeRad,
    meanAnomalyRad: SEMICIRCLE * set.meanAnomalyRad,
    deltaNRadPerS: SEMICIRCLE * set.deltaNRadPerS,
    nodeRateRadPerS: SEMICIRCLE * set.nodeRateRadPerS,
    inclinationRateRadPerS: SEMICIRCLE * set.inclinationRateRadPerS,
  });

/** Those of one system's sets that seem to be in semicircles. A GEO cannot tell, and goes with the majority. */
export function inSemicircles(sets: readonly KeplerEphemeris[]): KeplerEphemeris[] {
  const flat = sets.filter(({ inclinationRad }) => !isInclined(inclinationRad));
  const convertible = flat.filter((set) => isPossibleOrbit(inRadians(set)));
  const telling = convertible.filter((set) => !isPossibleOrbit(set));
  return telling.length > sets.length - flat.length ? convertible : telling;
}

/** Whether converted sets follow on from each other, which they can only do if every unit is right. */
export function followOn(sets: readonly Ephemeris[]): boolean {
  const latest = new Map<Satellite, Ephemeris>();
  const misfitsM = sets.flatMap((set) => {
    const before = latest.get(set.satellite);
    latest.set(set.satellite, set);
    return neighboursOf(set, before ? [before] : []).map((other) => misfitM(set, other));
  });
  return median(misfitsM) < CONVERTED_FIT_M;
}
