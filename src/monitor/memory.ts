import { DAY_S, type GpsTime, HOUR_S } from '../gnss/time.ts';

/** Raise it whenever the state of a part changes its shape. A memory of another format is not read. */
export const MEMORY_FORMAT = 1;

/** For how long each part's state serves, and whether it is true only of the place where it was learnt. */
const PARTS = {
  /** An almanac serves for a week. The other messages have shorter lives of their own. */
  broadcast: { lifeS: 7 * DAY_S, isLocal: false },
  /** Trees and scaffolding come and go. */
  'open-sky': { lifeS: 7 * DAY_S, isLocal: true },
  reflections: { lifeS: 7 * DAY_S, isLocal: true },
  /** The scatter follows the ionosphere, which changes within hours. */
  noise: { lifeS: HOUR_S, isLocal: true },
  /** As long as the mean itself remembers. */
  position: { lifeS: 6 * HOUR_S, isLocal: true },
  /** After a longer break, the receiver may have been replaced. */
  measured: { lifeS: DAY_S, isLocal: false },
  supplied: { lifeS: DAY_S, isLocal: false },
} as const;

type Name = keyof typeof PARTS;

/** Something that learns slowly. Its state is plain data, fit for JSON. */
export interface Keepable<State> {
  save(): State;
  restore(state: State, now: GpsTime): void;
}

export interface Remembered {
  readonly second: GpsTime;
  readonly parts: Partial<Record<Name, unknown>>;
}

/** What the operators have learnt, carried from one run of a station to the next. */
export class Memory {
  readonly #parts = new Map<Name, Keepable<unknown>>();
  readonly #isSameSite: boolean;
  #earlier: Remembered | null;

  constructor(earlier: Remembered | null = null, isSameSite: boolean = true) {
    this.#earlier = earlier;
    this.#isSameSite = isSameSite;
  }

  keep<State>(name: Name, part: Keepable<State>): void {
    this.#parts.set(name, part);
  }

  /** Ages are known only from the first epoch on, so that is when each part gets its state back. */
  wake(now: GpsTime): void {
    const earlier = this.#earlier;
    if (!earlier) return;
    this.#earlier = null;
    for (const [name, part] of this.#parts) {
      const [state, { lifeS, isLocal }] = [earlier.parts[name], PARTS[name]];
      const serves = Math.abs(now - earlier.second) <= lifeS && (this.#isSameSite || !isLocal);
      try {
        if (state !== undefined && serves) part.restore(state, now);
      } catch {
        // A state that makes no sense costs only itself: the part learns anew.
      }
    }
  }

  save(second: GpsTime): Remembered {
    return { second, parts: Object.fromEntries([...this.#parts].map(([name, part]) => [name, part.save()])) };
  }
}
