import { rounded } from '../../gnss/statistics.ts';
import type { Aggregate } from '../aggregate.ts';
import { Histogram } from '../distribution.ts';
import type { JudgedRange, SampledRange } from '../sample.ts';
import { FLOOR_STEPS_PER_M, RANGE_STEPS, type SatelliteFigure, STEPS } from '../summary.ts';

/** One satellite's range domain (Annex C 4.4.5, steps 7 to 10), and what the integrity test made of it. */
export class SatelliteTally {
  unfit = 0;
  silent = 0;
  #samples = 0;
  #squaresM2 = 0;
  #largestM = 0;
  readonly #error = new Histogram();
  #rates = 0;
  readonly #rate = new Histogram();
  #largestRate = 0;
  #accelerations = 0;
  #largestAcceleration = 0;
  readonly #acceleration = new Histogram();
  #judged = 0;
  #smoothedSquaresM2 = 0;
  #largestSmoothedM = 0;
  readonly #floor = new Histogram();

  add({ errorM, rateMPerS, accelerationMPerS2 }: SampledRange): void {
    if (errorM === null) return;
    this.#samples++;
    this.#squaresM2 += errorM * errorM;
    this.#largestM = Math.max(this.#largestM, Math.abs(errorM));
    this.#error.addRoundedUp(Math.abs(errorM) * RANGE_STEPS.perM);
    if (rateMPerS === null) return;
    this.#rate.addRoundedUp(Math.abs(rateMPerS) * RANGE_STEPS.perMPerS);
    this.#rates++;
    this.#largestRate = Math.max(this.#largestRate, Math.abs(rateMPerS));
    if (accelerationMPerS2 === null) return;
    this.#accelerations++;
    this.#largestAcceleration = Math.max(this.#largestAcceleration, Math.abs(accelerationMPerS2));
    this.#acceleration.add(accelerationMPerS2 * STEPS.perMPerS2);
  }

  addJudged({ smoothedErrorM, floorM }: JudgedRange): void {
    this.#judged++;
    this.#smoothedSquaresM2 += smoothedErrorM * smoothedErrorM;
    this.#largestSmoothedM = Math.max(this.#largestSmoothedM, Math.abs(smoothedErrorM));
    this.#floor.addRoundedUp(floorM * FLOOR_STEPS_PER_M.satellite);
  }

  aggregate(): Aggregate<SatelliteFigure> {
    const withoutZeros = (figures: Record<string, number>): Record<string, number> =>
      Object.fromEntries(Object.entries(figures).filter(([, value]) => value !== 0));
    return {
      sums: withoutZeros({
        samples: this.#samples,
        unfit: this.unfit,
        silent: this.silent,
        rangeErrorSquared: rounded(this.#squaresM2, 5),
        rate: this.#rates,
        acceleration: this.#accelerations,
        judged: this.#judged,
        smoothedErrorSquared: rounded(this.#smoothedSquaresM2, 5),
      }),
      maxima: withoutZeros({
        rangeError: rounded(this.#largestM, 3),
        rate: rounded(this.#largestRate, 3),
        acceleration: rounded(this.#largestAcceleration, 4),
        smoothedError: rounded(this.#largestSmoothedM, 3),
      }),
      spreads: {
        ...(this.#samples > 0 && { rangeError: this.#error.distribution() }),
        ...(this.#rates > 0 && { rate: this.#rate.distribution() }),
        ...(this.#accelerations > 0 && { acceleration: this.#acceleration.distribution() }),
        ...(this.#judged > 0 && { floor: this.#floor.distribution() }),
      },
    };
  }
}
