import { add, scale, type Vector } from '../../gnss/vector.ts';
import { Histogram, percentiles } from '../distribution.ts';
import { horizontalM } from '../sample.ts';
import type { RelativeError } from './solver.ts';

const STEPS_PER_M = 1_000;

/** In metres. All but the counts are null where there is no sample. */
export interface RelativeFigures {
  readonly samples: number;
  /** The time that the samples stand for. */
  readonly seconds: number;
  readonly horizontal95: number | null;
  readonly vertical95: number | null;
  readonly horizontalMax: number | null;
  readonly verticalMax: number | null;
  /** A less B. An error in either site shows here. */
  readonly mean: { readonly east: number; readonly north: number; readonly up: number } | null;
}

/** Adding zero turns −0 into 0. */
export const toMillimetre = (metres: number): number => Math.round(metres * STEPS_PER_M) / STEPS_PER_M + 0;

/** Sums up relative errors. Its memory does not grow with their number. */
export class RelativeTally {
  readonly #horizontal = new Histogram();
  readonly #vertical = new Histogram();
  #samples = 0;
  #seconds = 0;
  #sumM: Vector = [0, 0, 0];

  add({ errorM, durationS }: RelativeError): void {
    const [eastM, northM, upM] = errorM;
    this.#horizontal.add(STEPS_PER_M * horizontalM({ eastM, northM }));
    this.#vertical.add(STEPS_PER_M * upM);
    this.#samples++;
    this.#seconds += durationS;
    this.#sumM = add(this.#sumM, errorM);
  }

  figures(): RelativeFigures {
    const ranked = (histogram: Histogram): number[] =>
      percentiles(histogram.distribution(), [0.95, 1], STEPS_PER_M);
    const [horizontal95 = null, horizontalMax = null] = ranked(this.#horizontal);
    const [vertical95 = null, verticalMax = null] = ranked(this.#vertical);
    const [east, north, up] = scale(this.#sumM, 1 / this.#samples);
    return {
      samples: this.#samples,
      seconds: this.#seconds,
      horizontal95,
      vertical95,
      horizontalMax,
      verticalMax,
      mean:
        this.#samples > 0
          ? { east: toMillimetre(east), north: toMillimetre(north), up: toMillimetre(up) }
          : null,
    };
  }
}
