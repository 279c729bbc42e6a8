import { type KeplerEphemeris, keplerEphemeris } from '../../gnss/orbits/ephemeris.ts';
import { merged } from '../../gnss/records.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { type GpsTime, nearestTime, WEEK_S } from '../../gnss/time.ts';
import type { MessageOf } from '../layout.ts';
import { isPossibleOrbit } from '../vetting/orbits.ts';
import { page1, page2, page3, page4 } from './fnav-pages.ts';
import { word1, word2, word3, word4, word5 } from './inav-words.ts';
import type { clockCorrection } from './parameters.ts';

type Reading = KeplerEphemeris | 'mixed' | 'impossible';

/** Which words make a data set, and how to read them. `sent` need only be right to a day or so. */
export interface BatchFormat {
  readonly types: readonly number[];
  read(satellite: Satellite, dataOf: (type: number) => Uint8Array, sent: GpsTime): Reading;
}

/** IODnav does not count up: equal or not is all that it tells (OS SIS OSD, 3.1). */
const isOneBatch = (...words: readonly { issue: number }[]): boolean =>
  words.every(({ issue }) => issue === words[0]?.issue);

type Elements = Omit<Parameters<typeof keplerEphemeris>[1], keyof Clock>;
type Clock = MessageOf<typeof clockCorrection>;

function dated(
  { message, satellite, groupDelayS }: Pick<KeplerEphemeris, 'message' | 'satellite' | 'groupDelayS'>,
  fields: Elements & Clock & { readonly toeS: number },
  sent: GpsTime,
): Reading {
  const { toeS, tocS } = fields;
  const [toe, toc] = [nearestTime(toeS, sent), nearestTime(tocS, sent)];
  const ephemeris = keplerEphemeris({ message, satellite, toe, toc, groupDelayS }, fields);
  return toeS < WEEK_S && tocS < WEEK_S && isPossibleOrbit(ephemeris) ? ephemeris : 'impossible';
}

/** Word 5 has no IODnav, but holds the group delays. */
export const INAV_BATCH: BatchFormat = {
  types: [1, 2, 3, 4, 5],
  read(satellite, dataOf, sent) {
    const first = word1.read(dataOf(1));
    const second = word2.read(dataOf(2));
    const third = word3.read(dataOf(3));
    const fourth = word4.read(dataOf(4));
    if (!isOneBatch(first, second, third, fourth)) return 'mixed';
    const { e5aDelayS, e5bDelayS } = word5.read(dataOf(5));
    const groupDelayS = { E5a: e5aDelayS, E5b: e5bDelayS };
    const fields = Object.assign(merged(first, second), third, fourth, fourth.clock);
    return dated({ message: 'galileo-inav', satellite, groupDelayS }, fields, sent);
  },
};

export const FNAV_BATCH: BatchFormat = {
  types: [1, 2, 3, 4],
  read(satellite, dataOf, sent) {
    const first = page1.read(dataOf(1));
    const second = page2.read(dataOf(2));
    const third = page3.read(dataOf(3));
    const fourth = page4.read(dataOf(4));
    if (!isOneBatch(first, second, third, fourth)) return 'mixed';
    const fields = Object.assign(merged(second, third), fourth, first.clock);
    return dated({ message: 'galileo-fnav', satellite, groupDelayS: { E5a: first.e5aDelayS } }, fields, sent);
  },
};
