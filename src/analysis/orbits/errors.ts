import { type OrbitError, orbitTypeOf, TGD1_FACTOR } from '../../figures/orbit-error.ts';
import { SPEED_OF_LIGHT_M_PER_S } from '../../gnss/constants.ts';
import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import { clockPolynomialS, satelliteState } from '../../gnss/orbits/state.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { add, dot, norm, subtract, type Vector } from '../../gnss/vector.ts';
import type { Antennas } from './antennas.ts';
import { orbitAxes } from './axes.ts';
import type { PreciseState } from './precise.ts';

/** The broadcast clock as precise products define theirs: ionosphere-free, without the relativistic term. */
function comparableClockS(ephemeris: Ephemeris, time: GpsTime, precise: PreciseState): number {
  const clockS = clockPolynomialS(ephemeris, time);
  if (ephemeris.message === 'glonass-fdma')
    return clockS + (2 * dot(precise.positionM, precise.velocityMPerS)) / SPEED_OF_LIGHT_M_PER_S ** 2;
  const { E5a = 0, E5b = 0, B1I = 0 } = ephemeris.groupDelayS;
  return ephemeris.message === 'galileo-inav' ? clockS - E5b + E5a : clockS - TGD1_FACTOR * B1I;
}

/** Its clock still holds the difference of the two time scales, and it has no SISRE: see `aligned`. */
export function rawError(
  ephemeris: Ephemeris,
  precise: PreciseState,
  time: GpsTime,
  antennas: Antennas,
  sunM: Vector,
): OrbitError {
  const { satellite } = ephemeris;
  const { positionM, velocityMPerS, clockS } = precise;
  const axes = orbitAxes(positionM, velocityMPerS);
  const offsetM = antennas.offsetM(satellite, time, axes, subtract(sunM, positionM));
  const errorM = subtract(
    satelliteState(ephemeris, time).positionM,
    offsetM ? add(positionM, offsetM) : positionM,
  );
  return {
    satellite,
    type: orbitTypeOf(ephemeris),
    hasOffset: offsetM !== null,
    radialM: dot(errorM, axes.radial),
    alongM: dot(errorM, axes.along),
    crossM: dot(errorM, axes.cross),
    distanceM: norm(errorM),
    clockM:
      clockS === null ? null : SPEED_OF_LIGHT_M_PER_S * (comparableClockS(ephemeris, time, precise) - clockS),
    sisreM: null,
  };
}
