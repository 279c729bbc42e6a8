import { coveringSpan, type Span } from '../../figures/seconds.ts';
import { type LeapSeconds, utcDayOf, withLeapSecond } from '../../gnss/leap-seconds.ts';
import { type GpsTime, later, MINUTE_S } from '../../gnss/time.ts';
import type { ServiceName } from '../../standards/services.ts';
import type { Queries } from '../../store/queries.ts';
import { type SampleRow, sampleOf } from '../../store/sample-row.ts';
import { leapSecondsOf, saveLeapSeconds } from '../../store/station.ts';
import { markFrom } from '../figures/votes.ts';
import { Faults } from './faults.ts';
import { Names } from './names.ts';
import { Pairs } from './pairs.ts';
import { insertSample, sampleAt } from './samples.ts';
import { isIn, type Series, Stations } from './stations.ts';
import { StoredTime } from './stored-time.ts';
import { spanOf, sumUp, takeBack } from './summaries.ts';
import { VoteStore } from './votes.ts';

/** These bound the work of summing up one series. */
const LONGEST_RUN_S = 15 * MINUTE_S;
const MOST_RUNS = 8;

/** Earlier seconds are a backlog while later ones come too. After this long, the station's clock has gone back. */
const CLOCK_BACK_MS = 120_000;

/** All that a hub keeps. Change it inside a transaction that ends with `flush`, and drop it if that fails. */
export class HubStore {
  readonly queries: Queries;
  readonly stations: Stations;
  readonly votes: VoteStore;
  readonly pairs: Pairs;
  readonly faults: Faults;
  readonly names: Names;
  readonly storedTime: StoredTime;
  leaps: LeapSeconds;
  readonly #added = new Map<ServiceName, Span>();
  #held: Span | null = null;

  constructor(queries: Queries) {
    this.queries = queries;
    this.leaps = leapSecondsOf(queries);
    this.stations = new Stations(queries);
    this.names = new Names(queries);
    this.storedTime = new StoredTime(queries);
    this.votes = new VoteStore(queries);
    this.pairs = new Pairs(queries, this.stations);
    this.faults = new Faults(queries, this.stations);
  }

  /** Returns false for a second that was pruned. A repeat changes nothing. */
  addSample(series: Series, row: SampleRow): boolean {
    const [second, service, , durationS] = row;
    if (series.state.pruned.some((run) => isIn(run, second))) return false;
    if (!insertSample(this.queries, series, row)) {
      this.#shorten(series, second, durationS);
      return true;
    }
    const span = { start: second, end: later(second, durationS) };
    this.#added.set(service, coveringSpan(this.#added.get(service) ?? null, span) ?? span);
    this.hold(second);
    this.#queue(series, second);
    const mark = markFrom(second);
    if (mark < span.end && service !== 'receiver') {
      const sample = sampleOf(row);
      this.votes.vote(series, mark, sample, 1);
      if (mark === second) this.pairs.add(series, sample, this.leaps);
    }
    return true;
  }

  sumUp(series: Series): void {
    if (series.state.pending.length === 0) return;
    sumUp(this.queries, series, this.leaps);
    this.stations.changed(series);
  }

  learn(leaps: LeapSeconds): void {
    this.leaps = leaps.reduce(withLeapSecond, this.leaps);
    saveLeapSeconds(this.queries, this.leaps);
  }

  /** Notes that the day of this second has got data, which puts off its removal. */
  hold(second: GpsTime): void {
    if (this.#held && second >= this.#held.start && second < this.#held.end) return;
    const { start, end } = utcDayOf(second, this.leaps);
    this.queries.run(
      'INSERT OR REPLACE INTO hub_days VALUES (?, ?, ?)',
      start,
      end,
      this.storedTime.advance(),
    );
    this.#held = { start, end };
  }

  flush(): void {
    for (const [service, span] of this.#added) this.faults.reopen(service, span);
    this.#added.clear();
    this.#held = null;
    for (const part of [this.stations, this.names, this.votes, this.pairs]) part.flush();
  }

  /** A pending run may grow only over seconds that hold no other sample, or that would be counted twice. */
  #queue(series: Series, second: GpsTime): void {
    const { state } = series;
    const run = state.pending.find(
      ([, last]) => second === last + 1 || (last === state.furthest && second > last),
    );
    if (!state.pending.some((pending) => isIn(pending, second))) {
      if (run && second - run[0] < LONGEST_RUN_S) run[1] = second;
      else state.pending.push([second, second]);
    }
    if (second > (state.last ?? 0) || performance.now() - state.lastMs > CLOCK_BACK_MS) {
      state.last = second;
      state.lastMs = performance.now();
    }
    state.furthest = Math.max(state.furthest, second);
    this.stations.changed(series);
    if (state.pending.length > MOST_RUNS) this.sumUp(series);
  }

  #shorten(series: Series, second: GpsTime, durationS: number): void {
    const stored = sampleAt(this.queries, series, second);
    if (!stored || stored.durationS <= durationS) return;
    const sql = 'UPDATE hub_samples SET duration_s = ? WHERE second = ? AND series = ?';
    this.queries.run(sql, durationS, second, series.id);
    const lost = { start: later(second, durationS), end: spanOf(stored).end };
    if (markFrom(lost.start) < lost.end) this.votes.vote(series, markFrom(lost.start), stored, -1);
    if (!series.state.pending.some((run) => isIn(run, second)))
      takeBack(this.queries, series, stored, lost, this.leaps);
  }
}
