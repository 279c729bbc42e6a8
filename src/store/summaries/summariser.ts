import { setImmediate } from 'node:timers/promises';
import { periodAround } from '../../figures/history.ts';
import { ALL_TIME, coveringSpan, LONGEST_INTERVAL_S, overlapS, type Span } from '../../figures/seconds.ts';
import { REPEAT_AFTER_S } from '../../figures/tally/tally.ts';
import { type LeapSeconds, utcDayOf } from '../../gnss/leap-seconds.ts';
import { DAY_S, type GpsTime, HOUR_S, later, MINUTE_S } from '../../gnss/time.ts';
import { boundLog } from '../faults.ts';
import { isPruned } from '../pruned.ts';
import type { Queries } from '../queries.ts';
import { extentOf } from '../samples.ts';
import { leapSecondsOf } from '../station.ts';
import { saveHour, sumHour } from './hour.ts';

// A summary is either right or absent. The transaction that adds a sample deletes those that it outdates, and
// readers take the samples wherever one is absent. So no kill, and no order of arrival, can leave a wrong one.

/** The hour in progress is summed up this often, which bounds the samples that a reader has to add to it. */
export const SUM_EVERY_S = 5 * MINUTE_S;

/** A sample may cut short the one before it, and repeatable accuracy looks back to both. */
const REACH_S = LONGEST_INTERVAL_S + REPEAT_AFTER_S;

/** A pruned day's summaries are final, as its samples are going. */
const IS_PRUNED = `EXISTS (SELECT 1 FROM days WHERE pruned
  AND days.second <= summed.second AND days.second > summed.second - ${DAY_S})`;

/** For a salvage, which loses some samples and adds others behind the writer's back. */
export function dropRebuildable(queries: Queries): void {
  queries.run('DELETE FROM tallies');
  queries.run('DELETE FROM minutes');
  queries.run(`DELETE FROM hours AS summed WHERE NOT ${IS_PRUNED}`);
}

/** Keeps the summaries by the minute and the hour in step with one writer's samples. */
export class Summariser {
  readonly #queries: Queries;
  /** The times of the samples that the current transaction has added, in runs: a false date starts another. */
  #added: Span[] = [];
  /** Outside this, every hour has its summaries. */
  #unsummed: Span | null = ALL_TIME;
  #database: Queries['database'] | null = null;
  /** The hours that are being read, each until a write outdates it. */
  readonly #reading = new Set<Span>();

  constructor(queries: Queries) {
    this.#queries = queries;
  }

  /** Hears of a new sample. */
  added(second: GpsTime): void {
    const span = { start: second, end: later(second, REACH_S) };
    const run = this.#added.at(-1);
    if (run && overlapS(run, span) > 0) this.#added[this.#added.length - 1] = coveringSpan(run, span) ?? span;
    else this.#added.push(span);
  }

  /** Has the next pass look at every hour. */
  lookAgain(): void {
    this.#owe(ALL_TIME);
  }

  /** To be called last in each transaction. */
  outdate(): void {
    for (const span of this.#added.splice(0)) {
      for (const table of ['tallies', 'hours', 'minutes']) {
        this.#queries.run(
          `DELETE FROM ${table} AS summed WHERE second >= ? AND second < ? AND end_second > ? AND NOT ${IS_PRUNED}`,
          ...[span.start - (table === 'minutes' ? MINUTE_S : HOUR_S), span.end, span.start],
        );
      }
      this.#owe(span);
      for (const hour of this.#reading) if (overlapS(hour, span) > 0) this.#reading.delete(hour);
    }
  }

  /** Sums up whatever lacks it, newest first. The hour of `now` is summed only as far as it has come. */
  async catchUp(now: () => GpsTime | null, isToStop: () => boolean = () => false): Promise<void> {
    const { database } = this.#queries;
    const owed = database === this.#database ? this.#unsummed : ALL_TIME;
    [this.#unsummed, this.#database] = [null, database];
    if (!owed) return;
    let isDone = false;
    try {
      isDone = await this.sum(owed, now, isToStop);
    } finally {
      if (!isDone) this.#owe(owed);
    }
  }

  /** Sums up the hours that reach into a span. Returns false if it was stopped. */
  async sum(
    span: Span,
    now: () => GpsTime | null = () => null,
    isToStop: () => boolean = () => false,
  ): Promise<boolean> {
    const queries = this.#queries;
    const { database } = queries;
    const leaps = leapSecondsOf(queries);
    const { start } = periodAround(span.start, HOUR_S, leaps);
    for (let { end } = periodAround(later(span.end, -1), HOUR_S, leaps); end > start; ) {
      if (isToStop() || queries.database !== database) return false;
      const last = extentOf(queries, { start, end })?.end;
      if (last === undefined) break;
      const hour = periodAround(later(last, -1), HOUR_S, leaps);
      const time = now() ?? hour.end;
      const isInProgress = time >= hour.start && time < hour.end;
      if (isInProgress) this.#owe(hour);
      end = isInProgress ? periodAround(time, SUM_EVERY_S, leaps).start : hour.end;
      if (end > hour.start) await this.#keep({ start: hour.start, end }, leaps, isToStop);
      end = hour.start;
      await setImmediate();
    }
    return !isToStop();
  }

  async #keep(hour: Span, leaps: LeapSeconds, isToStop: () => boolean): Promise<void> {
    const queries = this.#queries;
    const { database } = queries;
    const isWanted = (): boolean =>
      !queries.one('SELECT 1 FROM tallies WHERE second = ? AND end_second >= ?', hour.start, hour.end) &&
      !isPruned(queries, utcDayOf(hour.start, leaps));
    if (!isWanted()) return;
    this.#reading.add(hour);
    try {
      const summed = await sumHour(queries, hour, leaps);
      const isStale = !this.#reading.has(hour) || queries.database !== database;
      if (isStale || isToStop() || !isWanted()) return;
      boundLog(database);
      saveHour(queries, summed);
    } finally {
      this.#reading.delete(hour);
    }
  }

  #owe(span: Span): void {
    this.#unsummed = coveringSpan(this.#unsummed, span);
  }
}
