import { median } from '../../gnss/statistics.ts';
import { type GpsTime, MINUTE_S } from '../../gnss/time.ts';
import type { Residuals } from './paths.ts';

/** With fewer carriers, one satellite's step would pass for the receiver's clock. */
const LEAST_CARRIERS = 3;

/** A little over two epochs of the slowest input. */
const LONGEST_GAP_S = 65;

/** A step of the carrier that the code does not share is a slip. Smaller ones do no harm, and fade. */
const SLIP_M = 1.5;

/** Multipath stays within a tenth of a chip. A code that jumps further is followed, not smoothed. */
const CODE_JUMP_M = 30;

const JITTER_MEMORY_S = 2 * MINUTE_S;

/** About the time for which Selective Availability kept one direction. */
export const STIR_MEMORY_S = 3 * MINUTE_S;

/** One satellite's code, smoothed by its carrier (a Hatch filter), with the receiver's clock still in it. */
export class Smoother {
  smoothedM = 0;
  /** For how long the code has been averaged, and for how long the carrier has held. */
  ageS = 0;
  lockS = 0;
  /** How far the carrier moved against those of the others: in the last step, since it locked, and lately. */
  stepM: number | null = null;
  travelM = 0;
  stirM = 0;
  /** How far the code usually is from where the carrier led to. */
  jitterM: number;
  second = 0 as GpsTime;
  carrierM: number | null = null;

  constructor(jitterM: number) {
    this.jitterM = jitterM;
  }

  restart(codeM: number): void {
    this.smoothedM = codeM;
    this.ageS = 0;
    this.lockS = 0;
    this.stepM = null;
    this.travelM = 0;
    this.stirM = 0;
  }

  /** `surpriseM` is the code less where it was expected, after the carrier's step. */
  follow(codeM: number, surpriseM: number, intervalS: number, windowS: number): void {
    const { stepM } = this;
    if (stepM === null || (Math.abs(stepM) > SLIP_M && Math.abs(surpriseM) > Math.abs(stepM) / 2)) {
      this.#learn(surpriseM + (stepM ?? 0), intervalS);
      this.restart(codeM);
      return;
    }
    this.#learn(surpriseM, intervalS);
    this.travelM += stepM;
    this.stirM = stepM + this.stirM * Math.max(0, 1 - intervalS / STIR_MEMORY_S);
    this.lockS += intervalS;
    this.ageS = Math.abs(surpriseM) > CODE_JUMP_M ? 0 : Math.min(windowS, this.ageS + intervalS);
    this.smoothedM = codeM - (surpriseM * this.ageS) / (this.ageS + intervalS);
  }

  /** One true step must not pass for noise, so no surprise counts for more than three times the usual. */
  #learn(surpriseM: number, intervalS: number): void {
    const squareM2 = Math.min(surpriseM * surpriseM, (3 * this.jitterM + 0.3) ** 2);
    const usualM2 = this.jitterM * this.jitterM;
    this.jitterM = Math.sqrt(usualM2 + Math.min(0.25, intervalS / JITTER_MEMORY_S) * (squareM2 - usualM2));
  }
}

export interface Smoothed {
  readonly residuals: Residuals;
  readonly smoother: Smoother;
}

/**
 * Moves a set of smoothers on from the epoch `before`. What they have in common is the receiver's clock, which
 * may step in the codes alone, in the carriers alone, or in both.
 */
export function smoothAll(all: readonly Smoothed[], before: GpsTime, second: GpsTime, windowS: number): void {
  const intervalS = second - before;
  const isUnbroken = intervalS > 0 && intervalS <= LONGEST_GAP_S;
  const going: Smoothed[] = [];
  const stepsM: number[] = [];
  for (const member of all) {
    const { smoother, residuals } = member;
    const { carrierM, slipped } = residuals;
    if (isUnbroken && smoother.second === before) {
      going.push(member);
      smoother.stepM =
        carrierM === null || smoother.carrierM === null || slipped ? null : carrierM - smoother.carrierM;
      if (smoother.stepM !== null) stepsM.push(smoother.stepM);
    } else {
      smoother.restart(residuals.codeM);
    }
    smoother.second = second;
    smoother.carrierM = carrierM;
  }
  const driftM = stepsM.length >= LEAST_CARRIERS ? median(stepsM) : null;
  const missesM = going.map(({ smoother, residuals }) => {
    smoother.stepM = driftM === null || smoother.stepM === null ? null : smoother.stepM - driftM;
    return residuals.codeM - smoother.smoothedM - (smoother.stepM ?? 0);
  });
  const clockStepM = median(missesM);
  for (const [index, { smoother, residuals }] of going.entries())
    smoother.follow(residuals.codeM, (missesM[index] as number) - clockStepM, intervalS, windowS);
}
