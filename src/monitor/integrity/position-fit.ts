import { DEGREE } from '../../gnss/constants.ts';
import { type Place, toLocal } from '../../gnss/geodesy.ts';
import { type RangeResidual, solve } from '../../gnss/least-squares.ts';
import { mean, median, robustDeviation } from '../../gnss/statistics.ts';
import { add, dot, scale, subtract, type Vector } from '../../gnss/vector.ts';
import type { Fix } from '../../protocols/events.ts';
import { PDOP_LIMIT } from '../../standards/services.ts';
import type { Combination } from './combination.ts';
import type { Constellation } from './constellation.ts';

/** Where one epoch puts the antenna. */
export interface PositionFit {
  /** East, north and up from the site. */
  readonly offsetM: Vector;
  readonly deviationM: number;
  /** What averaging never takes out. */
  readonly biasM: { readonly sideways: number; readonly height: number };
}

/** On one frequency, what the model leaves of the ionosphere goes mostly into the height. */
const BIAS_M = {
  pair: { sideways: 0.7, height: 1.5 },
  modelled: { sideways: 2.5, height: 5 },
  uncorrected: { sideways: 3, height: 9 },
} as const;

const MASK_RAD = 10 * DEGREE;

/** A range this far from the others is left out, so that a satellite's fault cannot move the position. */
const OUTLIER = { leastM: 5, deviations: 4 } as const;

/** One spare range can agree by chance. */
const LEAST_SCATTER_M = { oneSpare: 5, more: 1 } as const;

/** The position from all systems at once, free of the ionosphere where enough ranges are. */
export function fitPosition(constellations: readonly Constellation[], knownM: Vector): PositionFit | null {
  const judged = constellations.filter(({ isJudged }) => isJudged);
  const singles = judged.map(({ single }) => single);
  const isModelled = singles.every(({ readings }) => readings[0]?.path.range.ionosphereM !== 0);
  const pairs = judged.flatMap((constellation) => constellation.pairs);
  return (
    fit(pairs, knownM, BIAS_M.pair) ?? fit(singles, knownM, BIAS_M[isModelled ? 'modelled' : 'uncorrected'])
  );
}

/** Without ranges, the receiver's word has to do. */
export function fitOfReceiver({ ecefM, pdop }: Fix, place: Place): PositionFit | null {
  if (!ecefM) return null;
  const offsetM = toLocal(place, subtract(ecefM, place.ecefM));
  return { offsetM, deviationM: 3 * Math.max(1, pdop ?? 2), biasM: BIAS_M.modelled };
}

function fit(all: readonly Combination[], knownM: Vector, biasM: PositionFit['biasM']): PositionFit | null {
  const groups = all.map((combination) => rowsOf(combination, knownM)).filter((group) => group.length > 1);
  const rows = groups.flat();
  const spare = rows.length - groups.length - 3;
  const solution = spare > 0 ? solve(rows) : null;
  if (!solution || solution.pdop > PDOP_LIMIT) return null;
  const { offsetM, pdop } = solution;
  const leftM = Math.hypot(...rows.map((row) => row.residualM + dot(row.lineOfSight, offsetM)));
  return {
    offsetM,
    deviationM:
      Math.max(spare > 1 ? LEAST_SCATTER_M.more : LEAST_SCATTER_M.oneSpare, leftM / Math.sqrt(spare)) * pdop,
    biasM,
  };
}

/** Taking out a combination's means takes out its clock. */
function rowsOf({ readings }: Combination, knownM: Vector): RangeResidual[] {
  const high = readings.filter(({ path }) => path.range.elevationRad >= MASK_RAD);
  const errorsM = high.map(({ residualM, path }) => residualM + dot(path.range.lineOfSight, knownM));
  const centreM = median(errorsM);
  const boundM = Math.max(OUTLIER.leastM, OUTLIER.deviations * robustDeviation(errorsM, centreM));
  const kept = high.filter((_, index) => Math.abs((errorsM[index] as number) - centreM) <= boundM);
  const meanM = mean(kept.map(({ residualM }) => residualM));
  const sum = kept.reduce((total: Vector, { path }) => add(total, path.range.lineOfSight), [0, 0, 0]);
  const middle = scale(sum, 1 / kept.length);
  return kept.map(({ residualM, path }) => ({
    lineOfSight: subtract(path.range.lineOfSight, middle),
    residualM: residualM - meanM,
  }));
}
