import { zenithTroposphereM } from '../../gnss/atmosphere/troposphere.ts';
import { displaced, isOnEarth, placeAt, sight } from '../../gnss/geodesy.ts';
import { type RangeResidual, solve } from '../../gnss/least-squares.ts';
import { dot, norm, type Vector } from '../../gnss/vector.ts';
import { PDOP_LIMIT } from '../../standards/services.ts';
import type { IonosphereCorrection } from './ionosphere.ts';
import { rangeTerms, type Transmission } from './range-model.ts';

export interface OwnFix {
  readonly ecefM: Vector;
  /** How far the ranges disagree with it, as a standard deviation. Null for four, which always agree. */
  readonly scatterM: number | null;
}

/** From the centre of the Earth, the search takes about six rounds. */
const MOST_ROUNDS = 12;

/** Mask and atmosphere mean nothing until the estimate is about this near. */
const NEAR_M = 10_000;
const CONVERGED_M = 0.1;

/** Sound ranges under an open sky scatter by a few metres. */
const SOUND_SCATTER_M = 10;

/** A range is left out if the rest then agree this many times better. Fewer than six could do so by chance. */
const EXCLUSION = { gain: 5, leastLeft: 6 } as const;

interface Trial extends OwnFix {
  readonly ranges: number;
}

/**
 * A single-point position from one service's healthy ranges, or null where they give no sound one. One faulty
 * range is left out, or it would drag a survey along and make the site seem wrong.
 */
export function ownFix(
  transmissions: readonly Transmission[],
  ionosphere: IonosphereCorrection,
  dayOfYear: number,
  guessM: Vector | null,
): OwnFix | null {
  const healthy = transmissions.filter(({ track }) => track.status === 'healthy');
  const whole = fixFrom(healthy, ionosphere, dayOfYear, guessM);
  if (!whole?.scatterM || whole.scatterM <= SOUND_SCATTER_M || whole.ranges <= EXCLUSION.leastLeft)
    return whole;
  let [best, leastM] = [whole, whole.scatterM / EXCLUSION.gain];
  for (const suspect of healthy) {
    const others = healthy.filter((one) => one !== suspect);
    const fix = fixFrom(others, ionosphere, dayOfYear, whole.ecefM);
    if (fix && fix.scatterM !== null && fix.scatterM < leastM) [best, leastM] = [fix, fix.scatterM];
  }
  return best;
}

function fixFrom(
  healthy: readonly Transmission[],
  ionosphere: IonosphereCorrection,
  dayOfYear: number,
  guessM: Vector | null,
): Trial | null {
  let ecefM = guessM ?? [0, 0, 0];
  let isNear = guessM !== null;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const place = placeAt(ecefM);
    const reception = isNear && {
      place,
      ionosphere: ionosphere.over(place),
      zenithTroposphereM: zenithTroposphereM(place, dayOfYear),
    };
    const rows = healthy.flatMap((sent): RangeResidual | [] => {
      if (reception) {
        const terms = rangeTerms(sent, reception);
        return terms ? { lineOfSight: terms.sighting.lineOfSight, residualM: terms.residualM } : [];
      }
      const { lineOfSight, rangeM } = sight(place, sent.positionM);
      return { lineOfSight, residualM: sent.track.pseudorangeM + sent.clockM - rangeM };
    });
    const solution = solve(rows);
    if (!solution) return null;
    const { offsetM, clockM, pdop } = solution;
    ecefM = displaced(place, offsetM);
    if (isNear && norm(offsetM) < CONVERGED_M) {
      if (pdop > PDOP_LIMIT || !isOnEarth(ecefM)) return null;
      const leftM = Math.hypot(...rows.map((row) => row.residualM - clockM + dot(row.lineOfSight, offsetM)));
      const ranges = rows.length;
      return { ecefM, ranges, scatterM: ranges > 4 ? leftM / Math.sqrt(ranges - 4) : null };
    }
    isNear ||= norm(offsetM) < NEAR_M;
  }
  return null;
}
