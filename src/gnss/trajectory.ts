import { formatGpsAsUtc, toUtc } from './leap-seconds.ts';
import { median } from './statistics.ts';
import { DAY_S, type GpsTime, later, unwrap } from './time.ts';
import { add, distance, scale, subtract, type Vector } from './vector.ts';

export interface Waypoint {
  /** After the route's zero. */
  readonly atS: number;
  readonly ecefM: Vector;
}

/** A trajectory as its file gives it, which may not say when it was flown. */
export interface Route {
  readonly name: string;
  /** At least two, in order of time. */
  readonly points: readonly Waypoint[];
  /** When `atS` is 0: at a time, at a second of some UTC day, or at the start of the run. */
  readonly zero: GpsTime | { readonly secondOfDay: number } | 'run';
  /** What had to be assumed in reading it. */
  readonly notes: readonly string[];
  /** The virtual receiver flies it, so it is true in its gaps too. */
  readonly isFlown?: boolean;
}

export interface Motion {
  readonly ecefM: Vector;
  readonly velocityMPerS: Vector;
}

/** Why a trajectory does not say where the antenna was. */
export type Uncovered = 'outside' | 'gap';

/** A receiver's time tags may be this far from GPS time, so the ends reach that much further. */
const EDGE_S = 0.1;

/** One lost row is bridged, and so are 2 s: a change of 1 m/s² unseen within them costs under half a metre. */
const GAP = { usualSteps: 2.5, leastS: 2 } as const;

/** Rows this near each other are a stop. */
const STILL_M = 1e-3;

/** A polynomial through rows that are less evenly spaced would magnify their noise. */
const EVEN_RATIO = 1.5;

const AT_REST: Vector = [0, 0, 0];

/** Where an antenna truly is at each moment. Between rows it follows a cubic, so a turn stays round. */
export class Trajectory {
  readonly name: string;
  readonly from: GpsTime;
  readonly to: GpsTime;
  readonly #zero: GpsTime;
  readonly #points: readonly Waypoint[];
  readonly #longestStepS: number;
  readonly #isFlown: boolean;

