import { aligned, type OrbitError, orbitTypeOf, TGD1_FACTOR, worstOf } from '../../figures/orbit-error.ts';
import type { CorrectedError } from '../../figures/signal-in-space/epoch.ts';
import { SPEED_OF_LIGHT_M_PER_S } from '../../gnss/constants.ts';
import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import { validUntil } from '../../gnss/orbits/validity.ts';
import { prnOf } from '../../gnss/satellite.ts';
import { median } from '../../gnss/statistics.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Terms } from './assembler.ts';

export interface Matched {
  readonly ephemeris: Ephemeris;
  readonly terms: Terms;
}

export interface MatchedError extends CorrectedError, Matched {}

/** BeiDou-2 has the numbers up to this. In a real stream its clocks have a datum 9 m from that of BeiDou-3. */
const LAST_BEIDOU_2 = 18;

/**
 * BeiDou's clocks may be those of B1I/B3I, of B1I, or like the broadcast ones of B3I, and no message says which.
 * They differ by these multiples of TGD1, up to 40 m, so only the right one makes the satellites agree.
 */
const TGD1_FACTORS = [TGD1_FACTOR, 1, 0];

function alignedGroup(group: readonly Matched[], time: GpsTime, tgd1Factor: number): MatchedError[] {
  const raw = group.map(({ ephemeris, terms }): OrbitError & Matched => {
    const { radialM, alongM, crossM, clockM } = terms;
    const tgd1S = ephemeris.message === 'beidou-d' ? (ephemeris.groupDelayS.B1I ?? 0) : 0;
    return {
      satellite: ephemeris.satellite,
      type: orbitTypeOf(ephemeris),
      hasOffset: true,
      radialM,
      alongM,
      crossM,
      distanceM: Math.hypot(radialM, alongM, crossM),
      clockM: clockM - tgd1Factor * tgd1S * SPEED_OF_LIGHT_M_PER_S,
      sisreM: null,
      ephemeris,
      terms,
    };
  });
  return aligned(raw).flatMap((error) => {
    const { clockM, rangeM, sisreM, ephemeris } = error;
    if (clockM === null || rangeM === undefined || sisreM === null) return [];
    const isExpired = time > validUntil(ephemeris);
    return Object.assign(error, { clockM, rangeM, sisreM, worstM: worstOf(error, rangeM), isExpired });
  });
}

/** One system's errors. Those of satellites that are too few to show their clock datum are left out. */
export function errorsOf(matched: readonly Matched[], time: GpsTime): MatchedError[] {
  if (matched[0]?.ephemeris.message !== 'beidou-d') return alignedGroup(matched, time, 0);
  return [true, false].flatMap((isOlder) => {
    const group = matched.filter(({ ephemeris }) => prnOf(ephemeris.satellite) <= LAST_BEIDOU_2 === isOlder);
    const scatterM = (errors: readonly MatchedError[]): number =>
      median(errors.map(({ rangeM }) => Math.abs(rangeM)));
    // Only a clearly better fit overrules the usual pair, so that noise and a lone fault cannot.
    return TGD1_FACTORS.map((factor) => alignedGroup(group, time, factor)).reduce((best, other) =>
      group.length >= 5 && 2 * scatterM(other) < scatterM(best) ? other : best,
    );
  });
}
