import { type GpsTime, MINUTE_S } from '../gnss/time.ts';
import type { Ionosphere } from './data.ts';

/** A set that no satellite has sent for this long is off the air: GPS, the slowest, repeats it every 12.5 min. */
const ON_AIR_S = 13 * MINUTE_S;

/** A few messages from each satellite in view. */
const RECENT_MESSAGES = 64;

/** Two groups of satellites of about one size must not take turns, so a rival needs twice the following. */
const OUTVOTED = 2;

const keyOf = (set: Ionosphere): string => String(set.system === 'E' ? set.ai : [set.alpha, set.beta]);

/** The set that occurs most often; of equals, the one that got there last. */
export function commonest(sets: readonly Ionosphere[]): Ionosphere | undefined {
  const counts = new Map<string, number>();
  let [best, most]: [Ionosphere | undefined, number] = [undefined, 0];
  for (const set of sets) {
    const count = (counts.get(keyOf(set)) ?? 0) + 1;
    counts.set(keyOf(set), count);
    if (count >= most) [best, most] = [set, count];
  }
  return best;
}

/** Satellites of one system send different coefficients at once. This holds one set until it is outvoted. */
export class HeldIonosphere {
  #held: { readonly set: Ionosphere; readonly key: string } | undefined;
  #recent: { readonly key: string; readonly at: GpsTime | null }[] = [];

  /** Returns the set to use from now on. */
  hear(set: Ionosphere, now: GpsTime | null): Ionosphere {
    const key = keyOf(set);
    const onAir = this.#recent.filter(({ at }) => Math.abs((now ?? 0) - (at ?? 0)) <= ON_AIR_S);
    this.#recent = [...onAir, { key, at: now }].slice(-RECENT_MESSAGES);
    const votesFor = (key: string): number => this.#recent.filter((one) => one.key === key).length;
    if (!this.#held || votesFor(key) > OUTVOTED * votesFor(this.#held.key)) this.#held = { set, key };
    return this.#held.set;
  }
}
