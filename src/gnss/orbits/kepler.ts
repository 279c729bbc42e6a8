import { DEGREE, EARTH_ROTATION_RAD_PER_S, SPEED_OF_LIGHT_M_PER_S } from '../constants.ts';
import { type System, systemOf } from '../satellite.ts';
import { BEIDOU_LAG_S, later, secondOfWeek } from '../time.ts';
import type { Vector } from '../vector.ts';
import type { KeplerOrbit, Orbit } from './ephemeris.ts';

interface EarthModel {
  readonly gmM3PerS2: number;
  readonly rotationRadPerS: number;
  /** How long after the GPS week the system's own week starts. */
  readonly weekLagS: number;
}

/** IS-GPS-200 table 20-IV, OS SIS ICD 5.1.1, GLONASS ICD table 3.2 and BDS-SIS-ICD-B1I 3.2. */
export const EARTH_MODELS: Record<System, EarthModel> = {
  G: { gmM3PerS2: 3.986005e14, rotationRadPerS: EARTH_ROTATION_RAD_PER_S, weekLagS: 0 },
  E: { gmM3PerS2: 3.986004418e14, rotationRadPerS: EARTH_ROTATION_RAD_PER_S, weekLagS: 0 },
  R: { gmM3PerS2: 3.986004418e14, rotationRadPerS: 7.292115e-5, weekLagS: 0 },
  C: { gmM3PerS2: 3.986004418e14, rotationRadPerS: 7.292115e-5, weekLagS: BEIDOU_LAG_S },
};

export interface KeplerState {
  readonly positionM: Vector;
  /** The periodic relativistic term of the clock. */
  readonly relativityS: number;
}

/** The frame of a BeiDou GEO ephemeris is tilted by this much (BDS-SIS-ICD-B1I, table 5-11). */
const GEO_TILT_RAD = -5 * DEGREE;

/** PRNs get reassigned, so the orbit decides: IGSO satellites are as high, but inclined by 55°. */
export const isGeostationary = (orbit: KeplerOrbit): boolean =>
  orbit.sqrtA > 6_000 && Math.abs(orbit.inclinationRad) < 20 * DEGREE;

function eccentricAnomalyRad(meanAnomalyRad: number, eccentricity: number): number {
  let anomaly = meanAnomalyRad;
  for (let round = 0; round < 20; round++) {
    const step =
      (anomaly - eccentricity * Math.sin(anomaly) - meanAnomalyRad) / (1 - eccentricity * Math.cos(anomaly));
    anomaly -= step;
    // Newton's error is about the square of its last step.
    if (Math.abs(step) < 1e-7) break;
  }
  return anomaly;
}

/** The ECEF position `sinceToeS` after toe (IS-GPS-200, tables 20-IV and 30-II). */
export function keplerState(orbit: Extract<Orbit, KeplerOrbit>, sinceToeS: number): KeplerState {
  const { gmM3PerS2, rotationRadPerS, weekLagS } = EARTH_MODELS[systemOf(orbit.satellite)];
  const { eccentricity: e, sqrtA } = orbit;
  let a = sqrtA * sqrtA;
  let meanMotion = Math.sqrt(gmM3PerS2 / (a * a * a)) + orbit.deltaNRadPerS;
  if (orbit.message === 'gps-cnav') {
    a += orbit.axisRateMPerS * sinceToeS;
    meanMotion += (orbit.deltaNRateRadPerS2 * sinceToeS) / 2;
  }
  const anomaly = eccentricAnomalyRad(orbit.meanAnomalyRad + meanMotion * sinceToeS, e);
  const sinE = Math.sin(anomaly);
  const cosE = Math.cos(anomaly);
  const latitude = Math.atan2(Math.sqrt(1 - e * e) * sinE, cosE - e) + orbit.perigeeRad;
  const sin2 = Math.sin(2 * latitude);
  const cos2 = Math.cos(2 * latitude);

  const u = latitude + orbit.cusRad * sin2 + orbit.cucRad * cos2;
  const r = a * (1 - e * cosE) + orbit.crsM * sin2 + orbit.crcM * cos2;
  const i =
    orbit.inclinationRad +
    orbit.inclinationRateRadPerS * sinceToeS +
    orbit.cisRad * sin2 +
    orbit.cicRad * cos2;

  const tilted = orbit.message === 'beidou-d' && isGeostationary(orbit);
  const turnRad = rotationRadPerS * sinceToeS;
  const node =
    orbit.nodeRad +
    orbit.nodeRateRadPerS * sinceToeS -
    rotationRadPerS * secondOfWeek(later(orbit.toe, -weekLagS)) -
    (tilted ? 0 : turnRad);
  const position = fromOrbitalPlane(r * Math.cos(u), r * Math.sin(u), i, node);
  return {
    positionM: tilted ? fromGeoFrame(position, turnRad) : position,
    relativityS: (-2 * Math.sqrt(gmM3PerS2) * e * sqrtA * sinE) / SPEED_OF_LIGHT_M_PER_S ** 2,
  };
}

function fromOrbitalPlane(x: number, y: number, inclinationRad: number, nodeRad: number): Vector {
  const sinNode = Math.sin(nodeRad);
  const cosNode = Math.cos(nodeRad);
  const flatY = y * Math.cos(inclinationRad);
  return [x * cosNode - flatY * sinNode, x * sinNode + flatY * cosNode, y * Math.sin(inclinationRad)];
}

function fromGeoFrame([x, y, z]: Vector, turnRad: number): Vector {
  const levelY = y * Math.cos(GEO_TILT_RAD) + z * Math.sin(GEO_TILT_RAD);
  const levelZ = z * Math.cos(GEO_TILT_RAD) - y * Math.sin(GEO_TILT_RAD);
  const sin = Math.sin(turnRad);
  const cos = Math.cos(turnRad);
  return [x * cos + levelY * sin, levelY * cos - x * sin, levelZ];
}
