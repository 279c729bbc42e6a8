import { LONGEST_INTERVAL_S } from '../../figures/seconds.ts';
import { type GpsTime, gpsTime } from '../../gnss/time.ts';

/** A receiver that does not know the time yet counts from week 0. */
export const EARLIEST = gpsTime(1, 0);

/** The nominal interval is the shortest of this many, so that dropped epochs do not lengthen it. */
const RECENT_STEPS = 8;

interface Timed {
  readonly time: GpsTime;
  readonly intervalS?: number;
}

export interface Sampled<Epoch> {
  readonly epoch: Epoch;
  readonly second: GpsTime;
  readonly durationS: number;
}

const offsetS = ({ epoch, second }: Sampled<Timed>): number => Math.abs(epoch.time - second);

/** Takes the epoch nearest each whole second, and passes it on as soon as no nearer one can follow. */
export class Sampler<Epoch extends Timed> {
  readonly #emit: (sampled: Sampled<Epoch>) => void;
  readonly #stepsS: number[] = [];
  #previous: GpsTime | null = null;
  #taken: GpsTime | null = null;
  #held: Sampled<Epoch> | null = null;

  constructor(emit: (sampled: Sampled<Epoch>) => void) {
    this.#emit = emit;
  }

  add(epoch: Epoch): void {
    // A receiver may send one epoch in two protocols, and the repeat says nothing of what follows.
    if (!(epoch.time >= EARLIEST) || epoch.time === this.#held?.epoch.time) return;
    const intervalS = epoch.intervalS ?? this.#intervalS(epoch.time);
    const durationS = Math.min(LONGEST_INTERVAL_S, Math.max(1, Math.round(intervalS ?? 1)));
    const candidate: Sampled<Epoch> = { epoch, second: Math.round(epoch.time) as GpsTime, durationS };

    const held = this.#held;
    if (held && (held.second !== candidate.second || offsetS(held) <= offsetS(candidate))) this.flush();
    if (candidate.second === this.#taken) return;
    this.#held = candidate;
    // Until the rate is known, assume one that no receiver of raw data exceeds.
    if (offsetS(candidate) <= (intervalS ?? 0.02) / 2) this.flush();
  }

  flush(): void {
    const held = this.#held;
    if (!held) return;
    this.#held = null;
    this.#taken = held.second;
    this.#emit(held);
  }

  #intervalS(time: GpsTime): number | null {
    if (this.#previous !== null && time > this.#previous) this.#stepsS.push(time - this.#previous);
    this.#previous = time;
    if (this.#stepsS.length > RECENT_STEPS) this.#stepsS.shift();
    // One step alone may be a gap, so it is believed only if it is short.
    const shortestS = Math.min(...this.#stepsS);
    return this.#stepsS.length > 1 || shortestS < 1.5 ? shortestS : null;
  }
}
