import { troposphereMapping } from '../gnss/atmosphere/troposphere.ts';
import { DEGREE, SPEED_OF_LIGHT_M_PER_S as LIGHT_M_PER_S } from '../gnss/constants.ts';
import { type Direction, type Place, type Sighting, sight } from '../gnss/geodesy.ts';
import type { Satellite } from '../gnss/satellite.ts';
import type { GpsTime } from '../gnss/time.ts';
import { dot, type Vector } from '../gnss/vector.ts';
import { Channel, type Locked, type Ray } from './channel.ts';
import { activeAt, sumAt, type Timed, type Timeline } from './faults/fault.ts';
import type { SlantDelay } from './ionosphere.ts';
import { Random } from './random.ts';
import type { Transmitter } from './transmitter.ts';

/** Rates are differences over so long. */
export const RATE_STEP_S = 0.01;

/** One epoch by the receiver's clock, which is `biasS` ahead of GPS time. */
export interface Tick {
  readonly time: GpsTime;
  readonly biasS: number;
  readonly driftSPerS: number;
  /** Where the signals say that the antenna is. */
  readonly place: Place;
  /** East, north and up. Undefined for a receiver that stands. */
  readonly velocityMPerS: Vector | undefined;
  readonly zenithTroposphereM: number;
  /** Now, and `RATE_STEP_S` later. */
  readonly ionosphere: readonly [SlantDelay, SlantDelay];
  /** How far jamming has lowered every C/N0. */
  readonly jammingDb: number;
  /** A factor on the usual noise. */
  readonly noise: number;
}

/** A satellite that is heard. */
export interface Tracked {
  readonly satellite: Satellite;
  /** The first is the signal that carries its pages. */
  readonly signals: readonly [Locked, ...Locked[]];
  readonly direction: Direction;
  /** What faults have added to the first code, and the health flag that the satellite is raising. */
  readonly faultM: number;
  readonly flag: string | null;
}

const MASK_RAD = 4 * DEGREE;

/** No navigation satellite climbs faster, so one far below the horizon can be left alone for a while. */
const FASTEST_CLIMB_RAD_PER_S = 3e-4;

const USUAL_FLIGHT_S = 0.075;

/** An echo meets each carrier in another phase, so it lengthens each code by another amount: these shares. */
const REFLECTED_SHARES = [1, 0.55, 0.8];

/** What an echo that partly cancels the direct signal takes off its C/N0, unless the fault says. */
const REFLECTION_DB = 6;

/** The receiver's channels for one satellite. */
export class Tracker {
  readonly transmitter: Transmitter;
  readonly #channels: readonly Channel[];
  readonly #slips: readonly Timed[];
  readonly #reflections: readonly Timed[];
  #hiddenUntil = 0;

  constructor(transmitter: Transmitter, frequencies: number, timeline: Timeline, seed: number) {
    const { satellite, bands } = transmitter;
    this.transmitter = transmitter;
    this.#channels = bands.slice(0, frequencies).map((band, index) => {
      const name = index === 0 ? satellite : `${satellite} ${band.code}`;
      return new Channel(satellite, band, new Random(seed, `tracker ${name}`));
    });
    this.#slips = timeline.on(satellite, 'cycle-slip');
    this.#reflections = timeline.on(satellite, 'reflection');
  }

  /** To be called for each epoch in turn. Undefined while the satellite is not heard. */
  track(tick: Tick): Tracked | undefined {
    const { time } = tick;
    if (time < this.#hiddenUntil) return undefined;
    const { satellite, craft } = this.transmitter;
    const seen = this.#see(tick, 0);
    const belowRad = MASK_RAD - seen.sighting.elevationRad;
    this.#hiddenUntil = time + belowRad / FASTEST_CLIMB_RAD_PER_S;
    if (belowRad > 0 || activeAt(craft.faults.silences, time)) return this.#lose();

    const { ray, stormM } = this.#ray(tick, seen);
    const reflectionM = sumAt(this.#reflections, time, ({ metres }) => metres);
    const signals: Locked[] = [];
    for (const [index, channel] of this.#channels.entries()) {
      const signal = channel.measure(ray, {
        groupDelayS: this.transmitter.groupDelayS(channel.band, time),
        reflectionM: reflectionM * (REFLECTED_SHARES[index] ?? 1),
        slippedCycles: index === 0 ? sumAt(this.#slips, time, ({ cycles }) => cycles) : 0,
      });
      if (signal) signals.push(signal);
      else if (index === 0) return this.#lose();
    }
    return {
      satellite,
      signals: signals as [Locked, ...Locked[]],
      direction: seen.sighting,
      faultM: craft.faults.rangeM(time, 0) + reflectionM + stormM,
      flag: craft.flagAt(time),
    };
  }

  #lose(): undefined {
    for (const channel of this.#channels) channel.loseLock();
  }

  /** The satellite as it was one usual flight before the epoch, and `laterS` after that. */
  #see({ time, biasS, place, zenithTroposphereM }: Tick, laterS: number): Seen {
    const { positionM, clockS } = this.transmitter.state(time, laterS - biasS - USUAL_FLIGHT_S);
    const sighting = sight(place, positionM);
    const troposphereM = zenithTroposphereM * troposphereMapping(sighting.lineOfSight[2]);
    return { sighting, rangeM: sighting.rangeM - LIGHT_M_PER_S * clockS + troposphereM };
  }

  #ray(tick: Tick, seen: Seen): { ray: Ray; stormM: number } {
    const { time, ionosphere } = tick;
    const next = this.#see(tick, RATE_STEP_S);
    const rateMPerS = (next.rangeM - seen.rangeM) / RATE_STEP_S;
    // The true flight is within 0.07 s of the usual one, and so briefly a range is straight to under 0.1 mm.
    const shorterS = USUAL_FLIGHT_S - seen.sighting.rangeM / LIGHT_M_PER_S;
    const { delayM, stormM } = ionosphere[0](seen.sighting);
    const closingMPerS = tick.velocityMPerS ? dot(seen.sighting.lineOfSight, tick.velocityMPerS) : 0;
    const ray = {
      time,
      rangeM: seen.rangeM + rateMPerS * shorterS + LIGHT_M_PER_S * tick.biasS,
      rateMPerS: rateMPerS - closingMPerS + LIGHT_M_PER_S * tick.driftSPerS,
      ionosphereM: delayM,
      ionosphereMPerS: (ionosphere[1](next.sighting).delayM - delayM) / RATE_STEP_S,
      sinElevation: seen.sighting.lineOfSight[2],
      fadeDb: tick.jammingDb + sumAt(this.#reflections, time, ({ db = REFLECTION_DB }) => db),
      noise: tick.noise,
      glonassChannel: this.transmitter.channelAt(time),
    };
    return { ray, stormM };
  }
}

interface Seen {
  readonly sighting: Sighting;
  /** The geometric range, less the satellite's clock, plus the troposphere. */
  readonly rangeM: number;
}
