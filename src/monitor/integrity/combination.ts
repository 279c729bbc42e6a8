import type { Direction } from '../../gnss/geodesy.ts';
import { entryOf } from '../../gnss/maps.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { median, robustDeviation } from '../../gnss/statistics.ts';
import { type GpsTime, HOUR_S, MINUTE_S } from '../../gnss/time.ts';
import { dot, type Vector } from '../../gnss/vector.ts';
import { faultLimitM } from '../../standards/integrity.ts';
import { type BandResiduals, ionosphereFree, type Path } from './paths.ts';
import { type Smoothed, Smoother, smoothAll } from './smoother.ts';

/** One satellite in one combination of signals. */
export interface Reading extends Smoothed {
  readonly path: Path;
  /** The second signal of an ionosphere-free pair. Null for one code alone. */
  readonly partner: BandResiduals | null;
  /** The smoothed residual, less the ionosphere model where it needs one. */
  residualM: number;
  /** Against the other satellites: smoothed, and as the code has it now. */
  errorM: number;
  rawErrorM: number;
  limitM: number;
  floorM: number;
}

/** On one frequency the ionosphere drives code and carrier apart, so the window is aviation's 100 s. */
const WINDOW_S = { pair: 10 * MINUTE_S, single: 100 } as const;

/** The code noise of a good receiver at the zenith. A pair has three times that of its codes. */
const LEAST_NOISE_M = { pair: 0.6, single: 0.2 } as const;

/** Multipath changes this slowly, so more epochs in this time are no more evidence. */
const MULTIPATH_S = MINUTE_S;

const SCATTER_MEMORY_S = 10 * MINUTE_S;

/** Systems' clocks drift apart with the receiver's temperature, and with the satellites that are up. */
const OFFSET_MEMORY_S = 2 * HOUR_S;

/** What the model leaves of the troposphere at the zenith (RTCA DO-229, A.4.2.5). */
const TROPOSPHERE_M = 0.12;

/** The floor is the limit and a margin. At a noisy station it is where noise never gets. */
const MARGIN_DEVIATIONS = 2;
const NEVER_DEVIATIONS = 5;

/** How much longer than at the zenith the way through a shell 350 km high is. */
export const obliquity = ({ lineOfSight }: Direction): number =>
  1 / Math.sqrt(1 - 0.899 * (1 - lineOfSight[2] ** 2));

/** What a broadcast model leaves of the ionosphere: under half, and some metres on any day. */
export function ionosphereMarginM({ range }: Path): number {
  return Math.max((range.ionosphereM === 0 ? 4 : 2.5) * obliquity(range), 0.4 * range.ionosphereM);
}

/** What a combination has learnt of its station. */
export interface Noise {
  readonly noiseM: number;
  readonly usualScatterM: number | null;
}

/** The satellites of one system that are measured in the same way, and so share one receiver clock. */
export class Combination {
  readings: Reading[] = [];
  /** The receiver's clock in this combination, and how far the satellites now scatter round it. */
  clockM = 0;
  scatterM = 0;
  /** How far that clock has moved against those of all other systems. */
  shiftM = 0;
  readonly #usualOffsetsM = new Map<Combination, number>();
  readonly #kind: 'pair' | 'single';
  readonly #smoothers = new Map<Satellite, Smoother>();
  #second = 0 as GpsTime;
  #intervalS = 0;
  #noiseM: number;
  #usualScatterM: number | null = null;

  constructor(kind: 'pair' | 'single') {
    this.#kind = kind;
    this.#noiseM = 2 * LEAST_NOISE_M[kind];
  }

