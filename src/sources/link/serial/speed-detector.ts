import { Demultiplexer } from '../../../protocols/demultiplexer.ts';
import type { Protocol } from '../../../protocols/framer.ts';
import { SPEEDS } from './speeds.ts';

export const TICK_MS = 200;

/** A receiver's second of output, with a margin. Later rounds listen longer, for long frames on slow links. */
const FIRST_ROUND_MS = 1_200;
const PATIENT_MS = 3_000;

/** Plugging in a cable makes a few bytes of noise. */
const LEAST_GARBAGE_BYTES = 16;
const MOST_HELD_BYTES = 65_536;

export interface SoundFrame {
  readonly protocol: Protocol;
  readonly bytes: Uint8Array;
}

/** Tells the right speed from a wrong one by whether frames pass their checksums. */
export class SpeedDetector {
  /** Whether this speed has given a sound frame. */
  locked = false;
  silentMs = 0;
  #demultiplexer = new Demultiplexer();
  #held: Uint8Array[] = [];
  #heldBytes = 0;
  #garbageBytes = 0;
  #garbageMs = 0;
  #tried = 0;
  #untried: number[] = [];

  /** Whether every speed has failed since the last sound frame. */
  get exhausted(): boolean {
    return this.#tried >= SPEEDS.length;
  }

  /** Bytes are held until a frame proves the speed, and then all are released. */
  push(chunk: Uint8Array): { frames: SoundFrame[]; released: Uint8Array[] } {
    const frames = this.#demultiplexer.push(chunk).filter((frame) => frame.protocol !== 'discarded');
    this.silentMs = 0;
    this.#garbageBytes += chunk.length;
    this.#held.push(chunk);
    this.#heldBytes += chunk.length;
    if (frames.length > 0) {
      [this.locked, this.#tried, this.#untried] = [true, 0, []];
      this.forgive();
    }
    return { frames, released: this.locked || this.#heldBytes > MOST_HELD_BYTES ? this.#release() : [] };
  }

  /** Call every `TICK_MS`. True when this speed gives nothing but garbage. */
  tick(): boolean {
    this.silentMs += TICK_MS;
    if (this.#garbageBytes >= LEAST_GARBAGE_BYTES) this.#garbageMs += TICK_MS;
    // A sender that pauses inside a frame has not changed its speed.
    if (this.locked && this.silentMs > FIRST_ROUND_MS) this.#garbageMs = 0;
    return this.#garbageMs > (this.locked || this.exhausted ? PATIENT_MS : FIRST_ROUND_MS);
  }

  /** What came since the last frame was not the speed's fault. */
  forgive(): void {
    this.#garbageBytes = 0;
    this.#garbageMs = 0;
  }

  /** Gives up on one speed, and names the next. */
  leave(baud: number): number {
    if (this.#untried.length === 0) this.#untried = [...SPEEDS.filter((speed) => speed !== baud), baud];
    this.#tried++;
    this.#demultiplexer = new Demultiplexer();
    this.#release();
    this.locked = false;
    this.forgive();
    return this.#untried.shift() ?? baud;
  }

  #release(): Uint8Array[] {
    this.#heldBytes = 0;
    return this.#held.splice(0);
  }
}
