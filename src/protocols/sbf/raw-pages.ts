import { prnOf, type System, systemOf } from '../../gnss/satellite.ts';
import { SUBFRAME_BYTES } from '../../navigation/beidou/bch.ts';
import { copyBits } from '../../navigation/bits.ts';
import {
  FNAV_PAGE_BITS,
  FNAV_PAGE_BYTES,
  INAV_PAGE_BYTES,
  INAV_PART_BITS,
} from '../../navigation/galileo/pages.ts';
import { STRING_BYTES } from '../../navigation/glonass/hamming.ts';
import { layout, spare } from '../../navigation/layout.ts';
import type { Page, PageKind } from '../../navigation/page.ts';
import type { Skipped } from '../events.ts';
import { u1, u4 } from '../little-endian.ts';
import { unpackCnav } from '../ubx/cnav-words.ts';
import { unpackLnav } from '../ubx/lnav-words.ts';
import { CHANNEL_BIAS, sbfSatellite } from './signals.ts';

const head = layout({
  svid: u1,
  passedCheck: u1,
  viterbiCount: spare(8),
  /** The signal's number in the low five bits. */
  source: u1,
  frequencyNumber: u1,
  trackingChannel: spare(8),
});

const word = u4();

/** The page fills its words from the top bit of the first. */
function packed(words: readonly number[], bits: number, bytes: number): Uint8Array {
  const page = new Uint8Array(bytes);
  const run = Uint8Array.from(words.flatMap((one) => [one >> 24, one >> 16, one >> 8, one]));
  copyBits(run, 0, page, 0, bits);
  return page;
}

/** The even part comes without its tail. */
const EVEN_BITS = 114;

function unpackInav(words: readonly number[]): Uint8Array {
  const page = packed(words, EVEN_BITS, INAV_PAGE_BYTES);
  copyBits(
    packed(words, EVEN_BITS + INAV_PART_BITS, INAV_PAGE_BYTES),
    EVEN_BITS,
    page,
    INAV_PART_BITS,
    INAV_PART_BITS,
  );
  return page;
}

export interface RawBlock {
  readonly kind: PageKind;
  readonly system: System;
  readonly signal?: Page['signal'];
  readonly words: number;
  unpack(words: readonly number[]): Uint8Array | undefined;
}

/** GPSRawCA, GPSRawL2C and GPSRawL5, whose words are those of u-blox, GALRawFNAV, GALRawINAV, GLORawCA and BDSRaw. */
export const RAW_BLOCKS: Readonly<Record<number, RawBlock>> = {
  4017: { kind: 'gps-lnav', system: 'G', words: 10, unpack: unpackLnav },
  4018: { kind: 'gps-cnav', system: 'G', signal: 'L2C', words: 10, unpack: unpackCnav },
  4019: { kind: 'gps-cnav', system: 'G', signal: 'L5', words: 10, unpack: unpackCnav },
  4022: {
    kind: 'galileo-fnav',
    system: 'E',
    words: 8,
    unpack: (words) => packed(words, FNAV_PAGE_BITS, FNAV_PAGE_BYTES),
  },
  4023: { kind: 'galileo-inav', system: 'E', words: 8, unpack: unpackInav },
  4026: { kind: 'glonass-fdma', system: 'R', words: 3, unpack: (words) => packed(words, 85, STRING_BYTES) },
  4047: { kind: 'beidou-d1', system: 'C', words: 10, unpack: (words) => packed(words, 300, SUBFRAME_BYTES) },
};

/** 22 is E5 tracked as a whole. Bit 5 marks a page that is half from each signal, and speaks for neither. */
const INAV_SIGNALS: Readonly<Record<number, Page['signal']>> = { 17: 'E1', 21: 'E5b', 22: 'E5b' };

const sendsD2 = (prn: number): boolean => prn <= 5 || prn >= 59;

export function readPage(block: RawBlock, bytes: Uint8Array): Page | Skipped | 'corrupt' {
  if (8 * bytes.length < head.bits + block.words * word.bits) return 'corrupt';
  const { svid, passedCheck, source, frequencyNumber } = head.read(bytes);
  const satellite = sbfSatellite(svid);
  const signal = block.kind === 'galileo-inav' ? INAV_SIGNALS[source & 63] : block.signal;
  if (!satellite || systemOf(satellite) !== block.system || (block.kind === 'galileo-inav' && !signal)) {
    return { type: 'skipped', reason: 'unsupported', kind: block.kind };
  }
  const kind = block.system === 'C' && sendsD2(prnOf(satellite)) ? 'beidou-d2' : block.kind;
  const bits = block.unpack(
    Array.from({ length: block.words }, (_, index) => word.read(bytes, head.bits + index * word.bits)),
  );
  if (!passedCheck || !bits) return { type: 'skipped', reason: 'corrupt', kind };
  const channel = block.system === 'R' ? frequencyNumber - CHANNEL_BIAS : undefined;
  return { kind, satellite, bits, signal, channel };
}