  save(): Noise {
    return { noiseM: this.#noiseM, usualScatterM: this.#usualScatterM };
  }

  restore({ noiseM, usualScatterM }: Noise, now: GpsTime): void {
    if (!(noiseM > 0)) return;
    [this.#noiseM, this.#usualScatterM, this.#second] = [noiseM, usualScatterM, now];
  }

  add(path: Path, partner: BandResiduals | null): Reading {
    const { range, first } = path;
    const reading: Reading = {
      path,
      partner,
      residuals: partner ? ionosphereFree(first, partner) : first,
      smoother: entryOf(
        this.#smoothers,
        range.satellite,
        () => new Smoother(this.#noiseM * path.noiseFactor),
      ),
      residualM: 0,
      errorM: 0,
      rawErrorM: 0,
      limitM: 0,
      floorM: 0,
    };
    this.readings.push(reading);
    return reading;
  }

  smooth(second: GpsTime): void {
    smoothAll(this.readings, this.#second, second, WINDOW_S[this.#kind]);
    this.#intervalS = Math.abs(second - this.#second);
    this.#second = second;
    for (const reading of this.readings)
      reading.residualM = reading.smoother.smoothedM - (reading.partner ? 0 : reading.path.range.ionosphereM);
    const noisesM = this.readings.map(({ smoother, path }) => smoother.jitterM / path.noiseFactor);
    this.#noiseM = Math.max(LEAST_NOISE_M[this.#kind], median(noisesM));
  }

  /** Finds each satellite's error, with the antenna `offsetM` from the site. */
  compare(offsetM: Vector): void {
    const residualsM = this.readings.map(
      ({ residualM, path }) => residualM + dot(path.range.lineOfSight, offsetM),
    );
    this.clockM = median(residualsM);
    this.scatterM = robustDeviation(residualsM, this.clockM);
    for (const [index, reading] of this.readings.entries()) {
      reading.errorM = (residualsM[index] as number) - this.clockM;
      reading.rawErrorM = reading.errorM + reading.residuals.codeM - reading.smoother.smoothedM;
    }
  }

  /** When most of a system steps by one amount, its median goes with them, and only other systems show that. */
  holdAgainst(others: readonly Combination[]): void {
    const kept = Math.max(0, 1 - this.#intervalS / OFFSET_MEMORY_S);
    let leastM: number | null = null;
    for (const other of others) {
      const offsetM = this.clockM - other.clockM;
      const shiftM = offsetM - (this.#usualOffsetsM.get(other) ?? offsetM);
      this.#usualOffsetsM.set(other, offsetM - kept * shiftM);
      if (leastM === null || Math.abs(shiftM) < Math.abs(leastM)) leastM = shiftM;
    }
    this.shiftM = leastM ?? 0;
  }

  /** Sets each satellite's floor from the noise that the station shows now. */
  setFloors(rangeAlertM: number | undefined): void {
    const usualM = this.#usualScatterM ?? this.scatterM;
    // A short disturbance must not raise the floors for long.
    const share = Math.min(1, this.#intervalS / SCATTER_MEMORY_S);
    this.#usualScatterM = usualM + share * (Math.min(this.scatterM, 3 * usualM + 1) - usualM);
    for (const reading of this.readings) {
      const deviationM = this.#deviationM(reading, this.#usualScatterM);
      reading.limitM = rangeAlertM ?? faultLimitM(reading.path.ephemeris, reading.partner !== null);
      reading.floorM = Math.max(
        reading.limitM + MARGIN_DEVIATIONS * deviationM,
        NEVER_DEVIATIONS * Math.max(deviationM, this.scatterM),
      );
    }
  }

  /** How far the smoothed error of a sound satellite may be from zero, as a standard deviation. */
  #deviationM({ path, partner, smoother }: Reading, scatterM: number): number {
    const codeM = Math.max(smoother.jitterM, this.#noiseM * path.noiseFactor);
    const troposphereM = TROPOSPHERE_M / path.range.lineOfSight[2];
    const biasM = partner ? partner.biasM / (partner.band.gamma - 1) : ionosphereMarginM(path);
    return Math.sqrt(
      (codeM * codeM) / (1 + smoother.ageS / MULTIPATH_S) +
        troposphereM ** 2 +
        Math.max(biasM, scatterM) ** 2,
    );
  }
}
