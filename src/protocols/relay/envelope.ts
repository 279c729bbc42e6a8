import { Buffer } from 'node:buffer';
import type { GpsTime } from '../../gnss/time.ts';
import { crc24q } from '../../navigation/crc24q.ts';
import type { Relayable } from '../events.ts';
import type { Clues } from './clues.ts';

/** A correction source's bytes in base 64, with the date lent to them; or data sets that corrections may name. */
export type CorrectionEnvelope =
  | { readonly corrections: string; readonly source: number; readonly near?: GpsTime }
  | { readonly corrected: readonly Relayable[] };

/** What the monitor took from a second source: clues from here on, or data just before the epoch of this time. */
export type Envelope =
  | { readonly clues: Clues }
  | { readonly before: GpsTime; readonly data: readonly Relayable[] }
  | CorrectionEnvelope;

// In the raw archive an envelope is one line: the mark, JSON, and the CRC-24Q of that JSON in six hex digits.
const MARK = Buffer.from('\n#sismon-navigation-1 ');
const CRC_DIGITS = 6;

/** The data sets of every satellite, ten times over. */
const LONGEST_BYTES = 2 ** 21;

const crcOf = (json: Uint8Array): string => crc24q(json).toString(16).padStart(CRC_DIGITS, '0');

export function seal(envelope: Envelope): Uint8Array {
  const json = Buffer.from(JSON.stringify(envelope));
  return Buffer.concat([MARK, json, Buffer.from(`${crcOf(json)}\n`)]);
}

function opened(line: Buffer): Envelope | null {
  const json = line.subarray(0, -CRC_DIGITS);
  if (line.length <= CRC_DIGITS || line.toString('latin1', json.length) !== crcOf(json)) return null;
  try {
    return JSON.parse(json.toString()) as Envelope;
  } catch {
    return null;
  }
}

/** Parts an archive into the receiver's bytes and the envelopes among them. A damaged one stays as bytes. */
export class Unsealer {
  #held: Buffer = Buffer.alloc(0);

  push(chunk: Uint8Array): (Uint8Array | Envelope)[] {
    const bytes = Buffer.concat([this.#held, chunk]);
    const parts: (Uint8Array | Envelope)[] = [];
    let [used, kept] = [0, bytes.length - unfinishedMark(bytes)];
    for (let at = bytes.indexOf(MARK); at >= 0; at = bytes.indexOf(MARK, Math.max(used, at + 1))) {
      const end = bytes.indexOf('\n', at + MARK.length);
      if (end < 0 && bytes.length - at < LONGEST_BYTES) kept = at;
      const envelope = end < 0 ? null : opened(bytes.subarray(at + MARK.length, end));
      if (!envelope) continue;
      parts.push(bytes.subarray(used, at), envelope);
      used = end + 1;
    }
    this.#held = bytes.subarray(Math.max(used, kept));
    return [...parts, bytes.subarray(used, Math.max(used, kept))];
  }

  end(): Uint8Array {
    const held = this.#held;
    this.#held = Buffer.alloc(0);
    return held;
  }
}

/** How many of the last bytes may be the start of a mark. */
function unfinishedMark(bytes: Buffer): number {
  let count = Math.min(MARK.length - 1, bytes.length);
  while (count > 0 && !bytes.subarray(-count).equals(MARK.subarray(0, count))) count--;
  return count;
}
