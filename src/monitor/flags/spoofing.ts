import { isTrusted } from '../../figures/sample.ts';
import { mean, robustDeviation } from '../../gnss/statistics.ts';
import { add, distance, dot, norm, scale, subtract, type Vector } from '../../gnss/vector.ts';
import { MAJOR_FAILURE_M, MOVE_M, MOVE_OVER_SCATTER } from '../../standards/integrity.ts';
import { PDOP_LIMIT, type ServiceName } from '../../standards/services.ts';
import type { PositionedService } from '../epoch.ts';
import type { Sign } from './jamming.ts';

/** Reflections and storms move a position too, but leave its ranges in disagreement, if there are enough to show it. */
const SHARED_MOVE = { satellites: 12, overScatter: MOVE_OVER_SCATTER } as const;

/** One constellation alone must move further, and with many ranges that agree on where to. */
const LONE_MOVE = { leastM: 300, satellites: 7, overScatter: 30 } as const;

interface Move {
  readonly current: PositionedService;
  readonly moveM: Vector;
  readonly satellites: number;
  /** How far the ranges disagree with the new position. */
  readonly scatterM: number;
}

/** Looks for positions that move together, away from the site. */
export class MoveWatch {
  readonly #usualErrorsM = new Map<ServiceName, Vector>();

  look(services: readonly PositionedService[]): Sign | null {
    const moves = services.flatMap((current) => this.#moveOf(current) ?? []);
    for (const move of moves) {
      const size = norm(move.moveM);
      const isShared = moves.some((other) => isSameMove(move, other));
      if (!isShared && !isLoneMove(move)) continue;
      const who = isShared ? 'Several constellations' : `All ranges of ${move.current.service.name}`;
      return { sentence: `${who} moved together by ${size.toFixed(0)} m.`, size };
    }
    return null;
  }

  /** A wrong site is a constant offset, not a move. A satellite's fault must not become the usual either. */
  follow(services: readonly PositionedService[], share: number): void {
    for (const current of services) {
      const errorM = errorOf(current);
      if (!errorM) continue;
      const usualM = this.#usualErrorsM.get(current.service.name) ?? errorM;
      // The usual only ever comes nearer the site, so a slow spoofer cannot drag it along.
      const followedM = add(usualM, scale(subtract(errorM, usualM), share));
      this.#usualErrorsM.set(current.service.name, norm(followedM) < norm(usualM) ? followedM : usualM);
    }
  }

  #moveOf(current: PositionedService): Move | null {
    const errorM = errorOf(current);
    if (!errorM) return null;
    const usualM = this.#usualErrorsM.get(current.service.name) ?? errorM;
    const moveM = subtract(errorM, usualM);
    const isFar = Math.hypot(moveM[0], moveM[1]) > MOVE_M.horizontal || norm(moveM) > MOVE_M.whole;
    // A move towards the site is the end of whatever was there at the start.
    if (!isFar || norm(errorM) < norm(usualM) / 2) return null;
    const leftM = current.ranges
      .filter(isTrusted)
      .map((range) => (range.errorM ?? 0) + dot(range.lineOfSight, errorM));
    return { current, moveM, satellites: leftM.length, scatterM: robustDeviation(leftM, mean(leftM)) };
  }
}

const errorOf = ({ allInView }: PositionedService): Vector | null =>
  allInView && allInView.pdop <= PDOP_LIMIT ? [allInView.eastM, allInView.northM, allInView.upM] : null;

const isSameMove = (move: Move, other: Move): boolean =>
  other.current.service.system !== move.current.service.system &&
  distance(other.moveM, move.moveM) < norm(move.moveM) / 2 &&
  Math.max(move.scatterM, other.scatterM) < norm(move.moveM) / SHARED_MOVE.overScatter &&
  move.satellites + other.satellites >= SHARED_MOVE.satellites;

/** Whether many ranges are off, and a move of the antenna explains them all. */
function isLoneMove({ current, moveM, satellites, scatterM }: Move): boolean {
  const sizeM = norm(moveM);
  if (sizeM < LONE_MOVE.leastM || satellites < LONE_MOVE.satellites) return false;
  return rangesOff(current, sizeM / 10) >= 3 && scatterM < sizeM / LONE_MOVE.overScatter;
}

export const rangesOff = ({ ranges }: PositionedService, limitM = MAJOR_FAILURE_M): number =>
  ranges.reduce(
    (count, range) => count + Number(isTrusted(range) && Math.abs(range.errorM ?? 0) > limitM),
    0,
  );

/** Faults in space strike one system at a time. */
export function isScattered(services: readonly PositionedService[]): boolean {
  const struck = services.filter((current) => rangesOff(current) >= 2).map(({ service }) => service.system);
  return new Set(struck).size >= 2;
}
