import { statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Span } from '../figures/seconds.ts';
import { REPEAT_AFTER_S } from '../figures/tally/tally.ts';
import type { UtcDay } from '../gnss/leap-seconds.ts';
import { DAY_S, type GpsTime, later } from '../gnss/time.ts';
import { rowExtent } from './corrections/epochs.ts';
import { type Allowance, isWithinReserve, MB } from './disk.ts';
import { boundLog } from './faults.ts';
import type { Queries } from './queries.ts';

// Days go in the order they came, and age by the data stored after them. No date, true or false, decides.

/** The rows that one step deletes: a few milliseconds' work, and far more than an epoch adds. */
const STEP_ROWS = 500;
const STEP_PAGES = 64;

/** With nothing to do, only every so many calls look for work. */
const LOOK_EVERY = 30;

/** Pruning starts below the cap, which leaves room for what comes while a day waits for its summary. */
const FILLED = 0.9;

/** The free pages that are kept in hand while the file may not grow. */
const SPARE_BYTES = MB;

const PRUNED_TABLES = {
  tallies: 'second',
  samples: 'second',
  minutes: 'second',
  corrections: 'second',
  jumps: 'second',
  readings: 'second',
  rival_sets: 'toe',
  data_sets: 'toe',
} as const;

interface HeldDay extends Span {
  readonly isSummed: number;
  readonly areCorrectionsSummed: number;
  readonly ageS: number;
}

/** Puts a day at the end of the queue for pruning, unless it is in it. */
export function holdDay(queries: Queries, { start, end }: UtcDay): void {
  queries.run('INSERT OR IGNORE INTO held_days (second, end_second) VALUES (?, ?)', start, end);
}

/** Keeps the database within its allowance, a small step at a time. */
export class Retention {
  readonly #queries: Queries;
  readonly #allowance: Allowance;
  #idle = 0;

  constructor(queries: Queries, allowance: Allowance) {
    this.#queries = queries;
    this.#allowance = allowance;
  }

  /** To be called once an epoch. */
  step(): void {
    if (this.#idle-- > 0) return;
    this.#idle = LOOK_EVERY;
    try {
      boundLog(this.#queries.database);
      if (this.#prune() || this.#shrink()) this.#idle = 0;
    } catch (error) {
      if (!this.#queries.mend(error)) throw error;
    }
  }

  #prune(): boolean {
    const isCrowded = this.#isCrowded();
    for (const day of this.#heldDays()) {
      if (!isCrowded && day.ageS < this.#allowance.days * DAY_S) break;
      if (!day.isSummed && this.#hasSamples(day)) continue;
      if (!day.areCorrectionsSummed && rowExtent(this.#queries, day)) continue;
      if (this.#queries.atomically(() => this.#pruneSomeOf(day))) return true;
    }
    return false;
  }

  #isCrowded(): boolean {
    const { database } = this.#queries;
    const spareBytes = this.#bytesOf('freelist_count');
    if (this.#bytesOf('page_count') - spareBytes > FILLED * this.#allowance.bytes) return true;
    return (
      !database.memory && spareBytes < SPARE_BYTES && isWithinReserve(statfsSync(dirname(database.name)))
    );
  }

  #heldDays(): HeldDay[] {
    return this.#queries.all(
      `SELECT second AS start, held_days.end_second AS end, days.stored_s IS NOT NULL AS isSummed,
         corrected.stored_s IS NOT NULL AS areCorrectionsSummed,
         total(ifnull(days.stored_s, corrected.stored_s)) OVER (ORDER BY turn DESC)
           - coalesce(days.stored_s, corrected.stored_s, 0) AS ageS
       FROM held_days LEFT JOIN days USING (second) LEFT JOIN correction_days AS corrected USING (second)
       ORDER BY turn LIMIT 100`,
    );
  }

  /** Returns false if nothing more of the day can go yet. */
  #pruneSomeOf({ start, end }: Span): boolean {
    const queries = this.#queries;
    // Repeatable accuracy looks back across midnight, so those minutes wait for the next day's summary.
    const isAwaited =
      this.#hasSamples({ start: end, end: later(end, REPEAT_AFTER_S) }) &&
      !queries.one('SELECT 1 FROM days WHERE second = ?', end);
    const until = isAwaited ? later(end, -REPEAT_AFTER_S) : end;
    for (const table of ['days', 'correction_days'])
      queries.run(`UPDATE ${table} SET pruned = 1 WHERE second = ? AND NOT pruned`, start);
    for (const [table, key] of Object.entries(PRUNED_TABLES)) {
      const rows = `FROM ${table} WHERE ${key} >= ? AND ${key} < ?`;
      const last = queries.one<{ at: GpsTime }>(
        `SELECT ${key} AS at ${rows} ORDER BY ${key} LIMIT 1 OFFSET ${STEP_ROWS}`,
        ...[start, until],
      );
      if (queries.run(`DELETE ${rows}`, start, last ? Math.floor(last.at) + 1 : until) > 0) return true;
    }
    return !isAwaited && queries.run('DELETE FROM held_days WHERE second = ?', start) > 0;
  }

  /** Freed pages are reused. They go back to the disk only from a file that is over its cap. */
  #shrink(): boolean {
    const isOver = this.#bytesOf('page_count') > this.#allowance.bytes && this.#bytesOf('freelist_count') > 0;
    if (isOver) this.#queries.database.exec(`PRAGMA incremental_vacuum(${STEP_PAGES})`);
    return isOver;
  }

  #hasSamples({ start, end }: Span): boolean {
    return !!this.#queries.one('SELECT 1 FROM samples WHERE second >= ? AND second < ? LIMIT 1', start, end);
  }

  #bytesOf(pages: 'page_count' | 'freelist_count'): number {
    const read = (name: string): number => this.#queries.database.pragma(name, { simple: true }) as number;
    return read(pages) * read('page_size');
  }
}
