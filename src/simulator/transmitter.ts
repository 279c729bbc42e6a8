import { SPEED_OF_LIGHT_M_PER_S } from '../gnss/constants.ts';
import { entryOf } from '../gnss/maps.ts';
import { type SatelliteState, satelliteState } from '../gnss/orbits/state.ts';
import type { Satellite } from '../gnss/satellite.ts';
import { type GpsTime, HOUR_S, later, MINUTE_S } from '../gnss/time.ts';
import { add, scale } from '../gnss/vector.ts';
import type { Page } from '../navigation/page.ts';
import type { Band, DataSet, Fleet, OnAir, Spacecraft, SystemModel } from './constellation.ts';
import { activeAt, type Timed } from './faults/fault.ts';
import { Random, type Wave, wave } from './random.ts';
import { smoothStep } from './smooth-step.ts';

/** The truth glides from one data set to the next, or their rounding would put a step in the carrier. */
const GLIDE_S = 10 * MINUTE_S;

/** The amplitude of the true range less the broadcast one, orbit and clock together. */
const RANGE_ERROR_M = 0.4;

const KEPT_SETS = 8;

/** A satellite as the virtual receiver meets it. */
export class Transmitter {
  readonly satellite: Satellite;
  readonly bands: readonly Band[];
  readonly craft: Spacecraft;
  readonly #model: SystemModel;
  readonly #onAir: OnAir<DataSet>;
  readonly #errorS: Wave;
  readonly #sets = new Map<number | string, DataSet>();

  constructor(model: SystemModel, fleet: Fleet, craft: Spacecraft, seed: number) {
    this.satellite = craft.satellite;
    this.bands = model.bands;
    this.craft = craft;
    this.#model = model;
    this.#onAir = { craft, fleet, setAt: (time) => this.broadcastSetAt(time) };
    this.#errorS = wave(
      new Random(seed, `error ${this.satellite}`),
      RANGE_ERROR_M / SPEED_OF_LIGHT_M_PER_S,
      6 * HOUR_S,
    );
  }

  /** The GLONASS frequency channel, or null. */
  channelAt(time: GpsTime): number | null {
    const { ephemeris } = this.#setAt(time);
    return 'channel' in ephemeris ? ephemeris.channel : null;
  }

  /** How much later than its clock says this signal leaves it. */
  groupDelayS(band: Band, time: GpsTime): number {
    return band.groupDelayS(this.#setAt(time));
  }

  /** Where it truly is at `time + offsetS`, and its true clock, faults included. */
  state(time: GpsTime, offsetS: number): SatelliteState {
    const from = this.#model.renewedAt(time);
    const current = this.#setAt(time);
    const { positionM, clockS } = satelliteState(current.ephemeris, time, offsetS);
    const faultS = this.craft.faults.rangeM(time, offsetS) / SPEED_OF_LIGHT_M_PER_S;
    const extraS = this.#errorS.at(time) - faultS;
    const glided = (time - from) / Math.min(GLIDE_S, this.#model.renewalS);
    if (glided >= 1) return { positionM, clockS: clockS + extraS };
    const old = satelliteState(this.#setAt(later(from, -1)).ephemeris, time, offsetS);
    const share = smoothStep(glided);
    return {
      positionM: add(scale(positionM, share), scale(old.positionM, 1 - share)),
      clockS: share * clockS + (1 - share) * old.clockS + extraS,
    };
  }

  pagesEndingAt(time: GpsTime): Page[] {
    return this.#model.pagesEndingAt(time, this.#onAir);
  }

  /** A set changes only between frames. */
  broadcastSetAt(time: GpsTime): DataSet {
    const { freezes, uploads } = this.craft.faults;
    const frameStart = time - ((time - this.#model.renewedAt(time)) % this.#model.dataSetS);
    return this.#setAt(activeAt(freezes, frameStart)?.from ?? time, activeAt(uploads, frameStart));
  }

  #setAt(time: GpsTime, upload?: Timed): DataSet {
    const from = this.#model.renewedAt(time);
    if (this.#sets.size > KEPT_SETS) this.#sets.clear();
    return entryOf(this.#sets, upload ? `${from} ${upload.from}` : from, () =>
      this.#model.dataSet(upload ? misdescribed(this.craft, upload) : this.craft, from),
    );
  }
}

/** The satellite as a bad upload describes it: too far along its track, and with its clock ahead. */
const misdescribed = (craft: Spacecraft, { metres = 0, nanoseconds = 0 }: Timed): Spacecraft => ({
  ...craft,
  isUpload: true,
  clockS: { ...craft.clockS, at: (time) => craft.clockS.at(time) + 1e-9 * nanoseconds },
  orbitAt(toe) {
    const orbit = craft.orbitAt(toe);
    return { ...orbit, meanAnomalyRad: orbit.meanAnomalyRad + metres / orbit.sqrtA ** 2 };
  },
});
