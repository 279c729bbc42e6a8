import type { KeplerEphemeris } from '../../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { type GpsTime, nearestTime, WEEK_S } from '../../gnss/time.ts';
import { isPossibleOrbit } from '../vetting/orbits.ts';
import { header, subframe1, subframe2, subframe3 } from './subframes.ts';

/** The data set in subframes 1 to 3, without their parity. `sent` need only be right to a day or so. */
export function readEphemeris(
  satellite: Satellite,
  [first, second, third]: readonly [Uint8Array, Uint8Array, Uint8Array],
  sent: GpsTime,
): KeplerEphemeris | 'mixed' | 'impossible' {
  const { iodc, uraIndex, tocS, tgdS, af0S, af1SPerS, af2SPerS2 } = subframe1.read(first, header.bits);
  const { iode, toeS, ...shape } = subframe2.read(second, header.bits);
  const { iode: iodeAgain, ...orientation } = subframe3.read(third, header.bits);
  if (iode !== iodeAgain || iode !== (iodc & 0xff)) return 'mixed';
  const ephemeris: KeplerEphemeris = {
    message: 'gps-lnav',
    satellite,
    issue: iode,
    toe: nearestTime(toeS, sent),
    toc: nearestTime(tocS, sent),
    af0S,
    af1SPerS,
    af2SPerS2,
    groupDelayS: { L1: tgdS },
    uraIndex,
    ...shape,
    ...orientation,
  };
  return toeS < WEEK_S && tocS < WEEK_S && isPossibleOrbit(ephemeris) ? ephemeris : 'impossible';
}
