import { SIGNALS } from '../../gnss/signal.ts';
import { type GpsTime, later, secondOfWeek, weekOf } from '../../gnss/time.ts';
import type { GpsFlags } from '../../navigation/gps/health.ts';
import { addParity } from '../../navigation/gps/parity.ts';
import {
  FRAME_S,
  header,
  PAGES,
  PREAMBLE,
  SUBFRAME_DATA_BYTES,
  SUBFRAME_S,
  scheduledPageId,
  subframe1,
} from '../../navigation/gps/subframes.ts';
import { gamma } from '../../standards/services.ts';
import type { OnAir, SystemModel } from '../constellation.ts';
import { almanacSubframe } from './almanac-pages.ts';
import { DATA_SET_S, dataSet, type LnavSet } from './data-set.ts';

const SOUND: GpsFlags = { health: 0, uraIndex: 0, alert: false };

const FLAGS: Record<string, Partial<GpsFlags>> = {
  'bad-data': { health: 0b100000 },
  'signals-dead': { health: 0b00010 },
  'temporarily-out': { health: 0b11100 },
  'signals-weak': { health: 0b00001 },
  alert: { alert: true },
  ura: { uraIndex: 8 },
};

function subframeAt(start: GpsTime, { craft, fleet, setAt }: OnAir<LnavSet>): Uint8Array {
  const subframe = (start % FRAME_S) / SUBFRAME_S + 1;
  const flag = craft.flagAt(start);
  const { alert, ...health } = { ...SOUND, ...FLAGS[flag ?? ''] };
  const data =
    setAt(start).subframes[subframe - 1]?.slice() ??
    almanacSubframe(scheduledPageId(subframe, secondOfWeek(start)), fleet, start);
  if (subframe === 1) {
    subframe1.write(data, header.bits, {
      ...subframe1.read(data, header.bits),
      ...health,
      week: weekOf(start) % 1024,
    });
  }
  if (flag === 'default-data' && subframe <= 3) data.fill(0xaa, 0, SUBFRAME_DATA_BYTES);
  header.write(data, 0, {
    preamble: PREAMBLE,
    endS: secondOfWeek(later(start, SUBFRAME_S)),
    alert,
    antiSpoof: true,
    subframe,
  });
  return data;
}

const { L1, L2 } = SIGNALS;

export const tgdS = ({ ephemeris }: LnavSet): number => ephemeris.groupDelayS.L1 ?? 0;

/** LNAV on L1 C/A, and L2C, with the group delays of IS-GPS-200, 20.3.3.3.3.2. */
export const gpsModel: SystemModel<LnavSet> = {
  bands: [
    { signal: L1, code: '1C', weakerDb: 0, groupDelayS: tgdS },
    { signal: L2, code: '2L', weakerDb: 3, groupDelayS: (set) => gamma(L1, L2) * tgdS(set) },
  ],
  flags: [...Object.keys(FLAGS), 'default-data'],
  renewalS: DATA_SET_S,
  pageS: SUBFRAME_S,
  dataSetS: FRAME_S,
  almanacS: PAGES * FRAME_S,
  renewedAt: (time) => later(time, -(time % DATA_SET_S)),
  dataSet,
  pagesEndingAt(time, onAir) {
    if (time % SUBFRAME_S !== 0) return [];
    const bits = addParity(subframeAt(later(time, -SUBFRAME_S), onAir));
    return [{ kind: 'gps-lnav', satellite: onAir.craft.satellite, bits }];
  },
};
