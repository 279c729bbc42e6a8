import { prnOf } from '../../gnss/satellite.ts';
import type { SignalName } from '../../gnss/signal.ts';
import { PREAMBLE } from '../../navigation/gps/subframes.ts';
import { layout, spare } from '../../navigation/layout.ts';
import type { Page, PageKind } from '../../navigation/page.ts';
import type { Skipped } from '../events.ts';
import { u1, u4 } from '../little-endian.ts';
import { packBeidou, unpackBeidou } from './beidou-words.ts';
import { packCnav, unpackCnav } from './cnav-words.ts';
import { packFnav, packInav, unpackFnav, unpackInav } from './galileo-words.ts';
import { packGlonass, unpackGlonass } from './glonass-words.ts';
import { packLnav, unpackLnav } from './lnav-words.ts';
import { ubxMessage } from './message.ts';
import { CHANNEL_BIAS, GNSS_IDS, ubxSatellite } from './signals.ts';

export const rxmSfrbx = ubxMessage(
  0x0213,
  layout({
    gnssId: u1,
    svId: u1,
    /** Reserved, and zero, in old firmware. */
    sigId: u1,
    freqId: u1,
    count: u1,
    trackingChannel: spare(8),
    version: u1,
    reserved: spare(8),
  }),
  { block: u4(), count: ({ count }) => count },
);

type Row = {
  readonly gnssId: number;
  /** All of them where left out. */
  readonly sigIds?: readonly number[];
  readonly recognises?: (words: readonly number[], prn: number) => boolean;
} & (
  | { readonly kind: string }
  | {
      readonly kind: PageKind;
      readonly signal?: SignalName;
      /** The bits as broadcast, or undefined for the wrong number of words. */
      unpack(words: readonly number[]): Uint8Array | undefined;
      pack(bits: Uint8Array): number[];
    }
);

const { G, E, R, C } = GNSS_IDS;

const CNAV = { gnssId: G, kind: 'gps-cnav', unpack: unpackCnav, pack: packCnav } as const;

/** The first row that fits names the message. Those that can be unpacked are decoded. */
const ROWS: readonly Row[] = [
  { ...CNAV, sigIds: [4, 3], signal: 'L2C' },
  { ...CNAV, sigIds: [6, 7], signal: 'L5' },
  // Without a sigId, CNAV shows by its preamble, which stands two bits higher than that of LNAV.
  { ...CNAV, sigIds: [0], recognises: ([first = 0]) => first >>> 24 === PREAMBLE },
  { gnssId: G, sigIds: [0], kind: 'gps-lnav', unpack: unpackLnav, pack: packLnav },
  { gnssId: E, sigIds: [1], kind: 'galileo-inav', signal: 'E1', unpack: unpackInav, pack: packInav },
  { gnssId: E, sigIds: [5, 6], kind: 'galileo-inav', signal: 'E5b', unpack: unpackInav, pack: packInav },
  { gnssId: E, sigIds: [0], kind: 'galileo-inav', unpack: unpackInav, pack: packInav },
  { gnssId: E, sigIds: [3, 4], kind: 'galileo-fnav', unpack: unpackFnav, pack: packFnav },
  { gnssId: E, sigIds: [8, 9, 10], kind: 'galileo-e6' },
  { gnssId: R, sigIds: [0, 2], kind: 'glonass-fdma', unpack: unpackGlonass, pack: packGlonass },
  // Without a sigId, only the PRN tells D2 from D1.
  { gnssId: C, sigIds: [1, 3, 10], kind: 'beidou-d2', unpack: unpackBeidou, pack: packBeidou },
  {
    gnssId: C,
    sigIds: [0, 2, 4],
    kind: 'beidou-d2',
    recognises: (_, prn) => prn <= 5 || prn >= 59,
    unpack: unpackBeidou,
    pack: packBeidou,
  },
  { gnssId: C, sigIds: [0, 2, 4], kind: 'beidou-d1', unpack: unpackBeidou, pack: packBeidou },
  { gnssId: C, sigIds: [5, 6, 7, 8], kind: 'beidou-cnav' },
  { gnssId: 1, kind: 'sbas' },
  { gnssId: 5, kind: 'qzss' },
  { gnssId: 7, kind: 'navic' },
];

export function readPage(payload: Uint8Array): Page | Skipped | 'corrupt' {
  const message = rxmSfrbx.parse(payload);
  if (!message) return 'corrupt';
  const { gnssId, svId, sigId, freqId } = message.head;
  const words = message.blocks;
  const row = ROWS.find(
    (row) =>
      row.gnssId === gnssId &&
      (row.sigIds?.includes(sigId) ?? true) &&
      (row.recognises?.(words, svId) ?? true),
  );
  const satellite = ubxSatellite(gnssId, svId);
  if (!row || !('unpack' in row) || !satellite) {
    return { type: 'skipped', reason: 'unsupported', kind: row?.kind ?? 'unknown-signal' };
  }
  const bits = row.unpack(words);
  if (!bits) return { type: 'skipped', reason: 'corrupt', kind: row.kind };
  const channel = gnssId === R ? freqId - CHANNEL_BIAS : undefined;
  return { kind: row.kind, satellite, bits, signal: row.signal, channel };
}

export function writePage({ kind, satellite, bits, signal, channel }: Page): Uint8Array {
  const row = ROWS.find(
    (row) => row.kind === kind && (!signal || !('signal' in row) || row.signal === signal),
  );
  if (!row || !('pack' in row)) throw new RangeError(`RXM-SFRBX cannot carry ${kind}`);
  const words = row.pack(bits);
  const head = {
    gnssId: row.gnssId,
    svId: prnOf(satellite),
    sigId: row.sigIds?.[0] ?? 0,
    freqId: channel === undefined ? 0 : channel + CHANNEL_BIAS,
    count: words.length,
    version: 2,
  };
  return rxmSfrbx.serialise(head, words);
}
