import { SEMICIRCLE } from '../../../gnss/constants.ts';
import { copyBits, readBits, writeBits } from '../../bits.ts';
import { crc24q } from '../../crc24q.ts';
import { angle, type Field, flag, signed, unsigned } from '../../fields.ts';
import { layout, type MessageOf, spare } from '../../layout.ts';

// IS-GPS-200N, appendix III. L5 carries the same messages twice as fast (IS-GPS-705J, appendix II).

export const MESSAGE_BITS = 300;
export const MESSAGE_BYTES = 38;
const CRC_BITS = 24;
const DATA_BITS = MESSAGE_BITS - CRC_BITS;

export type CnavSignal = 'L2C' | 'L5';

export const MESSAGE_S: Record<CnavSignal, number> = { L2C: 12, L5: 6 };

export const TYPES = { default: 0, orbit: 10, orientation: 11, delays: 30 } as const;

export const hasClock = (type: number): boolean => type >= 30 && type <= 37;

/** The unit of toe, toc and top. */
export const EPOCH_S = 300;

/** Table 30-I gives the axis and the node's rate as differences from these. */
export const AXIS_REFERENCE_M = 26_559_710;
export const NODE_RATE_REFERENCE_RAD_PER_S = -2.6e-9 * SEMICIRCLE;

const DELAY_UNIT_S = 2 ** -35;

/** The bits 1000000000000, which mean that a group delay is not available. No real one is a fifth of this. */
export const NO_DELAY_S = -4_096 * DELAY_UNIT_S;

const delayUnits = signed(13, DELAY_UNIT_S);

const delay: Field<number | null> = {
  bits: delayUnits.bits,
  read(bytes, at) {
    const delayS = delayUnits.read(bytes, at);
    return delayS === NO_DELAY_S ? null : delayS;
  },
  write: (bytes, at, value) => delayUnits.write(bytes, at, value ?? NO_DELAY_S),
};

/** 30.3.3. `endS` is the second of the week at which the next message starts. */
export const header = layout({
  preamble: unsigned(8),
  prn: unsigned(6),
  type: unsigned(6),
  endS: unsigned(17, 6),
  alert: flag,
});

/** Figure 30-1. */
export const message10 = layout({
  week: unsigned(13),
  /** L1, L2 and L5, from the top bit down. */
  health: unsigned(3),
  topS: unsigned(11, EPOCH_S),
  uraEdIndex: signed(5),
  toeS: unsigned(11, EPOCH_S),
  axisDifferenceM: signed(26, 2 ** -9),
  axisRateMPerS: signed(25, 2 ** -21),
  deltaNRadPerS: signed(17, 2 ** -44 * SEMICIRCLE),
  deltaNRateRadPerS2: signed(23, 2 ** -57 * SEMICIRCLE),
  meanAnomalyRad: angle(33, SEMICIRCLE),
  eccentricity: unsigned(33, 2 ** -34),
  perigeeRad: angle(33, SEMICIRCLE),
  integrityStatus: spare(1),
  l2cPhasing: spare(1),
});

/** Figure 30-2. */
export const message11 = layout({
  toeS: unsigned(11, EPOCH_S),
  nodeRad: angle(33, SEMICIRCLE),
  inclinationRad: angle(33, SEMICIRCLE),
  nodeRateDifferenceRadPerS: signed(17, 2 ** -44 * SEMICIRCLE),
  inclinationRateRadPerS: signed(15, 2 ** -44 * SEMICIRCLE),
  cisRad: signed(16, 2 ** -30),
  cicRad: signed(16, 2 ** -30),
  crsM: signed(24, 2 ** -8),
  crcM: signed(24, 2 ** -8),
  cusRad: signed(21, 2 ** -30),
  cucRad: signed(21, 2 ** -30),
});

/** How messages 30 to 37 all begin (table 30-III). */
export const clockTerms = layout({
  topS: unsigned(11, EPOCH_S),
  uraNed0Index: signed(5),
  uraNed1Index: unsigned(3),
  uraNed2Index: unsigned(3),
  tocS: unsigned(11, EPOCH_S),
  af0S: signed(26, 2 ** -35),
  af1SPerS: signed(20, 2 ** -48),
  af2SPerS2: signed(10, 2 ** -60),
});

/** What follows the clock in message 30 (table 30-IV). Its ionosphere model is that of LNAV, and is not read. */
export const delayTerms = layout({ tgdS: delay, l1ca: delay, l2c: delay, l5i5: delay, l5q5: delay });

export const DELAYS_AT = header.bits + clockTerms.bits;

export type Message10 = MessageOf<typeof message10>;
export type Message11 = MessageOf<typeof message11>;
export type ClockTerms = MessageOf<typeof clockTerms>;
export type DelayTerms = MessageOf<typeof delayTerms>;

/** Zeros in front fill the first byte, and leave the CRC as it is (30.3.5.1). */
function crcOf(bits: Uint8Array): number {
  const aligned = new Uint8Array(Math.ceil(DATA_BITS / 8));
  copyBits(bits, 0, aligned, 8 * aligned.length - DATA_BITS, DATA_BITS);
  return crc24q(aligned);
}

export const passesCrc = (bits: Uint8Array): boolean => crcOf(bits) === readBits(bits, DATA_BITS, CRC_BITS);

export function withCrc(data: Uint8Array): Uint8Array {
  const bits = new Uint8Array(MESSAGE_BYTES);
  copyBits(data, 0, bits, 0, DATA_BITS);
  writeBits(bits, DATA_BITS, CRC_BITS, crcOf(bits));
  return bits;
}

/** All zeros or all ones after the header, which is an alarm (6.4.6.2.2). */
export function isBlank(bits: Uint8Array): boolean {
  const first = readBits(bits, header.bits, 1);
  for (let at = header.bits; at < DATA_BITS; at++) if (readBits(bits, at, 1) !== first) return false;
  return true;
}
