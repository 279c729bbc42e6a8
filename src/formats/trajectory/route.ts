import { toGeodetic } from '../../gnss/geodesy.ts';
import { InputError } from '../../gnss/input-error.ts';
import { DAY_S, type GpsTime } from '../../gnss/time.ts';
import type { Route, Waypoint } from '../../gnss/trajectory.ts';
import { distance, type Vector } from '../../gnss/vector.ts';
import { LineError } from '../text.ts';

/** A day at 10 Hz. */
const MOST_POINTS = 1_000_000;

/** From below the Dead Sea to above any airliner. The troposphere's model holds that far. */
const HEIGHT_M = { least: -1_000, most: 20_000 } as const;

/** Twice the speed at which civil receivers stop. Anything faster is a slip in the file. */
const FASTEST_M_PER_S = 1_000;

/** No logger is this quick, and a step of up to 86 s in days is less. */
const DAYS_STEP = 0.001;

/** Seconds of GPS time, of some UTC day, or since the start of the run. */
export type Clock = 'gps' | 'day' | 'run';

/** Collects a file's positions, and throws a `LineError` for one that cannot be right. */
export class RouteBuilder {
  readonly notes = new Set<string>();
  /** The step to which the positions may have been rounded, where that would show in the figures. */
  coarseM: number | null = null;
  readonly #points: Waypoint[] = [];
  #clock: Clock | null = null;
  #zeroS = 0;

  add(clock: Clock, timeS: number, ecefM: Vector): void {
    if (this.#clock === null) [this.#clock, this.#zeroS] = [clock, clock === 'run' ? 0 : timeS];
    if (clock !== this.#clock) throw new LineError('has its time in another form than the rows before it');
    const { heightM } = toGeodetic(ecefM);
    if (!(heightM > HEIGHT_M.least && heightM < HEIGHT_M.most))
      throw new LineError(`lies at a height of ${heightM.toFixed(0)} m, outside -1 to 20 km`);
    const last = this.#points.at(-1);
    let atS = timeS - this.#zeroS;
    if (last && clock === 'day') atS += DAY_S * Math.round((last.atS - atS) / DAY_S);
    // A double holds GPS time to 0.2 µs.
    atS = Math.round(atS * 1e6) / 1e6;
    if (last) {
      const [stepS, stepM] = [atS - last.atS, distance(ecefM, last.ecefM)];
      if (stepS === 0 && stepM === 0) return;
      if (stepS === 0)
        throw new LineError(
          'repeats the time before it, at another position. Were the times rounded on saving?',
        );
      if (stepS < 0) throw new LineError('is earlier than the position before it; times must rise');
      if (stepM > FASTEST_M_PER_S * stepS && clock === 'run' && stepS < DAYS_STEP)
        throw new LineError(
          "is under a millisecond after the position before it. Are its times a spreadsheet's days? Give seconds, or a time such as 2025-01-15T12:00:00.5Z",
        );
      if (stepM > FASTEST_M_PER_S * stepS)
        throw new LineError(
          `is ${stepM.toFixed(0)} m from the position ${Number(stepS.toFixed(3))} s before it, which is over ${FASTEST_M_PER_S} m/s${this.coarseM === null ? '' : '. Were the positions rounded on saving?'}`,
        );
    }
    if (this.#points.push({ atS, ecefM }) > MOST_POINTS)
      throw new LineError(`is beyond the ${MOST_POINTS} positions that a trajectory may have`);
  }

  /** `lack` says what the file should have had. */
  route(name: string, lack: string): Route {
    if (this.#points.length < 2) throw new InputError(`${name}: has fewer than two ${lack}`);
    if (this.coarseM !== null)
      this.notes.add(
        `its positions go in steps of ${this.coarseM.toFixed(0)} m. If they were rounded on saving, that counts as the receiver's error: save more decimals.`,
      );
    const [points, notes, zeroS] = [
      this.#points,
      [...this.notes].map((note) => `${name}: ${note}`),
      this.#zeroS,
    ];
    if (this.#clock === 'gps') return { name, points, notes, zero: zeroS as GpsTime };
    // A clock that starts at 00:00:00 is a stopwatch.
    return { name, points, notes, zero: zeroS === 0 ? 'run' : { secondOfDay: zeroS } };
  }
}
