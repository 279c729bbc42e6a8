import { layout, type MessageOf, spare } from '../../navigation/layout.ts';
import type { ReceiverStatus } from '../events.ts';
import { u1, u2 } from '../little-endian.ts';
import { ubxMessage } from './message.ts';

// The state of the radio: MON-RF from generation 9 on, with a block for each band, and MON-HW before.

const band = layout({
  blockId: u1,
  /** The jamming state is in the low two bits. */
  flags: u1,
  antennaStatus: u1,
  antennaPower: u1,
  selfTest: spare(64),
  noise: u2(),
  gainCount: u2(),
  jammingIndicator: u1,
  imbalance: spare(56),
});

const head = layout({ version: u1, count: u1, reserved: spare(16) });

export const monRf = ubxMessage(0x0a38, head, { block: band, count: ({ count }) => count });

/** A ZED-F9R's, as read off a capture: no flags, and the jamming indicator in their stead after the antenna. */
const shortBand = layout({
  blockId: u1,
  antennaStatus: u1,
  antennaPower: u1,
  jammingIndicator: u1,
  selfTest: spare(64),
  noise: u2(),
  gainCount: u2(),
  imbalance: spare(32),
});

const shortMonRf = ubxMessage(monRf.id, head, { block: shortBand, count: ({ count }) => count });

const hardware = {
  pins: spare(16 * 8),
  noise: u2(),
  gainCount: u2(),
  antennaStatus: u1,
  antennaPower: u1,
  /** The jamming state is in bits 2 and 3. */
  flags: u1,
  reservedAndUsedPins: spare(5 * 8),
};

const withPins = (count: number) =>
  ubxMessage(
    0x0a09,
    layout({ ...hardware, pinMap: spare(count * 8), jammingIndicator: u1, pinModes: spare(14 * 8) }),
  );

export const monHw = withPins(17);

/** u-blox 5 and 6 list more pins, which moves the jamming indicator. */
const olderMonHw = withPins(25);
const OLDER_BYTES = 68;

/** By their codes, which also rank them from best to worst. */
export const JAMMING = ['unknown', 'none', 'warning', 'critical'] as const;
const ANTENNA = ['unknown', 'unknown', 'ok', 'short', 'open'] as const;

const FULL_GAIN = 8_191;
const FULL_JAMMING = 255;

type Radio = Pick<MessageOf<typeof band>, 'flags' | 'antennaStatus' | 'gainCount' | 'jammingIndicator'>;

/** Interference turns the gain down, so the worst band has the least. */
function worstOf(radios: readonly Radio[]): ReceiverStatus {
  const gainCount = Math.min(...radios.map((radio) => radio.gainCount));
  return {
    type: 'receiver-status',
    jamming: JAMMING[Math.max(...radios.map((radio) => radio.flags & 0b11))] ?? 'unknown',
    jammingLevel: Math.max(...radios.map((radio) => radio.jammingIndicator)) / FULL_JAMMING,
    gain: gainCount <= FULL_GAIN ? gainCount / FULL_GAIN : null,
    antenna: ANTENNA[Math.max(...radios.map((radio) => radio.antennaStatus))] ?? 'unknown',
  };
}

export function readMonRf(payload: Uint8Array): ReceiverStatus[] | 'corrupt' {
  const bands =
    monRf.parse(payload)?.blocks ?? shortMonRf.parse(payload)?.blocks.map((one) => ({ ...one, flags: 0 }));
  if (!bands) return 'corrupt';
  return bands.length > 0 ? [worstOf(bands)] : [];
}

export function readMonHw(payload: Uint8Array): ReceiverStatus[] | 'corrupt' {
  const radio = (payload.length === OLDER_BYTES ? olderMonHw : monHw).parse(payload)?.head;
  return radio ? [worstOf([{ ...radio, flags: radio.flags >> 2 }])] : 'corrupt';
}
