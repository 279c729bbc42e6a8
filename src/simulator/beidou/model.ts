import { SIGNALS } from '../../gnss/signal.ts';
import { type GpsTime, HOUR_S, later } from '../../gnss/time.ts';
import { EXPANDED_TURNS, pageHeader } from '../../navigation/beidou/almanac-pages.ts';
import { addChecks, DATA_BYTES } from '../../navigation/beidou/bch.ts';
import { D1, D2, type Format } from '../../navigation/beidou/format.ts';
import type { BeidouFlags } from '../../navigation/beidou/health.ts';
import {
  DATA_SET_S,
  d2PageNumber,
  header,
  PREAMBLE,
  status,
  WEEK_PERIOD,
} from '../../navigation/beidou/subframes.ts';
import { beidouSecond } from '../../navigation/beidou/time.ts';
import { copyBits } from '../../navigation/bits.ts';
import type { Page } from '../../navigation/page.ts';
import type { OnAir, SystemModel } from '../constellation.ts';
import { sharedPage, weekModulo } from './almanac-pages.ts';
import { type BeidouSet, dataSet } from './data-set.ts';

const SOUND: BeidouFlags = { satH1: false, uraIndex: 0 };

const FLAGS: Record<string, Partial<BeidouFlags>> = { sath1: { satH1: true }, ura: { uraIndex: 15 } };

/** How long a frame lasts, and how many there are before the shared pages repeat. */
const CYCLES = {
  'beidou-d1': { frameS: 30, pages: 24 },
  'beidou-d2': { frameS: 3, pages: 120 },
} as const;

function part(index: number, start: GpsTime, { craft, setAt }: OnAir<BeidouSet>): Uint8Array {
  const { format, joined } = setAt(start);
  const data = new Uint8Array(DATA_BYTES);
  copyBits(joined, index * format.partBits, data, format.partAt, format.partBits);
  if (format === D2) d2PageNumber.write(data, header.bits, index + 1);
  if (index === 0) {
    const flags = { ...SOUND, ...FLAGS[craft.flagAt(start) ?? ''] };
    status.write(data, format.partAt, { ...flags, week: weekModulo(start, WEEK_PERIOD) });
  }
  return data;
}

function shared(format: Format, subframe: number, start: GpsTime, { fleet }: OnAir<BeidouSet>): Uint8Array {
  const { frameS, pages } = CYCLES[format.kind];
  const frame = Math.floor(beidouSecond(start) / frameS);
  const page = (frame % pages) + 1;
  const turn = (Math.floor(frame / pages) % EXPANDED_TURNS) + 1;
  const data = sharedPage(format.topicOf(subframe, page), turn, fleet, start);
  pageHeader.write(data, header.bits, { page });
  return data;
}

/** D2's subframes last 0.6 s. Those of the regional augmentation, 2 to 4, are not sent. */
function subframeEndingAt(format: Format, second: number): { subframe: number; agoS: number } | undefined {
  const intoS = second % format.partS;
  if (format === D1) {
    return intoS === 0
      ? { subframe: (second % DATA_SET_S || DATA_SET_S) / D1.partS, agoS: D1.partS }
      : undefined;
  }
  if (intoS === 1) return { subframe: 1, agoS: 1 };
  return intoS === 0 ? { subframe: 5, agoS: D2.partS } : undefined;
}

function pagesEndingAt(time: GpsTime, onAir: OnAir<BeidouSet>): Page[] {
  const { format } = onAir.setAt(time);
  const due = subframeEndingAt(format, beidouSecond(time));
  if (!due) return [];
  const { subframe, agoS } = due;
  const start = later(time, -agoS);
  const startS = beidouSecond(start);
  const data =
    subframe <= 3
      ? part((startS % DATA_SET_S) / format.partS, start, onAir)
      : shared(format, subframe, start, onAir);
  header.write(data, 0, { preamble: PREAMBLE, subframe, startS });
  return [{ kind: format.kind, satellite: onAir.craft.satellite, bits: addChecks(data) }];
}

const tgdS =
  (name: 'B1I' | 'B2I') =>
  ({ ephemeris }: BeidouSet): number =>
    ephemeris.groupDelayS[name] ?? 0;

/** D1 and D2 on B1I. Their clock is that of B3I; TGD1 belongs to B1I, and TGD2 to B2I. */
export const beidouModel: SystemModel<BeidouSet> = {
  bands: [
    { signal: SIGNALS.B1I, code: '2I', weakerDb: 0, groupDelayS: tgdS('B1I') },
    { signal: SIGNALS.B3I, code: '6I', weakerDb: 0, groupDelayS: () => 0 },
    { signal: SIGNALS.B2I, code: '7I', weakerDb: 0, groupDelayS: tgdS('B2I') },
  ],
  flags: Object.keys(FLAGS),
  renewalS: HOUR_S,
  pageS: D1.partS,
  dataSetS: DATA_SET_S,
  almanacS: EXPANDED_TURNS * CYCLES['beidou-d1'].pages * CYCLES['beidou-d1'].frameS,
  renewedAt: (time) => later(time, -(beidouSecond(time) % HOUR_S)),
  dataSet,
  pagesEndingAt,
};
