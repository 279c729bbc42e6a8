import { placeAt, toLocal } from '../../gnss/geodesy.ts';
import type { LeapSeconds } from '../../gnss/leap-seconds.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { median, rounded } from '../../gnss/statistics.ts';
import { subtract, type Vector } from '../../gnss/vector.ts';
import { Histogram, percentiles } from '../distribution.ts';
import type { Sample } from '../sample.ts';
import { type Placed, RelativeSolver } from './solver.ts';
import { type RelativeFigures, RelativeTally } from './tally.ts';

// A receiver under test less a reference receiver, second by second.

const STEPS_PER_UNIT = 1_000;

/** With fewer satellites, the median that stands for the clocks would take up an error of one. */
const FEWEST_FOR_CLOCK = 3;

/** Of signed differences. `p95` and `max` are of their sizes. */
export interface Spread {
  /** The time in which there was any difference to take. */
  readonly seconds: number;
  readonly mean: number | null;
  readonly rms: number | null;
  readonly p95: number | null;
  readonly max: number | null;
}

export interface ServiceDifferences {
  /** As `compare` gives it. */
  readonly bestFour: RelativeFigures;
  /** In metres, without the difference of the receivers' clocks. */
  readonly range: Spread;
  /** In dB. */
  readonly cn0: Spread;
  /** In satellites. `share` is of the reference's, those that the receiver under test tracks too. */
  readonly tracked: Spread & { readonly share: number | null };
}

export interface Differences {
  /** Of the receivers' own fixes. */
  readonly fix: RelativeFigures;
  readonly services: Readonly<Record<string, ServiceDifferences>>;
}

/** The C/N0 of each satellite that a receiver tracks, where it gives one. */
export type Heard = ReadonlyMap<Satellite, number | null>;

class SpreadTally {
  readonly #sizes = new Histogram();
  #count = 0;
  #sum = 0;
  #squares = 0;
  #seconds = 0;

  add(differences: readonly number[], durationS: number): void {
    if (differences.length > 0) this.#seconds += durationS;
    for (const difference of differences) {
      this.#sizes.add(STEPS_PER_UNIT * difference);
      this.#count++;
      this.#sum += difference;
      this.#squares += difference ** 2;
    }
  }

  figures(): Spread {
    const [p95 = null, max = null] = percentiles(this.#sizes.distribution(), [0.95, 1], STEPS_PER_UNIT);
    const count = this.#count;
    return {
      seconds: this.#seconds,
      mean: count > 0 ? rounded(this.#sum / count, 3) + 0 : null,
      rms: count > 0 ? rounded(Math.sqrt(this.#squares / count), 3) : null,
      p95,
      max,
    };
  }
}

/** Sums up one service. Give it the seconds in order. */
export class ServiceDifferenceTally {
  readonly #solver = new RelativeSolver();
  readonly #bestFour = new RelativeTally();
  readonly #range = new SpreadTally();
  readonly #cn0 = new SpreadTally();
  readonly #tracked = new SpreadTally();
  #ofReference = 0;
  #ofBoth = 0;

  /** Residuals are compared, not pseudoranges: two receivers measure up to milliseconds apart. */
  addRanges(test: Placed, reference: Placed, leaps: LeapSeconds): void {
    const error = this.#solver.next(test, reference, leaps);
    if (error) this.#bestFour.add(error);
    const healthy = ({ ranges }: Sample): Map<Satellite, number> =>
      new Map(
        ranges.filter(({ status }) => status === 'healthy').map((one) => [one.satellite, one.residualM]),
      );
    const differencesM = differencesOf(healthy(test.sample), healthy(reference.sample));
    if (differencesM.length < FEWEST_FOR_CLOCK) return;
    const clocksM = median(differencesM);
    this.#range.add(
      differencesM.map((differenceM) => differenceM - clocksM),
      Math.max(test.sample.durationS, reference.sample.durationS),
    );
  }

  addSignals(test: Heard, reference: Heard, durationS: number): void {
    this.#cn0.add(differencesOf(test, reference), durationS);
    // Two receivers that track nothing do not agree.
    if (test.size + reference.size > 0) this.#tracked.add([test.size - reference.size], durationS);
    this.#ofReference += reference.size;
    for (const satellite of reference.keys()) if (test.has(satellite)) this.#ofBoth++;
  }

  figures(): ServiceDifferences {
    const share = this.#ofReference > 0 ? rounded(this.#ofBoth / this.#ofReference, 5) : null;
    return {
      bestFour: this.#bestFour.figures(),
      range: this.#range.figures(),
      cn0: this.#cn0.figures(),
      tracked: { ...this.#tracked.figures(), share },
    };
  }
}

const differencesOf = (test: Heard, reference: Heard): number[] =>
  [...test].flatMap(([satellite, value]) => {
    const other = reference.get(satellite) ?? null;
    return value === null || other === null ? [] : value - other;
  });

/** In east, north and up at the fix, less the known step from the reference's antenna to the other. */
export const fixDifferenceM = (testM: Vector, referenceM: Vector, baselineM: Vector): Vector =>
  toLocal(placeAt(testM), subtract(subtract(testM, referenceM), baselineM));
