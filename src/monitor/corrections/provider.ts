import { STALE_AFTER_S } from '../../figures/signal-in-space/epoch.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { median } from '../../gnss/statistics.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { faultLimitM } from '../../standards/integrity.ts';
import type { MatchedError } from './errors.ts';

/** So many satellites, and such a share of them, do not fail together. */
const MANY = { count: 3, share: 0.25 } as const;

/** In real streams the median satellite is within a sixth of its limit, and its orbit within 3 m. */
const USUAL = { ofLimit: 1 / 3, distanceM: 15 } as const;

/** From one epoch to the next on one data set, a real correction moves by centimetres. */
const STEP_M = 1;

/** A provider's filter takes minutes to settle after it has been reset. */
const SETTLING_S = 120;

/** Tells when one system's corrections are wrong as a whole. A step of all clocks alike is only a new datum. */
export class ProviderCheck {
  #before = new Map<Satellite, MatchedError>();
  #time = 0;
  #shakenAt = 0;

  /** What is wrong, or null. */
  troubleIn(errors: readonly MatchedError[], time: GpsTime): string | null {
    const stepsM = errors.flatMap((now) => {
      const before = this.#before.get(now.satellite);
      if (before?.ephemeris !== now.ephemeris || Math.abs(time - this.#time) > STALE_AFTER_S) return [];
      return Math.abs(now.rangeM - before.rangeM) + Math.abs(now.distanceM - before.distanceM);
    });
    this.#before = new Map(errors.map((error) => [error.satellite, error]));
    this.#time = time;
    const areMany = (count: number): boolean => count >= MANY.count && count > MANY.share * errors.length;
    if (areMany(stepsM.filter((stepM) => stepM > STEP_M).length)) this.#shakenAt = time;

    const ofLimit = errors.map(({ worstM, ephemeris }) => worstM / faultLimitM(ephemeris, true));
    const isWild =
      areMany(ofLimit.filter((share) => share > 1).length) ||
      median(ofLimit) > USUAL.ofLimit ||
      median(errors.map(({ distanceM }) => distanceM)) > USUAL.distanceM;
    if (isWild) return 'put many satellites far off at once';
    return Math.abs(time - this.#shakenAt) < SETTLING_S ? 'jumped for many satellites at once' : null;
  }
}
