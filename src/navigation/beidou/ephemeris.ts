import type { KeplerEphemeris } from '../../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { type GpsTime, WEEK_S } from '../../gnss/time.ts';
import { isPossibleOrbit } from '../vetting/orbits.ts';
import type { Format } from './format.ts';
import { nearestBeidouTime } from './time.ts';

/** The data set in the joined parts. `sent` need only be right to a day or so. */
export function readEphemeris(
  satellite: Satellite,
  format: Format,
  joined: Uint8Array,
  sent: GpsTime,
): KeplerEphemeris | 'mixed' | 'impossible' {
  const { tocS, toeS, tgd1S, tgd2S, ...elements } = format.dataSet.read(joined);
  if (tocS !== toeS) return 'mixed';
  const toe = nearestBeidouTime(toeS, sent);
  const ephemeris: KeplerEphemeris = {
    message: 'beidou-d',
    satellite,
    toe,
    toc: toe,
    groupDelayS: { B1I: tgd1S, B2I: tgd2S },
    ...elements,
  };
  return toeS < WEEK_S && isPossibleOrbit(ephemeris) ? ephemeris : 'impossible';
}
