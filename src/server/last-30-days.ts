import { type Counters, countersOf, SECOND_CLASSES, type SecondCounts } from '../figures/seconds.ts';
import type { SumsByService } from '../figures/verdicts/past.ts';
import { type LeapSeconds, utcDayOf } from '../gnss/leap-seconds.ts';
import { DAY_S, type GpsTime, MINUTE_S } from '../gnss/time.ts';
import type { ServiceName } from '../standards/services.ts';
import { orElse } from '../store/faults.ts';
import type { Queries } from '../store/queries.ts';

const DAYS = 30;

/** Counters over today and the 29 days before, without local causes. */
export class Last30Days {
  readonly #queries: Queries;
  #earlier = new Map<string, SecondCounts>();
  #readAt = 0;
  #dayStart = 0;
  /** Today's counts, which stand in for the day's summary in the moments after midnight. */
  #latest = new Map<ServiceName, SecondCounts>();
  #yesterday = new Map<ServiceName, SecondCounts>();

  constructor(queries: Queries) {
    this.#queries = queries;
  }

  countersOf(service: ServiceName, today: Counters, second: GpsTime, leaps: LeapSeconds): Counters {
    const { start } = utcDayOf(second, leaps);
    if (start !== this.#dayStart)
      [this.#yesterday, this.#latest] = [
        Math.abs(start - this.#dayStart - DAY_S) <= 1 ? this.#latest : new Map(),
        new Map(),
      ];
    if (start !== this.#dayStart || Math.abs(second - this.#readAt) >= MINUTE_S)
      orElse(undefined, () => this.#read(start));
    if (Math.abs(second - this.#readAt) >= MINUTE_S) this.#readAt = second;
    this.#dayStart = start;
    this.#latest.set(service, today.seconds);

    const seconds = { ...today.seconds };
    for (const name of SECOND_CLASSES) seconds[name] += this.#earlier.get(service)?.[name] ?? 0;
    const counters = countersOf(
      seconds,
      SECOND_CLASSES.reduce((sum, name) => sum + seconds[name], 0),
    );
    return service === 'receiver' ? { ...counters, coverage: null } : counters;
  }

  #read(dayStart: GpsTime): void {
    const rows = this.#queries.all<{ second: number; first_second: number; sums: string }>(
      'SELECT second, first_second, sums FROM days WHERE second > ? AND second < ? ORDER BY second',
      dayStart - (DAYS - 0.5) * DAY_S,
      dayStart,
    );
    const days = rows.map(({ sums }) => Object.entries(JSON.parse(sums) as SumsByService));
    const isSummed = (rows.at(-1)?.second ?? 0) > dayStart - 1.5 * DAY_S;
    const periodS = dayStart - (rows[0]?.first_second ?? dayStart);
    this.#earlier = new Map();
    for (const [service, sums] of [...days.flat(), ...(isSummed ? [] : this.#yesterday)]) {
      const total = this.#earlier.get(service) ?? countersOf({}, periodS).seconds;
      this.#earlier.set(service, total);
      for (const name of SECOND_CLASSES.filter((name) => name !== 'missed')) {
        total[name] += sums[name] ?? 0;
        total.missed = Math.max(0, total.missed - (sums[name] ?? 0));
      }
    }
  }
}
