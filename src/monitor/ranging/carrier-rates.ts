import { isTrusted } from '../../figures/sample.ts';
import { DEGREE } from '../../gnss/constants.ts';
import { type Place, toLocal } from '../../gnss/geodesy.ts';
import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { dot, subtract } from '../../gnss/vector.ts';
import type { Range } from '../epoch.ts';
import { ensembleOf } from './ensemble.ts';

// Range rate and acceleration errors from the carrier (Annex C 4.4.5, steps 3 to 6).

const MASK_RAD = 10 * DEGREE;
const SMOOTHING_S = 15;

/** With fewer, a satellite's own error would pass for the station's clock. */
const LEAST_SATELLITES = 3;

const OUTLIER_M_PER_S = 0.05;
const OUTLIER_M_PER_S2 = 0.004;

/** Less than half a cycle. A slip that the receiver did not flag changes the rate by more, in and out again. */
const SLIP_M_PER_S = 0.07;
const SLIP_EPOCHS = 2;

/** A receiver steps its clock by a millisecond, and drifts by a few microseconds a second. */
const CLOCK_STEP_M = 30_000;

export type OpenRange = { -readonly [Key in keyof Range]: Range[Key] };

/** One satellite's unbroken carrier. */
interface Arc {
  second: GpsTime;
  residualM: number;
  readonly ephemeris: Ephemeris | null;
  /** The last rate, and for how many epochs in a row it has changed abruptly. */
  rateMPerS: number | null;
  abrupt: number;
  /** The latest changes of the residual, with the station's clock still in them. */
  readonly stepsM: number[];
}

export class CarrierRates {
  readonly #arcs = new Map<Satellite, Arc>();
  #clockM = 0;
  #place: Place | null = null;

  /** Fills in each range's rate and acceleration. No difference spans a slip, gap, clock step or new data set. */
  fill(ranges: readonly OpenRange[], second: GpsTime, clockM: number, place: Place): void {
    if (Math.abs(clockM - this.#clockM) > CLOCK_STEP_M) this.#arcs.clear();
    // A self-survey moves the site a little each second.
    const movedM = toLocal(place, subtract(place.ecefM, (this.#place ?? place).ecefM));
    this.#clockM = clockM;
    this.#place = place;

    const going: { range: OpenRange; arc: Arc; stepM: number }[] = [];
    for (const range of ranges) {
      const { satellite, track, carrierResidualM: residualM } = range;
      if (residualM === null || range.elevationRad < MASK_RAD || !isTrusted(range)) continue;
      const arc = this.#arcs.get(satellite);
      if (arc?.second === second - 1 && arc.ephemeris === track.ephemeris && !track.slipped) {
        going.push({ range, arc, stepM: residualM - arc.residualM - dot(range.lineOfSight, movedM) });
        arc.second = second;
        arc.residualM = residualM;
      } else {
        this.#arcs.set(satellite, {
          second,
          residualM,
          ephemeris: track.ephemeris,
          rateMPerS: null,
          abrupt: 0,
          stepsM: [],
        });
      }
    }
    if (going.length < LEAST_SATELLITES) {
      for (const { range } of going) this.#arcs.delete(range.satellite);
      return;
    }

    const driftM =
      ensembleOf(
        going.map(({ stepM }) => stepM),
        OUTLIER_M_PER_S,
      ) ?? 0;
    const smoothed: OpenRange[] = [];
    for (const { range, arc, stepM } of going) {
      if (!isSmooth(arc, stepM - driftM)) continue;
      range.rateMPerS = stepM - driftM;
      if (arc.stepsM.push(stepM) <= SMOOTHING_S) continue;
      // The mean of 15 successive differences of the rate is this one difference.
      range.accelerationMPerS2 = (stepM - (arc.stepsM.shift() ?? 0)) / SMOOTHING_S;
      smoothed.push(range);
    }
    const common =
      ensembleOf(
        smoothed.map((range) => range.accelerationMPerS2 ?? 0),
        OUTLIER_M_PER_S2,
      ) ?? 0;
    for (const range of smoothed) {
      range.accelerationMPerS2 =
        smoothed.length < LEAST_SATELLITES ? null : (range.accelerationMPerS2 ?? 0) - common;
    }
  }
}

/** A rate counts once the one before bears it out, or once it has kept changing for longer than a slip would. */
function isSmooth(arc: Arc, rateMPerS: number): boolean {
  const before = arc.rateMPerS;
  arc.rateMPerS = rateMPerS;
  arc.abrupt = before !== null && Math.abs(rateMPerS - before) <= SLIP_M_PER_S ? 0 : arc.abrupt + 1;
  // A second slip straight after the first would add as many again.
  if (arc.abrupt === 0 || arc.abrupt > 2 * SLIP_EPOCHS + 1) return true;
  arc.stepsM.length = 0;
  return false;
}
