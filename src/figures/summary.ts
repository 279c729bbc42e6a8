import { entryOf } from '../gnss/maps.ts';
import type { Satellite } from '../gnss/satellite.ts';
import type { ServiceName } from '../standards/services.ts';
import { type Aggregate, AggregateBuilder } from './aggregate.ts';
import type { IonosphereModel } from './sample.ts';
import type { SecondClass } from './seconds.ts';

// What is kept of a day for good. Every figure and verdict of a report is computed from these.

/** The steps in which each kind of spread is counted. */
export const STEPS = { perM: 100, perNs: 10, perDop: 100, perMPerS2: 10_000 } as const;

/** A day holds a spread of floors for every satellite, so those are coarse. Floors are rounded up. */
export const FLOOR_STEPS_PER_M = { service: 10, satellite: 2 } as const;

/** Range errors and rates are held against limits of metres and mm/s. They too are rounded up. */
export const RANGE_STEPS = { perM: 10, perMPerS: 1_000 } as const;

/** Below this elevation noise and reflections lift the detection floor, so the two are told apart. */
export const HIGH_FROM_DEG = 15;

export const CN0_BAND_DEG = 10;

/** `unreliable` is the all-in-view error in the seconds of that class, which `allInView` leaves out. */
export type Accuracy = 'bestFour' | 'allInView' | 'repeatable' | 'unreliable';

export type Moment = 'n' | 'x' | 'y' | 'xx' | 'xy' | 'yy';

export type ServiceFigure =
  | 'samples'
  /** The samples that are not missed. */
  | 'assessed'
  | SecondClass
  /** Seconds of samples that stand for longer than that. */
  | 'slowerThan1S'
  | 'slowerThan4S'
  | `${Accuracy}.${'horizontal' | 'vertical'}`
  | `ionosphere.${IonosphereModel}`
  /** The all-in-view errors of the good samples, with their signs, and how many there were. */
  | `offset.${'east' | 'north' | 'up' | 'n'}`
  | 'timeTransfer'
  | 'referenceClock'
  | 'pdop'
  | 'usable'
  /** Range errors: how many, how many of them over 30 m, and each sample's RMS over its satellites. */
  | 'ranges'
  | 'rangesOver30M'
  | 'rangeErrorRms'
  /** The ranges that have a rate. */
  | 'rates'
  /** Seconds in which the integrity test judged a satellite, and its floors by elevation. */
  | 'judged'
  | `floor.${'low' | 'high'}`
  /** A DOP as x, against the 3D error as y. */
  | `${'pdop' | 'wpdop'}.${Moment}`
  /** By band of elevation. */
  | `cn0.${number}`
  | `cn0Samples.${number}`;

export type SatelliteFigure =
  | 'samples'
  /** Samples in which it was heard not to be usable, and in which it was silent. */
  | 'unfit'
  | 'silent'
  | 'rangeError'
  | 'rangeErrorSquared'
  | 'rate'
  | 'acceleration'
  /** Samples in which the integrity test judged it. */
  | 'judged'
  | 'smoothedError'
  | 'smoothedErrorSquared'
  | 'floor';

export interface ServiceSummary {
  /** The seconds without a local cause, and those with one. Together they are what was observed. */
  readonly clean: Aggregate<ServiceFigure>;
  readonly local: Aggregate<ServiceFigure>;
  /** Clean seconds only: a satellite does not answer for the station. */
  readonly satellites: Partial<Record<Satellite, Aggregate<SatelliteFigure>>>;
}

export type Summary = Partial<Record<ServiceName, ServiceSummary>>;

const NOTHING = { sums: {}, maxima: {}, spreads: {} };

export const EMPTY_SUMMARY: ServiceSummary = { clean: NOTHING, local: NOTHING, satellites: {} };

/** Adds up one service's days. */
export class SummaryMerger {
  readonly #clean = new AggregateBuilder<ServiceFigure>();
  readonly #local = new AggregateBuilder<ServiceFigure>();
  readonly #satellites = new Map<string, AggregateBuilder<SatelliteFigure>>();

  add({ clean, local, satellites }: ServiceSummary): void {
    this.#clean.merge(clean);
    this.#local.merge(local);
    for (const name in satellites) {
      entryOf(this.#satellites, name, () => new AggregateBuilder<SatelliteFigure>()).merge(
        satellites[name as Satellite] ?? NOTHING,
      );
    }
  }

  summary(): ServiceSummary {
    const satellites = [...this.#satellites].map(([name, builder]) => [name, builder.aggregate()]);
    return {
      clean: this.#clean.aggregate(),
      local: this.#local.aggregate(),
      satellites: Object.fromEntries(satellites),
    };
  }
}
