import type { OperatorFunction } from 'rxjs';
import {
  countersOf,
  overlapS,
  type SecondClass,
  type SecondCounts,
  type Span,
  withoutCoverage,
} from '../figures/seconds.ts';
import { type UtcDay, utcDayOf } from '../gnss/leap-seconds.ts';
import { entryOf } from '../gnss/maps.ts';
import { type GpsTime, later } from '../gnss/time.ts';
import type { ServiceName } from '../standards/services.ts';
import type {
  AssessedEpoch,
  Assessment,
  CountedService,
  FlaggedEpoch,
  FlaggedService,
  Notice,
} from './epoch.ts';
import { eachEpoch, grown } from './stage.ts';
import { OVERTAKEN_S } from './status/fix-feed.ts';

/** What has been counted of one day. */
export interface DayCount {
  /** The part of the day that is accounted for. Whatever lies in it without a class is missed. */
  span: Span;
  readonly observed: Partial<SecondCounts>;
  readonly clean: Partial<SecondCounts>;
}

/** What is stored of a day, short of any rows that a false date put ahead of `now`. Null if nothing is. */
export type EarlierCounts = (service: ServiceName, day: UtcDay, now: GpsTime) => DayCount | null;

interface Classed extends Span {
  readonly class: SecondClass;
  readonly local: boolean;
}

/**
 * Adds each service's counters for the UTC day so far. They agree with the report of that day, so they are
 * counted anew from what is stored whenever `hasRecovered` says that the store is whole again.
 */
export const runningCounters = (
  earlier: EarlierCounts = () => null,
  hasRecovered: () => boolean = () => false,
): OperatorFunction<FlaggedEpoch | Notice, Assessment> =>
  eachEpoch(() => {
    const counters = new Map<ServiceName, DayCounter>();
    let runStart: GpsTime | undefined;
    const counterOf = (name: ServiceName, second: GpsTime): DayCounter => {
      const start = runStart ?? second;
      runStart = start;
      return entryOf(counters, name, () => new DayCounter((day, now) => earlier(name, day, now), start));
    };
    return (epoch: FlaggedEpoch): AssessedEpoch => {
      const { leapSeconds } = epoch;
      if (hasRecovered()) for (const counter of counters.values()) counter.recount(epoch.second);
      const services = epoch.services.map((current) =>
        grown(current, { today: counterOf(current.service.name, epoch.second).add(current, epoch) }),
      );
      const receiver = epoch.receiver.map((sample) => {
        const { second, durationS, local } = sample;
        const today = counterOf('receiver', second).add(
          { class: sample.class, local, uncovered: [] },
          { second, durationS, leapSeconds },
        );
        return grown(sample, { today: withoutCoverage(today) });
      });
      return grown(epoch, { services, receiver });
    };
  });

type Moment = Pick<FlaggedEpoch, 'second' | 'durationS' | 'leapSeconds'>;

class DayCounter {
  readonly #earlier: (day: UtcDay, now: GpsTime) => DayCount | null;
  #today: { readonly day: UtcDay; readonly count: DayCount } | null = null;
  /** The last sample counted, which the next may cut short, and which may run on past midnight. */
  #last: Classed | null = null;
  #previous = 0;

  /** A service may begin later than the run, whose start is the period's. */
  readonly #runStart: GpsTime;

  constructor(earlier: (day: UtcDay, now: GpsTime) => DayCount | null, runStart: GpsTime) {
    this.#runStart = runStart;
    this.#earlier = earlier;
  }

  add(
    current: Pick<FlaggedService, 'class' | 'local' | 'uncovered'>,
    epoch: Moment,
  ): CountedService['today'] {
    const { second } = epoch;
    if (!this.#today || second < this.#today.day.start || second >= this.#today.day.end)
      this.#startDay(epoch);
    else if (second < this.#previous - OVERTAKEN_S) this.#goBack(this.#today.day, second);
    this.#previous = second;
    const { day, count } = this.#today as { day: UtcDay; count: DayCount };

    const last = this.#last;
    const cutsShort = last !== null && second > last.start && second < last.end;
    if (cutsShort) book(count, day, { ...last, start: second }, -1);
    // Seconds that were counted before, as after a jump back in time, are not counted again.
    if (cutsShort || second >= count.span.end) {
      for (const span of current.uncovered)
        book(count, day, { ...span, class: 'noCoverage', local: false }, 1);
      this.#last = {
        start: second,
        end: later(second, epoch.durationS),
        class: current.class,
        local: current.local,
      };
      book(count, day, this.#last, 1);
      count.span = { start: count.span.start, end: this.#last.end };
    }
    const periodS = overlapS(count.span, day);
    return grown(countersOf(count.observed, periodS), { excludingLocal: countersOf(count.clean, periodS) });
  }

  recount(now: GpsTime): void {
    if (this.#today && now >= this.#today.day.start && now < this.#today.day.end)
      this.#goBack(this.#today.day, now);
  }

  /** After a spell in a false future, counting goes on from what is stored up to now. */
  #goBack(day: UtcDay, now: GpsTime): void {
    const count = this.#earlier(day, now);
    if (count) [this.#today, this.#last] = [{ day, count }, null];
  }

  #startDay({ second, leapSeconds }: Moment): void {
    const day = utcDayOf(second, leapSeconds);
    const empty = (start: GpsTime): DayCount => ({ span: { start, end: start }, observed: {}, clean: {} });
    const last = this.#last;
    if (last && this.#today?.day.end === day.start) {
      this.#today = { day, count: empty(day.start) };
      book(this.#today.count, day, last, 1);
    } else {
      this.#today = {
        day,
        count:
          this.#earlier(day, second) ??
          empty(Math.max(day.start, Math.min(second, last?.start ?? this.#runStart)) as GpsTime),
      };
      this.#last = null;
    }
  }
}

function book(count: DayCount, day: UtcDay, classed: Classed, sign: 1 | -1): void {
  const seconds = sign * overlapS(classed, day);
  count.observed[classed.class] = (count.observed[classed.class] ?? 0) + seconds;
  if (!classed.local) count.clean[classed.class] = (count.clean[classed.class] ?? 0) + seconds;
}
