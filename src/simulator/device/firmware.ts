import { displaced, placeAt } from '../../gnss/geodesy.ts';
import { solve } from '../../gnss/least-squares.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { subtract } from '../../gnss/vector.ts';
import type { RestartKind } from '../../protocols/ubx/config/reset.ts';
import type { Second } from '../output/second.ts';
import type { Tracked } from '../tracker.ts';

/** How well the virtual receiver does its own job. Times are in seconds. */
export interface Conduct {
  /** From a commanded restart to the first fix. */
  readonly hotStart?: number;
  readonly warmStart?: number;
  readonly coldStart?: number;
  /** From the return of enough signals to the fix. */
  readonly reacquisition?: number;
  /** How long it goes on using a satellite that has raised a health flag. */
  readonly healthDelay?: number;
  readonly ignoresRestarts?: boolean;
  /** In UBX it sends NAV-SAT without being asked. */
  readonly listsSatellites?: boolean;
}

/** A GPS ephemeris takes 18 to 30 s to read, and a cold start has to search for the signals first. */
const USUAL_START_S = { hotStart: 2, warmStart: 24, coldStart: 30 } as const;

/** What a receiver's own software makes of the signals: when it has a fix, and which satellites are in it. */
export class Firmware {
  readonly #conduct: Conduct;
  readonly #flaggedSince = new Map<Satellite, number>();
  #now: number | null = null;
  #signalsFrom = Number.NEGATIVE_INFINITY;
  #fixFrom = Number.NEGATIVE_INFINITY;
  #hasLostFix = false;

  constructor(conduct: Conduct = {}) {
    this.#conduct = conduct;
  }

  /** It finds the signals again halfway to its fix. */
  restart(kind: RestartKind): void {
    if (this.#conduct.ignoresRestarts || this.#now === null) return;
    const startS = this.#conduct[`${kind}Start`] ?? USUAL_START_S[`${kind}Start`];
    this.#signalsFrom = this.#now + startS / 2;
    this.#fixFrom = this.#now + startS;
  }

  /** To be called for each epoch in turn. */
  apply(heard: Second): Second {
    const { time } = heard;
    this.#now = time;
    const second = this.#conduct.healthDelay ? this.#heedless(heard, this.#conduct.healthDelay) : heard;
    if (second.fix.ecefM && this.#hasLostFix)
      this.#fixFrom = Math.max(this.#fixFrom, time + (this.#conduct.reacquisition ?? 0));
    this.#hasLostFix = second.fix.ecefM === null;
    if (time >= this.#fixFrom) return second;
    const fix = { ...second.fix, ecefM: null, satellites: 0, pdop: null };
    return time < this.#signalsFrom ? { ...second, fix, tracked: [], pages: [] } : { ...second, fix };
  }

  /** Takes satellites back into the fix, with their faults, until their flags are so old. */
  #heedless(second: Second, delayS: number): Second {
    const { time, fix, siteM } = second;
    const tracked = second.tracked.map((one) => {
      if (one.flag === null) this.#flaggedSince.delete(one.satellite);
      else if (!this.#flaggedSince.has(one.satellite)) this.#flaggedSince.set(one.satellite, time);
      return time - (this.#flaggedSince.get(one.satellite) ?? time) < delayS ? { ...one, flag: null } : one;
    });
    const [heeding, heedless] = [solutionOf(second.tracked), solutionOf(tracked)];
    if (!heedless) return second;
    const shiftM = subtract(heedless.offsetM, heeding?.offsetM ?? [0, 0, 0]);
    const ecefM = displaced(placeAt(fix.ecefM ?? siteM), shiftM);
    const satellites = tracked.filter(({ flag }) => flag === null).length;
    return { ...second, tracked, fix: { ...fix, ecefM, satellites, pdop: heedless.pdop } };
  }
}

const solutionOf = (tracked: readonly Tracked[]): ReturnType<typeof solve> =>
  solve(
    tracked.flatMap(({ flag, direction, faultM }) =>
      flag === null ? { lineOfSight: direction.lineOfSight, residualM: faultM } : [],
    ),
  );
