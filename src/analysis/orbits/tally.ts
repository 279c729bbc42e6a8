import { Histogram, percentiles } from '../../figures/distribution.ts';
import { isOutlier, type OrbitError } from '../../figures/orbit-error.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { rounded } from '../../gnss/statistics.ts';

const STEPS_PER_M = 100;

/** The RMS and percentiles of lengths, in fixed room. */
export class Spread {
  readonly #histogram = new Histogram();
  #squares = 0;
  count = 0;

  add(valueM: number | null): void {
    if (valueM === null) return;
    this.count++;
    this.#squares += valueM * valueM;
    this.#histogram.add(valueM * STEPS_PER_M);
  }

  rms(): number | null {
    return this.count > 0 ? rounded(Math.sqrt(this.#squares / this.count), 3) : null;
  }

  percentile(share: number): number | null {
    return percentiles(this.#histogram.distribution(), [share], STEPS_PER_M)[0] ?? null;
  }
}

/** Each part of the error, with the names of its two figures. */
export const PARTS = [
  { title: 'radial', value: 'radialM', rms: 'radialRms', p95: 'radial95' },
  { title: 'along', value: 'alongM', rms: 'alongRms', p95: 'along95' },
  { title: 'cross', value: 'crossM', rms: 'crossRms', p95: 'cross95' },
  { title: '3D', value: 'distanceM', rms: 'rms3d', p95: 'error3d95' },
  { title: 'clock', value: 'clockM', rms: 'clockRms', p95: 'clock95' },
  { title: 'SISRE', value: 'sisreM', rms: 'sisreRms', p95: 'sisre95' },
] as const;

type Lengths = Record<(typeof PARTS)[number]['rms' | 'p95'], number | null>;

export interface ErrorFigures extends Lengths {
  /** For a system, from a correction stream only. */
  readonly epochs?: number;
  /** All that were compared. Those over 100 m are among them, but enter no length. */
  readonly samples: number;
  /** Those behind the clock and SISRE figures. */
  readonly clockSamples: number;
  /** The samples whose precise position is the centre of mass. */
  readonly withoutAntennaOffset: number;
  readonly over100m: number;
  readonly over100mSatellites: readonly Satellite[];
}

export class ErrorTally {
  readonly #parts = PARTS.map((part) => ({ ...part, spread: new Spread() }));
  readonly #counts = { samples: 0, clockSamples: 0, withoutAntennaOffset: 0, over100m: 0 };
  readonly #outlying = new Set<Satellite>();

  add(error: OrbitError): void {
    this.#counts.samples++;
    if (!error.hasOffset) this.#counts.withoutAntennaOffset++;
    if (isOutlier(error)) {
      this.#counts.over100m++;
      this.#outlying.add(error.satellite);
      return;
    }
    if (error.clockM !== null) this.#counts.clockSamples++;
    for (const { value, spread } of this.#parts) spread.add(error[value]);
  }

  figures(): ErrorFigures {
    const lengths = this.#parts.flatMap(({ rms, p95, spread }) => [
      [rms, spread.rms()],
      [p95, spread.percentile(0.95)],
    ]);
    return {
      ...this.#counts,
      over100mSatellites: [...this.#outlying].sort(),
      ...(Object.fromEntries(lengths) as Lengths),
    };
  }
}

export const figuresOf = (tallies: ReadonlyMap<string, ErrorTally>): Record<string, ErrorFigures> =>
  Object.fromEntries(
    [...tallies].sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, tally]) => [name, tally.figures()]),
  );