  constructor({ name, points, zero, isFlown = false }: Route, runStart: GpsTime) {
    this.name = name;
    this.#points = points;
    this.#isFlown = isFlown;
    if (typeof zero === 'object') {
      const nowS = toUtc(runStart) % DAY_S;
      const middleS = this.#point(points.length - 1).atS / 2;
      this.#zero = later(runStart, unwrap(zero.secondOfDay, DAY_S, nowS - middleS) - nowS);
    } else this.#zero = zero === 'run' ? runStart : zero;
    this.from = later(this.#zero, this.#point(0).atS);
    this.to = later(this.#zero, this.#point(points.length - 1).atS);
    const stepsS = points.slice(1).map(({ atS }, index) => atS - this.#point(index).atS);
    this.#longestStepS = Math.max(GAP.leastS + EDGE_S, GAP.usualSteps * median(stepsS));
  }

  get span(): string {
    return `${formatGpsAsUtc(this.from)} to ${formatGpsAsUtc(this.to)}`;
  }

  get gaps(): number {
    return this.#points.filter((_, leg) => this.#isGap(leg)).length;
  }

  /** Null where the trajectory is to be believed. */
  uncovered(time: GpsTime): Uncovered | null {
    if (time < this.from - EDGE_S || time > this.to + EDGE_S) return 'outside';
    const atS = time - this.#zero;
    const index = this.#legAt(atS);
    const isInside = atS > this.#point(index).atS + EDGE_S && atS < this.#point(index + 1).atS - EDGE_S;
    return isInside && !this.#isFlown && this.#isGap(index) ? 'gap' : null;
  }

  /** At `time + offsetS`. A gap is crossed in a straight line. */
  at(time: GpsTime, offsetS = 0): Motion {
    const atS = time - this.#zero + offsetS;
    const index = this.#legAt(atS);
    const [start, end] = [this.#point(index), this.#point(index + 1)];
    const stepS = end.atS - start.atS;
    const chord = scale(subtract(end.ecefM, start.ecefM), 1 / stepS);
    const [first, last] = this.#isGap(index)
      ? [chord, chord]
      : [this.#velocityAt(index), this.#velocityAt(index + 1)];
    // Hermite's cubic, as the chord and two bends away from it.
    const u = Math.min(1, Math.max(0, (atS - start.atS) / stepS));
    const bent = (ofFirst: number, ofLast: number): Vector =>
      add(scale(subtract(first, chord), ofFirst), scale(subtract(last, chord), ofLast));
    const velocityMPerS = add(chord, bent((1 - u) * (1 - 3 * u), u * (3 * u - 2)));
    const alongM = scale(add(scale(chord, u), bent(u * (1 - u) ** 2, u * u * (u - 1))), stepS);
    const beyondM = scale(velocityMPerS, atS - start.atS - u * stepS);
    return { ecefM: add(start.ecefM, add(alongM, beyondM)), velocityMPerS };
  }

  /** How long after `time` the trajectory comes nearest to a position, and how near. */
  nearest(ecefM: Vector, time: GpsTime): { laterS: number; apartM: number } {
    const best = this.#points.reduce((one, other) =>
      distance(other.ecefM, ecefM) < distance(one.ecefM, ecefM) ? other : one,
    );
    const stepS = this.#longestStepS / 100;
    return Array.from({ length: 101 }, (_, step) => {
      const atS = best.atS + (step - 50) * stepS;
      return { laterS: this.#zero + atS - time, apartM: distance(this.at(this.#zero, atS).ecefM, ecefM) };
    }).reduce((one, other) => (other.apartM < one.apartM ? other : one));
  }

  #point(index: number): Waypoint {
    return this.#points[index] as Waypoint;
  }

  /** A leg runs from the row of its index to the next. */
  #legAt(atS: number): number {
    let [low, high] = [0, this.#points.length - 2];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.#point(middle).atS <= atS) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  #stepS(leg: number): number {
    return (this.#points[leg + 1]?.atS ?? Number.NaN) - (this.#points[leg]?.atS ?? Number.NaN);
  }

  #isStill(leg: number): boolean {
    return this.#stepS(leg) > 0 && distance(this.#point(leg).ecefM, this.#point(leg + 1).ecefM) < STILL_M;
  }

  #isGap(leg: number): boolean {
    return this.#stepS(leg) > this.#longestStepS && !this.#isStill(leg);
  }

  /** The slope, at a row, of the polynomial through it and up to four neighbours. */
  #velocityAt(index: number): Vector {
    if (this.#isStill(index - 1) || this.#isStill(index)) return AT_REST;
    const isLeg = (leg: number): boolean => this.#stepS(leg) > 0 && !this.#isGap(leg);
    let [low, high] = [index - Number(isLeg(index - 1)), index + Number(isLeg(index))];
    const usualS = (this.#point(high).atS - this.#point(low).atS) / (high - low);
    const isEven = (leg: number): boolean =>
      isLeg(leg) &&
      !this.#isStill(leg) &&
      Math.abs(Math.log(this.#stepS(leg) / usualS)) < Math.log(EVEN_RATIO);
    for (let round = 0; round < 3; round++) {
      if (high - low < 4 && isEven(low - 1)) low--;
      if (high - low < 4 && isEven(high)) high++;
    }
    const here = this.#point(index);
    const others = this.#points.slice(low, high + 1).filter((point) => point !== here);
    return others.reduce((sum: Vector, point) => {
      let weight = 1 / (point.atS - here.atS);
      for (const other of others)
        if (other !== point) weight *= (here.atS - other.atS) / (point.atS - other.atS);
      return add(sum, scale(subtract(point.ecefM, here.ecefM), weight));
    }, AT_REST);
  }
}
