import type { OperatorFunction } from 'rxjs';
import { isTrusted, type PositionError } from '../figures/sample.ts';
import { bestFour } from '../gnss/best-four.ts';
import { DEGREE, SPEED_OF_LIGHT_M_PER_S } from '../gnss/constants.ts';
import { toUtc } from '../gnss/leap-seconds.ts';
import { type Solution, solve } from '../gnss/least-squares.ts';
import type { Satellite } from '../gnss/satellite.ts';
import { MINUTE_S } from '../gnss/time.ts';
import { offsetAtS } from '../navigation/data.ts';
import { PDOP_LIMIT } from '../standards/services.ts';
import type { Notice, PositionedService, Range, RangedEpoch, RangedService } from './epoch.ts';
import { eachService } from './stage.ts';
import type { Station } from './station.ts';

/** Annex C 3.2, step 1. */
const RESELECT_EVERY_S = 5 * MINUTE_S;

/** Adds the position and time errors (Annex C 3.2, steps 1, 5 and 6, and 4.4.4). Nothing is smoothed. */
export const positionError = (
  station: Station = {},
): OperatorFunction<RangedEpoch | Notice, RangedEpoch<PositionedService> | Notice> =>
  eachService(({ name, system }) => {
    const selector = new Selector();
    const { referenceClock = false, clockDelayNs = 0, serviceDelaysNs } = station;
    const delayS = 1e-9 * (serviceDelaysNs?.[name] ?? clockDelayNs);
    return ({ ranges }: RangedService, { second, leapSeconds, broadcast }) => {
      const trusted = ranges.filter(isTrusted);
      const four = selector.solve(trusted, Math.floor(toUtc(second, leapSeconds) / RESELECT_EVERY_S));
      const utc = broadcast.utcOffsets[system];
      // Each row is scaled by the sine of its elevation, which the normal equations square.
      const all = solve(trusted, ({ lineOfSight }) => lineOfSight[2] ** 2);
      const plain = all && solve(trusted);
      return {
        bestFour: four && Object.assign(errorOf(four, four.pdop), { satellites: selector.satellites }),
        allInView: plain && errorOf(all, plain.pdop),
        wpdop: plain && (solve(trusted, elevationWeight)?.pdop ?? null),
        timeErrorM:
          four && utc ? four.clockM + SPEED_OF_LIGHT_M_PER_S * (offsetAtS(utc, second) - delayS) : null,
        referenceClock,
      };
    };
  });

/** Keeps the same four until the next mark, until one is lost, or until their PDOP passes the limit. */
class Selector {
  satellites: readonly Satellite[] = [];
  #mark = 0;

  solve(ranges: readonly Range[], mark: number): Solution | null {
    const kept = mark === this.#mark ? this.#solveKept(ranges) : null;
    if (kept) return kept;
    this.satellites = bestFour(ranges)?.members.map((range) => range.satellite) ?? [];
    this.#mark = mark;
    return this.#solveKept(ranges);
  }

  #solveKept(ranges: readonly Range[]): Solution | null {
    const solution = solve(ranges.filter((range) => this.satellites.includes(range.satellite)));
    return solution && solution.pdop <= PDOP_LIMIT ? solution : null;
  }
}

/** The thesis of the IGMA trial, equation 87. */
const varianceAt = (elevationRad: number): number =>
  5.504 + 35.26 * Math.exp(-elevationRad / (10.14 * DEGREE));

const ZENITH_VARIANCE = varianceAt(Math.PI / 2);

/** One at the zenith, so that WPDOP is on the scale of PDOP. */
const elevationWeight = ({ elevationRad }: Range): number => ZENITH_VARIANCE / varianceAt(elevationRad);

const errorOf = ({ offsetM }: Solution, pdop: number): PositionError => ({
  eastM: offsetM[0],
  northM: offsetM[1],
  upM: offsetM[2],
  pdop,
});
