import type { Queries } from '../../store/queries.ts';

/** Stations speak at least twice a minute. Of a longer pause only this much counts, as nothing was being stored. */
const LONGEST_PAUSE_MS = 600_000;

/** For how long the hub has been storing data. Neither the computer's date nor a station's can move it. */
export class StoredTime {
  #ms: number;
  #advancedAtMs = performance.now();

  constructor(queries: Queries) {
    this.#ms = queries.one<{ ms: number | null }>('SELECT max(touched_ms) AS ms FROM hub_days')?.ms ?? 0;
  }

  get ms(): number {
    return Math.round(this.#ms);
  }

  /** Call it whenever data is stored. */
  advance(): number {
    const nowMs = performance.now();
    this.#ms += Math.min(nowMs - this.#advancedAtMs, LONGEST_PAUSE_MS);
    this.#advancedAtMs = nowMs;
    return this.ms;
  }
}
