import { entryOf } from '../../gnss/maps.ts';
import type { System } from '../../gnss/satellite.ts';
import type { ServiceName } from '../../standards/services.ts';
import type { Aggregate } from '../aggregate.ts';
import { type Distribution, Histogram } from '../distribution.ts';
import type { SisDay } from '../signal-in-space/day.ts';
import type { ServiceFigure, Summary } from '../summary.ts';

export const LONGEST_AVERAGE_DAYS = 365;

/** Longer averages of the station's own data need only the sums, which are far quicker to read. */
export const LONGEST_PERCENTILE_DAYS = 30;

/** The sums of a day's clean seconds. */
export type DaySums = Aggregate<ServiceFigure>['sums'];

export type SumsByService = Partial<Record<ServiceName, DaySums>>;

export interface KeptDay {
  readonly sums: SumsByService | undefined;
  readonly summary?: Summary | undefined;
  readonly signalInSpace?: Partial<Record<System, SisDay>> | undefined;
  /** No site of that day was self-surveyed. */
  readonly isSurveyed: boolean;
  readonly isSiteWrong: boolean;
}

export type Spreads = Readonly<Partial<Record<string, Distribution>>>;

interface Window {
  readonly histograms: Map<string, Histogram>;
  /** How many days had been added when it was last brought up to date. */
  count: number;
}

/** The days that averages reach back to. */
export class Past {
  /** The latest first. Each list is a day longer than its longest window, which has to take that day out. */
  readonly days: KeptDay[] = [];
  readonly #windows = new Map<string, Window>();
  #count = 0;

  add(day: KeptDay): void {
    const { days } = this;
    days.unshift(day);
    days.length = Math.min(days.length, LONGEST_AVERAGE_DAYS + 1);
    const old = days[LONGEST_PERCENTILE_DAYS + 1];
    if (old) days[LONGEST_PERCENTILE_DAYS + 1] = { ...old, summary: undefined };
    this.#count++;
  }

  /** What `pick` gives, merged name by name over the last `length` days. A `key` stands for one `pick`. */
  merged(key: string, length: number, pick: (day: KeptDay) => Spreads | undefined): Spreads {
    if (length === 1) return (this.days[0] && pick(this.days[0])) ?? {};
    const window = entryOf(this.#windows, `${key} ${length}`, () => ({ histograms: new Map(), count: -1 }));
    const { histograms } = window;
    const merge = (day: KeptDay | undefined, sign: 1 | -1): void => {
      for (const [name, spread] of Object.entries((day && pick(day)) ?? {}))
        if (spread) entryOf(histograms, name, () => new Histogram()).merge(spread, sign);
    };
    if (window.count === this.#count - 1) {
      merge(this.days[0], 1);
      merge(this.days[length], -1);
    } else if (window.count !== this.#count) {
      histograms.clear();
      for (const day of this.days.slice(0, length)) merge(day, 1);
    }
    window.count = this.#count;
    const spreads: Record<string, Distribution> = {};
    for (const [name, histogram] of histograms) {
      const spread = histogram.distribution();
      if (spread.length > 0) spreads[name] = spread;
    }
    return spreads;
  }
}
