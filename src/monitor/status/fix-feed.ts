import type { GpsTime } from '../../gnss/time.ts';
import type { Fix } from '../../protocols/events.ts';
import { type Sampled, Sampler } from './sampler.ts';

/** After this many fixes in a row without measurements, the fixes make epochs of their own. */
const PATIENCE = 3;

/** Two protocols may tell of the same seconds, one a little later than the other. */
export const ECHO_S = 5;

/** A full transmit buffer, or a decoder that waits for a date, delays one kind of message by up to this. */
export const OVERTAKEN_S = 30;

/** The receiver's own fixes, one a second. They ride with the epochs of measurements, where there are any. */
export class FixFeed {
  readonly #alone: (fix: Sampled<Fix>) => void;
  readonly #makeWay: () => void;
  readonly #sampler = new Sampler<Fix>((fix) => this.#queue(fix));
  #waiting: Sampled<Fix>[] = [];
  #unaccompanied = 0;
  #latest = 0;
  #held = Number.NEGATIVE_INFINITY;
  #isStarted = false;
  /** The second of the latest epoch of measurements. */
  #measured: GpsTime | null = null;

  /** `makeWay` passes on any measurements that are held back, before fixes go ahead on their own. */
  constructor(alone: (fix: Sampled<Fix>) => void, makeWay: () => void) {
    this.#alone = alone;
    this.#makeWay = makeWay;
  }

  add(fix: Fix): void {
    // A held position would pass for a perfect one. So would its echo in NMEA, which may not mark it.
    if (fix.isHeld) this.#held = fix.time;
    if (Math.abs(fix.time - this.#held) < ECHO_S) return;
    // Before its first fix, a receiver's date may be a factory default.
    this.#isStarted ||= fix.ecefM !== null;
    if (!this.#isStarted || (fix.time <= this.#latest && fix.time > this.#latest - ECHO_S)) return;
    this.#latest = fix.time;
    this.#sampler.add(fix);
  }

  /** Those that go with an epoch of measurements: its own, or that of the second before. */
  takeUpTo(second: GpsTime): Sampled<Fix>[] {
    const due = this.#waiting.filter((fix) =>
      this.#measured !== null ? fix.second <= second : fix.second === second,
    );
    this.#waiting = this.#waiting.filter((fix) => fix.second > second && fix.second <= second + ECHO_S);
    this.#unaccompanied = 0;
    this.#measured = second;
    return due;
  }

  end(): void {
    this.#sampler.flush();
    if (this.#measured === null) this.#release();
  }

  #queue(fix: Sampled<Fix>): void {
    this.#waiting.push(fix);
    // One that measurements have overtaken rides with their next epoch.
    const behindS = (this.#measured ?? Number.NEGATIVE_INFINITY) - fix.second;
    if (behindS > 0 && behindS <= OVERTAKEN_S) return;
    if (this.#unaccompanied + 1 === PATIENCE) this.#makeWay();
    if (++this.#unaccompanied >= PATIENCE) this.#release();
  }

  #release(): void {
    for (const fix of this.#waiting.splice(0)) this.#alone(fix);
  }
}
