import { type Framer, NO_FRAME, type Protocol } from './framer.ts';
import { nmeaFramer } from './nmea/frame.ts';
import { rtcm3Framer } from './rtcm3/frame.ts';
import { sbfFramer } from './sbf/frame.ts';
import { ubxFramer } from './ubx/frame.ts';

export type Frame =
  | { readonly protocol: Protocol; readonly bytes: Uint8Array }
  | { readonly protocol: 'discarded'; readonly count: number };

const FRAMERS: readonly Framer[] = [ubxFramer, nmeaFramer, rtcm3Framer, sbfFramer];

const STARTS_FRAME = Uint8Array.from({ length: 256 }, (_, byte) =>
  FRAMERS.some(({ firstByte }) => firstByte === byte) ? 1 : 0,
);

/** Garbage is reported in pieces of this size, so that a link with nothing else on it is still noticed. */
const GARBAGE_REPORT_BYTES = 256;

function nextStart(bytes: Uint8Array, from: number, limit: number): number {
  let at = from;
  while (at < limit && STARTS_FRAME[bytes[at] as number] === 0) at++;
  return at;
}

/**
 * Cuts a mixed stream into frames. Every byte that could start a frame is followed up, even inside another,
 * and the sound frame that ends first wins. So a false header holds nothing back, whatever length it claims,
 * and the cuts between chunks make no difference.
 */
export class Demultiplexer {
  /** From the oldest open start onwards, so no longer than the longest frame between calls. */
  #bytes: Uint8Array = new Uint8Array(0);
  /** Where frames may have started whose ends are still to come. */
  #open: number[] = [];
  #scanned = 0;
  #garbageBytes = 0;

  /** How many of the last bytes may yet become a frame. */
  get unfinishedBytes(): number {
    return this.#bytes.length;
  }

  push(chunk: Uint8Array): Frame[] {
    const bytes = new Uint8Array(this.#bytes.length + chunk.length);
    bytes.set(this.#bytes);
    bytes.set(chunk, this.#bytes.length);
    this.#bytes = bytes;

    const frames: Frame[] = [];
    let used = 0;
    for (let found = this.#find(); found; found = this.#find()) {
      this.#discard(found.start - used, 1, frames);
      frames.push({ protocol: found.protocol, bytes: bytes.subarray(found.start, found.end) });
      used = found.end;
    }
    const kept = this.#open[0] ?? bytes.length;
    this.#discard(kept - used, GARBAGE_REPORT_BYTES, frames);
    this.#keepFrom(kept);
    return frames;
  }

  /** Gives up on an unfinished frame. The stream may start again afterwards. */
  end(): Frame[] {
    const frames: Frame[] = [];
    this.#discard(this.#bytes.length, 1, frames);
    this.#open = [];
    this.#keepFrom(this.#bytes.length);
    return frames;
  }

  #find(): { protocol: Protocol; start: number; end: number } | undefined {
    const bytes = this.#bytes;
    const waiting = this.#open;
    const open: number[] = [];
    let found: { protocol: Protocol; start: number; end: number } | undefined;
    let limit = bytes.length;
    for (let index = 0; ; index++) {
      const start =
        index < waiting.length ? (waiting[index] as number) : nextStart(bytes, this.#scanned, limit);
      if (start >= limit) break;
      this.#scanned = Math.max(this.#scanned, start + 1);
      for (const framer of FRAMERS) {
        const length = framer.firstByte === bytes[start] ? framer.measure(bytes, start) : NO_FRAME;
        if (length === NO_FRAME) continue;
        const end = start + length;
        if (end > limit) {
          // NMEA and SBF share their first byte, and both may be waiting for more.
          if (open.at(-1) !== start) open.push(start);
        } else if (end !== found?.end && framer.check(bytes, start, end)) {
          found = { protocol: framer.protocol, start, end };
          limit = end;
        }
      }
    }
    this.#open = found ? [] : open;
    this.#scanned = limit;
    return found;
  }

  /** Counts garbage, and reports it for as long as `leastBytes` are unreported. */
  #discard(count: number, leastBytes: number, frames: Frame[]): void {
    this.#garbageBytes += count;
    while (this.#garbageBytes >= leastBytes) {
      const piece = Math.min(this.#garbageBytes, GARBAGE_REPORT_BYTES);
      frames.push({ protocol: 'discarded', count: piece });
      this.#garbageBytes -= piece;
    }
  }

  #keepFrom(start: number): void {
    this.#bytes = this.#bytes.slice(start);
    this.#open = this.#open.map((at) => at - start);
    this.#scanned = this.#bytes.length;
  }
}
