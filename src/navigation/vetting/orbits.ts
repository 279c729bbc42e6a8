import { DEGREE } from '../../gnss/constants.ts';
import type { GlonassEphemeris, KeplerOrbit } from '../../gnss/orbits/ephemeris.ts';
import { EARTH_MODELS } from '../../gnss/orbits/kepler.ts';
import { systemOf } from '../../gnss/satellite.ts';
import { dot, norm, type Vector } from '../../gnss/vector.ts';

// The bounds are wide on purpose: an orbit that is wrong by hundreds of kilometres is a fault to report.

const isWithin = (value: number, least: number, most: number): boolean => value >= least && value <= most;

/** From BeiDou's IGSO satellites, which drift between 48° and 62°, to GLONASS at 63° to 67°. */
export const isInclined = (inclinationRad: number): boolean =>
  isWithin(inclinationRad, 40 * DEGREE, 75 * DEGREE);

/** A BeiDou GEO is within 3° of the equator, and its ephemeris is given in a frame tilted by 5°. */
const isEquatorial = (inclinationRad: number): boolean => Math.abs(inclinationRad) < 12 * DEGREE;

/** Whether GPS, Galileo or BeiDou has such an orbit. */
export function isPossibleOrbit(orbit: KeplerOrbit): boolean {
  const { sqrtA, eccentricity, inclinationRad, nodeRateRadPerS } = orbit;
  // The Earth's bulge turns the node of every medium orbit westwards.
  const isMedium = isInclined(inclinationRad) && nodeRateRadPerS <= 0;
  switch (systemOf(orbit.satellite)) {
    case 'G':
      // 23,000 to 30,250 km, a disposal orbit included.
      return isMedium && isWithin(sqrtA, 4_800, 5_500) && isWithin(eccentricity, 0, 0.1);
    case 'E':
      // 25,000 to 32,500 km, with room for E14 and E18 and their eccentricity of 0.17.
      return isMedium && isWithin(sqrtA, 5_000, 5_700) && isWithin(eccentricity, 0, 0.25);
    default:
      // Within 2,000 km or so of the height of MEO or of GEO.
      if (!isWithin(eccentricity, 0, 0.1)) return false;
      if (Math.abs(sqrtA - 5_283) < 200) return isMedium;
      return Math.abs(sqrtA - 6_493) < 200 && (isInclined(inclinationRad) || isEquatorial(inclinationRad));
  }
}

/** Real data sets, those of the 2014 failure too, give an axis within 4 km of this, and an eccentricity under 0.004. */
const GLONASS = { axisM: 25_508e3, axisWithinM: 1_000e3, eccentricity: 0.05 } as const;

/** Whether a state vector lies on an orbit like those of GLONASS. */
export function isPossibleState({
  positionM,
  velocityMPerS: [vx, vy, vz],
}: Pick<GlonassEphemeris, 'positionM' | 'velocityMPerS'>): boolean {
  const { gmM3PerS2, rotationRadPerS } = EARTH_MODELS.R;
  const [x, y] = positionM;
  const inertial: Vector = [vx - rotationRadPerS * y, vy + rotationRadPerS * x, vz];
  const [radiusM, speedSquared] = [norm(positionM), dot(inertial, inertial)];
  const axisM = 1 / (2 / radiusM - speedSquared / gmM3PerS2);
  const momentum = Math.sqrt(radiusM ** 2 * speedSquared - dot(positionM, inertial) ** 2);
  return (
    Math.abs(axisM - GLONASS.axisM) < GLONASS.axisWithinM &&
    1 - momentum ** 2 / (gmM3PerS2 * axisM) < GLONASS.eccentricity ** 2 &&
    isInclined(Math.acos((x * inertial[1] - y * inertial[0]) / momentum))
  );
}
