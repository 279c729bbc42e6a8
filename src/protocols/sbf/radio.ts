import { layout, spare } from '../../navigation/layout.ts';
import type { ReceiverStatus } from '../events.ts';
import { u1, u4 } from '../little-endian.ts';
import { parse } from './block.ts';

export const RECEIVER_STATUS = 4014;
export const RF_STATUS = 4092;

const receiverStatus = layout({ loadAndUpTime: spare(48), state: u4(), errors: u4() });
const ANTENNA_DRAWS_CURRENT = 1 << 1;
const ANTENNA_OVERCURRENT = 1 << 5;

const rfStatus = layout({ count: u1, bandBytes: u1, flags: u1, reserved: spare(24) });

/** The signals "may not be authentic", or a message failed its authentication. Neither is called certain. */
const SPOOFING_FLAGS = 0b11;

/** `info` has the antenna in its top two bits, and what was done about the interference in its low four. */
const band = layout({ frequencyAndWidth: spare(48), info: u1 });
const UNMITIGATED_ON_MAIN_ANTENNA = 8;

/** Joins the antenna's state from ReceiverStatus with the interference from RFStatus. */
export class RadioReader {
  #status: ReceiverStatus = {
    type: 'receiver-status',
    jamming: 'unknown',
    jammingLevel: null,
    gain: null,
    antenna: 'unknown',
  };

  /** A passive antenna draws no current, and neither does one behind a splitter: none is called open. */
  readAntenna(bytes: Uint8Array): ReceiverStatus[] | 'corrupt' {
    const block = parse(receiverStatus, bytes);
    if (!block) return 'corrupt';
    const unharmed = block.state & ANTENNA_DRAWS_CURRENT ? 'ok' : 'unknown';
    this.#status = { ...this.#status, antenna: block.errors & ANTENNA_OVERCURRENT ? 'short' : unharmed };
    return [this.#status];
  }

  /** A band that the receiver has notched out or cancelled is no jamming: many sites always have one. */
  readInterference(bytes: Uint8Array): ReceiverStatus[] | 'corrupt' {
    const block = parse(rfStatus, bytes);
    if (!block) return 'corrupt';
    let isJammed = false;
    for (let index = 0; index < block.count; index++) {
      const one = parse(band, bytes, rfStatus.bits / 8 + index * block.bandBytes);
      if (!one) return 'corrupt';
      isJammed ||= (one.info & 0b11001111) === UNMITIGATED_ON_MAIN_ANTENNA;
    }
    const spoofing = block.flags & SPOOFING_FLAGS ? 'indicated' : 'none';
    this.#status = { ...this.#status, jamming: isJammed ? 'warning' : 'none', spoofing };
    return [this.#status];
  }
}
