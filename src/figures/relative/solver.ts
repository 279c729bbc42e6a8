import { bestFour } from '../../gnss/best-four.ts';
import { type Place, toLocal } from '../../gnss/geodesy.ts';
import { type LeapSeconds, toUtc } from '../../gnss/leap-seconds.ts';
import { type RangeResidual, solve } from '../../gnss/least-squares.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { type GpsTime, MINUTE_S } from '../../gnss/time.ts';
import { add, scale, subtract, type Vector } from '../../gnss/vector.ts';
import { PDOP_LIMIT } from '../../standards/services.ts';
import { isTrusted, type Sample, type SampledRange } from '../sample.ts';

/** Annex C 3.2, step 1. */
const RESELECT_EVERY_S = 5 * MINUTE_S;

/** One station's sample, and where its antenna was. */
export interface Placed {
  readonly sample: Sample;
  readonly place: Place;
}

export interface RelativeError {
  readonly second: GpsTime;
  /** The longer of the two samples', since the slower station sets the pace. */
  readonly durationS: number;
  readonly satellites: readonly Satellite[];
  /** A's error less B's, in A's east, north and up. */
  readonly errorM: Vector;
}

type Row = RangeResidual & { readonly satellite: Satellite };

/** The relative error of one service at two stations (Annex C 4.4.3). Give it their seconds in order. */
export class RelativeSolver {
  #satellites: readonly Satellite[] = [];
  #mark = 0;

  /** Null unless both samples are good, of one second, and are own fixes or share four satellites that fix a position. */
  next(a: Placed, b: Placed, leaps: LeapSeconds): RelativeError | null {
    const { second } = a.sample;
    if (second !== b.sample.second || !isClean(a.sample) || !isClean(b.sample)) return null;
    const durationS = Math.max(a.sample.durationS, b.sample.durationS);
    const less = (errorA: Vector | null, errorB: Vector | null): Vector | null =>
      errorA && errorB && subtract(errorA, toLocal(a.place, fromLocal(b.place, errorB)));
    if (a.sample.service === 'receiver') {
      const errorM = less(fixErrorM(a.sample), fixErrorM(b.sample));
      return errorM && { second, durationS, satellites: [], errorM };
    }
    const [atA, atB] = [rowsOf(a.sample), rowsOf(b.sample)];
    const difference = (): Vector | null => less(this.#errorM(atA), this.#errorM(atB));

    const mark = Math.floor(toUtc(second, leaps) / RESELECT_EVERY_S);
    let errorM = mark === this.#mark ? difference() : null;
    if (!errorM) {
      const common = atA.filter((row) => atB.some(({ satellite }) => satellite === row.satellite));
      this.#satellites = bestFour(common)?.members.map(({ satellite }) => satellite) ?? [];
      this.#mark = mark;
      errorM = difference();
    }
    return errorM && { second, durationS, satellites: this.#satellites, errorM };
  }

  /** Null where one of the four is lost, or their PDOP passes the limit. */
  #errorM(rows: readonly Row[]): Vector | null {
    const solution = solve(rows.filter(({ satellite }) => this.#satellites.includes(satellite)));
    return solution && solution.pdop <= PDOP_LIMIT ? solution.offsetM : null;
  }
}

const isClean = (sample: Sample): boolean => sample.class === 'good' && !sample.local;

/** A receiver's own fix, made with whatever satellites it chose. */
const fixErrorM = ({ allInView: fix }: Sample): Vector | null => fix && [fix.eastM, fix.northM, fix.upM];

const rowsOf = ({ ranges }: Sample): Row[] => ranges.filter(isTrusted).map(rowOf);

function rowOf({ satellite, residualM, azimuthRad, elevationRad }: SampledRange): Row {
  const level = Math.cos(elevationRad);
  return {
    satellite,
    residualM,
    lineOfSight: [level * Math.sin(azimuthRad), level * Math.cos(azimuthRad), Math.sin(elevationRad)],
  };
}

/** East, north and up as an ECEF difference. */
const fromLocal = ({ east, north, up }: Place, [eastM, northM, upM]: Vector): Vector =>
  add(add(scale(east, eastM), scale(north, northM)), scale(up, upM));
