import { DAY_S, type GpsTime } from '../../gnss/time.ts';
import type { Advice } from '../epoch.ts';
import type { Emit } from '../stage.ts';

/** What a poor site has much of. */
export type Symptom = 'bad-range' | 'lost-signal';

/** An event, as far as it counts against the site. That ends if its cause proves to be another. */
export interface Case {
  readonly start: GpsTime;
  readonly worst: { readonly symptom?: Symptom };
}

/** A sound site has a few a week. */
const MOST_A_DAY = 3;

const ADVICE =
  'Signals are often reflected, lost or badly tracked at this station, so not every case is an event. Check the ' +
  "antenna's view of the sky, its cable, and that the receiver has channels to spare. Satellites' faults are still told.";

/** Turns a run of local troubles into one piece of advice. */
export class PoorSite {
  readonly #emit: Emit<Advice>;
  #told: Case[] = [];
  readonly #withheldAt = new Map<Symptom, GpsTime>();

  constructor(emit: Emit<Advice>) {
    this.#emit = emit;
  }

  /** Whether a case may become an event. */
  admits(next: Case): boolean {
    const { symptom } = next.worst;
    if (!symptom) return true;
    this.#told = this.#told.filter(({ start }) => Math.abs(next.start - start) < DAY_S);
    const alike = this.#told.filter(({ worst }) => worst.symptom === symptom);
    if (alike.length >= MOST_A_DAY || this.#withheldAt.has(symptom)) return false;
    this.#told.push(next);
    return true;
  }

  /** A case that was not admitted has ended. */
  withheld({ worst: { symptom } }: Case, end: GpsTime): void {
    if (!symptom) return;
    if (this.#withheldAt.size === 0) this.#emit({ type: 'advice', topic: 'poor-site', message: ADVICE });
    this.#withheldAt.set(symptom, end);
  }

  /** A day without trouble takes the advice back. */
  update(second: GpsTime): void {
    for (const [symptom, time] of this.#withheldAt) {
      if (Math.abs(second - time) <= DAY_S) continue;
      this.#withheldAt.delete(symptom);
      if (this.#withheldAt.size === 0) this.#emit({ type: 'advice', topic: 'poor-site', message: null });
    }
  }
}
