import type { OrbitError } from '../../figures/orbit-error.ts';
import { ENOUGH_DATA } from '../../figures/verdicts/evidence.ts';
import { type Verdict, verdictAgainstLimit } from '../../figures/verdicts/verdict.ts';
import { SPEED_OF_LIGHT_M_PER_S } from '../../gnss/constants.ts';
import { rounded } from '../../gnss/statistics.ts';
import { DAY_S } from '../../gnss/time.ts';
import { Spread } from './tally.ts';

/** GOST R 52865, 3.1.4.5 and 3.1.4.6. */
const LIMITS = [
  { requirement: 'radialRms', part: 'radialM', limit: 5, unit: 'm' },
  { requirement: 'alongRms', part: 'alongM', limit: 20, unit: 'm' },
  { requirement: 'crossRms', part: 'crossM', limit: 10, unit: 'm' },
  { requirement: 'clockRms', part: 'clockM', limit: 20, unit: 'ns' },
] as const;

const NO_OFFSET = 'The figure includes antenna offsets that no ANTEX file gave.';

/** GLONASS against GOST's limits. Outliers count here: a satellite that was flagged healthy has no excuse. */
export class GostEvidence {
  readonly #limits = LIMITS.map((limit) => ({ ...limit, spread: new Spread() }));
  #epochs = 0;
  #lacksOffsets = false;

  addEpoch(errors: readonly OrbitError[]): void {
    if (errors.length > 0) this.#epochs++;
    for (const error of errors) {
      this.#lacksOffsets ||= !error.hasOffset;
      for (const { part, spread } of this.#limits) spread.add(error[part]);
    }
  }

  verdicts(stepS: number): Verdict[] {
    if (this.#epochs === 0) return [];
    const doubts = this.#epochs * stepS < ENOUGH_DATA * DAY_S ? ['The data covers under 90% of a day.'] : [];
    return this.#limits.map(({ requirement, limit, unit, spread }) => {
      const rmsM = spread.rms();
      const value = rmsM === null || unit === 'm' ? rmsM : rounded((1e9 * rmsM) / SPEED_OF_LIGHT_M_PER_S, 2);
      // No GLONASS antenna is as much as 3 m from the centre of mass.
      const isExcused = this.#lacksOffsets && unit === 'm' && (value ?? 0) < limit + 3;
      const remark = this.#lacksOffsets && requirement === 'radialRms' && (value ?? 0) <= limit;
      const measured = { value, doubts, ...(remark && { remark: NO_OFFSET }) };
      return {
        standard: 'gost-r-52865',
        service: 'glonass-l1',
        requirement,
        satellite: null,
        value,
        limit,
        unit,
        ...verdictAgainstLimit(measured, limit, unit, isExcused ? NO_OFFSET : undefined),
      };
    });
  }
}
