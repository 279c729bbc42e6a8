import type { KeplerEphemeris } from '../../gnss/orbits/ephemeris.ts';
import { isGeostationary } from '../../gnss/orbits/kepler.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { readEphemeris } from '../../navigation/beidou/ephemeris.ts';
import { D1, D2, type Format } from '../../navigation/beidou/format.ts';
import { klobuchar } from '../../navigation/beidou/subframes.ts';
import { beidouSecond } from '../../navigation/beidou/time.ts';
import type { Spacecraft } from '../constellation.ts';
import { BROADCAST_IONOSPHERE } from '../ionosphere.ts';
import { inGeoFrame } from './geo-frame.ts';

export interface BeidouSet {
  readonly format: Format;
  /** The parts, joined, with the status left blank. */
  readonly joined: Uint8Array;
  readonly ephemeris: KeplerEphemeris;
}

const { alpha, beta } = BROADCAST_IONOSPHERE;

/** BeiDou's model treats north and south alike, so the even terms of GPS's are the nearest it comes. */
const KLOBUCHAR = {
  ...{ alpha0: alpha[0], alpha1: 0, alpha2: alpha[2], alpha3: 0 },
  ...{ beta0: beta[0], beta1: 0, beta2: beta[2], beta3: 0 },
};

/** A set goes on the air at its own toe. */
export function dataSet(craft: Spacecraft, toe: GpsTime): BeidouSet {
  const orbit = craft.orbitAt(toe);
  const format = isGeostationary(orbit) ? D2 : D1;
  const joined = format.dataSet.encode({
    ...(format === D2 ? inGeoFrame(orbit) : orbit),
    // AODE is an age, and 1 is under two hours.
    issue: 1,
    toeS: beidouSecond(toe),
    tocS: beidouSecond(toe),
    tgd1S: craft.groupDelayS,
    // B2I lies nearer to B3I than B1I does, and is delayed less against it.
    tgd2S: craft.groupDelayS / 3,
    af0S: craft.clockS.at(toe),
    af1SPerS: craft.clockS.ratePerS(toe),
    af2SPerS2: 0,
  });
  klobuchar.write(joined, format.klobuchar.part * format.partBits + format.klobuchar.at, KLOBUCHAR);
  const ephemeris = readEphemeris(craft.satellite, format, joined, toe);
  if (typeof ephemeris === 'string') {
    throw new RangeError(`The data set of ${craft.satellite} is ${ephemeris}`);
  }
  return { format, joined, ephemeris };
}
