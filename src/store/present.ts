import { ALL_TIME, LONGEST_INTERVAL_S, type Span } from '../figures/seconds.ts';
import { DAY_S, type GpsTime, later, MINUTE_S } from '../gnss/time.ts';
import type { Queries } from './queries.ts';
import { propertyOf, saveProperty } from './station.ts';

// "Now" is the last epoch to arrive, not the latest date in the record. The present is the stretch of time round
// it, which leaves out rows that a false date put ahead of it, or years behind. Those rows stay in the file.

/** No station is off for so long and then goes on with the same record. */
const LONGEST_GAP_S = 366 * DAY_S;

/** Rows this close ahead of an epoch show that stored time is being gone over again, as by a looped log. */
const ADJOINING_S = 2 * LONGEST_INTERVAL_S;

/** The bounds change only when time jumps or passes a stray row. */
const LOOK_EVERY_S = MINUTE_S;

const NAME = 'present';

const firstStoredFrom = (queries: Queries, from: number): GpsTime | null =>
  queries.one<{ second: GpsTime | null }>(
    `SELECT min(second) AS second FROM (
       SELECT min(second) AS second FROM samples WHERE second >= ?
       UNION ALL SELECT min(first_second) FROM days WHERE second > ? AND first_second >= ?)`,
    ...[from, from - 2 * DAY_S, from],
  )?.second ?? null;

export function presentAround(queries: Queries, now: GpsTime): Span {
  const next = firstStoredFrom(queries, now + 1);
  const end =
    next !== null && next - now <= ADJOINING_S ? firstStoredFrom(queries, now + LONGEST_GAP_S) : next;
  let reached = now;
  for (;;) {
    const earlier = firstStoredFrom(queries, reached - LONGEST_GAP_S) ?? reached;
    if (earlier >= reached) break;
    reached = earlier;
  }
  const hasStrays = (firstStoredFrom(queries, ALL_TIME.start) ?? reached) < reached;
  return { start: hasStrays ? later(reached, -LONGEST_GAP_S) : ALL_TIME.start, end: end ?? ALL_TIME.end };
}

/** As the monitor last knew it. All of time, where no rows lie outside it. */
export function presentOf(queries: Queries): Span {
  const [start, end] = (propertyOf(queries, NAME) ?? '').split(' ').map(Number) as GpsTime[];
  return start !== undefined && end !== undefined && start < end ? { start, end } : ALL_TIME;
}

/** Files may be added to a record in any order, so after that no epoch is the last. */
export function forgetPresent(queries: Queries): void {
  queries.run('DELETE FROM properties WHERE name = ?', NAME);
}

/** Keeps the stored present in step with a live station's epochs. It writes only when the bounds change. */
export class PresentKeeper {
  readonly #queries: Queries;
  #lookedAt = 0;

  constructor(queries: Queries) {
    this.#queries = queries;
  }

  add(second: GpsTime): void {
    if (Math.abs(second - this.#lookedAt) < LOOK_EVERY_S) return;
    this.#lookedAt = second;
    try {
      const [{ start, end }, stored] = [presentAround(this.#queries, second), presentOf(this.#queries)];
      if (start !== stored.start || end !== stored.end) saveProperty(this.#queries, NAME, `${start} ${end}`);
    } catch {
      // The recorder meets the same fault, and tells of it.
    }
  }
}
