import type { GpsTime } from '../../gnss/time.ts';
import { FACTORY_BAUD, garble } from '../device/device.ts';
import { Random } from '../random.ts';
import { activeAt, sumAt, type Timed, type Timeline } from './fault.ts';

const HOST_BAUD = 115_200;

/** A UART overruns in runs, not byte by byte. */
const LOST_RUN_BYTES = 16;

/** What goes wrong between the receiver and the host. */
export class LinkFaults {
  readonly #timeline: Timeline;
  readonly #random: Random;

  constructor(timeline: Timeline, seed: number) {
    this.#timeline = timeline;
    this.#random = new Random(seed, 'link');
  }

  restartAt(time: GpsTime): Timed | undefined {
    return activeAt(this.#timeline.of('restart'), time);
  }

  /** What a host that stays at its own speed hears while the receiver restarts at another. */
  duringRestart(bytes: Uint8Array, time: GpsTime): Uint8Array {
    const restart = this.restartAt(time);
    return restart ? garble(bytes.subarray(0, 100), restart.baud ?? FACTORY_BAUD, HOST_BAUD) : bytes;
  }

  damage(bytes: Uint8Array, time: GpsTime): Uint8Array {
    if (activeAt(this.#timeline.of('link-silence'), time)) return new Uint8Array(0);
    const shareOf = (kind: 'bit-errors' | 'lost-bytes'): number =>
      sumAt(this.#timeline.of(kind), time, ({ share }) => share);
    const [flipped, lost] = [shareOf('bit-errors'), shareOf('lost-bytes')];
    if (flipped + lost === 0) return bytes;
    const chance = (): number => this.#random.between(0, 1);
    const kept: number[] = [];
    for (let at = 0; at < bytes.length; at += LOST_RUN_BYTES) {
      if (chance() < lost) continue;
      for (const byte of bytes.subarray(at, at + LOST_RUN_BYTES)) {
        kept.push(chance() < 8 * flipped ? byte ^ (1 << Math.floor(8 * chance())) : byte);
      }
    }
    return Uint8Array.from(kept);
  }
}
