import { SATELLITES } from '../../gnss/satellite.ts';
import { SIGNALS } from '../../gnss/signal.ts';
import { type GpsTime, later } from '../../gnss/time.ts';
import type { GalileoFlags } from '../../navigation/galileo/health.ts';
import { SUBFRAME_S } from '../../navigation/galileo/inav-words.ts';
import { DUMMY_TYPE, inavPage, TYPE_BITS } from '../../navigation/galileo/pages.ts';
import { ENTRIES_IN_GROUP } from '../../navigation/galileo/parameters.ts';
import { gamma } from '../../standards/services.ts';
import type { OnAir, SystemModel } from '../constellation.ts';
import { DATA_SET_S, dataSet, type InavSet } from './data-set.ts';
import { fleetPage } from './fleet-pages.ts';
import { SOUND, statusWord } from './status-word.ts';

const PAGE_S = 2;

/** Two subframes on E1-B, from second 1 (OS SIS ICD, 4.3.3). Spare words stand in for types 16 to 20. */
const SEQUENCE = [
  ...[2, 4, 6, 7, 8, 0, 0, 0, 0, 0, 1, 3, 5, 0, 0],
  ...[2, 4, 6, 9, 10, 0, 0, 0, 0, 0, 1, 3, 5, 0, 0],
];
const SEQUENCE_S = SEQUENCE.length * PAGE_S;

const FLAGS: Record<string, GalileoFlags> = {
  'out-of-service': { ...SOUND, shs: 1 },
  'extended-operations': { ...SOUND, shs: 2 },
  'in-test': { ...SOUND, shs: 3 },
  dvs: { ...SOUND, dvs: true },
};

const DUMMY_PAGE = inavPage(Uint8Array.of(DUMMY_TYPE << (8 - TYPE_BITS)));

function pageAt(start: GpsTime, { craft, fleet, setAt }: OnAir<InavSet>): Uint8Array {
  const flag = craft.flagAt(start);
  if (flag === 'dummy-words') return DUMMY_PAGE;
  const type = SEQUENCE[Math.floor((start % SEQUENCE_S) / PAGE_S)] ?? 0;
  if (type === 0 || type > 5) return fleetPage(type, fleet, start);
  const { pages, napaPage, ephemeris } = setAt(start);
  if (type === 3 && flag === 'napa') return napaPage;
  return pages[type - 1] ?? inavPage(statusWord(ephemeris.groupDelayS, FLAGS[flag ?? ''] ?? SOUND, start));
}

const { E1, E5a, E5b } = SIGNALS;

/** I/NAV's clock is that of the pair E1 and E5b, so their BGD is the delay of E1 (OS SIS ICD, 5.1.5). */
const e1DelayS = ({ ephemeris }: InavSet): number => ephemeris.groupDelayS.E5b ?? 0;

const e5DelayS =
  (name: 'E5a' | 'E5b') =>
  (set: InavSet): number =>
    e1DelayS(set) + (gamma(E1, SIGNALS[name]) - 1) * (set.ephemeris.groupDelayS[name] ?? 0);

/** I/NAV on E1-B, and the pilots of E5b and E5a. */
export const galileoModel: SystemModel<InavSet> = {
  bands: [
    { signal: E1, code: '1C', weakerDb: 0, groupDelayS: e1DelayS },
    { signal: E5b, code: '7Q', weakerDb: 0, groupDelayS: e5DelayS('E5b') },
    { signal: E5a, code: '5Q', weakerDb: 0, groupDelayS: e5DelayS('E5a') },
  ],
  flags: [...Object.keys(FLAGS), 'napa', 'dummy-words'],
  renewalS: DATA_SET_S,
  pageS: PAGE_S,
  dataSetS: SUBFRAME_S,
  almanacS: (SATELLITES.E.length / ENTRIES_IN_GROUP) * SEQUENCE_S,
  renewedAt: (time) => later(time, -(time % DATA_SET_S)),
  dataSet,
  pagesEndingAt(time, onAir) {
    // On E1-B a page starts and ends on an odd second.
    if (time % PAGE_S === 0) return [];
    const bits = pageAt(later(time, -PAGE_S), onAir);
    return [{ kind: 'galileo-inav', satellite: onAir.craft.satellite, signal: 'E1', bits }];
  },
};
