import { troposphereMapping } from '../../gnss/atmosphere/troposphere.ts';
import { SPEED_OF_LIGHT_M_PER_S } from '../../gnss/constants.ts';
import { type Place, type Sighting, sight } from '../../gnss/geodesy.ts';
import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import { clockPolynomialS, satelliteState } from '../../gnss/orbits/state.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Vector } from '../../gnss/vector.ts';
import { MASK_RAD, type Service } from '../../standards/services.ts';
import type { Track } from '../epoch.ts';
import type { Slant } from './ionosphere.ts';

/** The satellite's end of a measurement, which does not depend on where the antenna is. */
export interface Transmission {
  readonly track: Track;
  /** At the time of transmission, before the Earth's turn. */
  readonly positionM: Vector;
  /** With relativity and group delay. */
  readonly clockM: number;
}

export function transmissionOf(
  service: Service,
  track: Track,
  ephemeris: Ephemeris,
  time: GpsTime,
): Transmission {
  // The receiver's clock error is in both the time tag and the pseudorange, so it cancels here.
  const bySatelliteClockS = -track.pseudorangeM / SPEED_OF_LIGHT_M_PER_S;
  const offsetS = bySatelliteClockS - clockPolynomialS(ephemeris, time, bySatelliteClockS);
  const { positionM, clockS } = satelliteState(ephemeris, time, offsetS, track.force);
  return {
    track,
    positionM,
    clockM: SPEED_OF_LIGHT_M_PER_S * (clockS - service.groupDelayS(ephemeris, track.partnerCode)),
  };
}

/** The antenna's end. */
export interface Reception {
  readonly place: Place;
  readonly zenithTroposphereM: number;
  readonly ionosphere: Slant;
}

export interface RangeTerms {
  readonly sighting: Sighting;
  readonly ionosphereM: number;
  readonly troposphereM: number;
  readonly residualM: number;
}

/** Annex C 3.2, steps 2 to 4. Null below the mask. */
export function rangeTerms(
  { track, positionM, clockM }: Transmission,
  reception: Reception,
): RangeTerms | null {
  const sighting = sight(reception.place, positionM);
  if (!(sighting.elevationRad >= MASK_RAD)) return null;
  const ionosphereM = reception.ionosphere(sighting, positionM) / track.frequencyHz ** 2;
  const troposphereM = reception.zenithTroposphereM * troposphereMapping(sighting.lineOfSight[2]);
  const residualM = track.pseudorangeM + clockM - ionosphereM - troposphereM - sighting.rangeM;
  return Number.isFinite(residualM) ? { sighting, ionosphereM, troposphereM, residualM } : null;
}
