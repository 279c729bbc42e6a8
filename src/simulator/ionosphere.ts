import type { KlobucharCoefficients } from '../gnss/atmosphere/klobuchar.ts';
import { DEGREE } from '../gnss/constants.ts';
import { type Direction, type Place, toLocal } from '../gnss/geodesy.ts';
import { DAY_S, dayOfYear, type GpsTime, HOUR_S } from '../gnss/time.ts';
import { dot, subtract, type Vector } from '../gnss/vector.ts';
import type { Timed } from './faults/fault.ts';
import { stormDelayM } from './faults/storm.ts';

/** What the satellites broadcast: a moderately active Sun, in whole units of the GPS message. */
export const BROADCAST_IONOSPHERE: KlobucharCoefficients = {
  alpha: [12 * 2 ** -30, 1 * 2 ** -27, -1 * 2 ** -24, -1 * 2 ** -24],
  beta: [44 * 2 ** 11, 1 * 2 ** 14, -3 * 2 ** 16, -1 * 2 ** 16],
};

/** All electrons lie in a thin shell at the height of the F2 layer. */
const EARTH_RADIUS_M = 6_371e3;
const SHELL_RADIUS_M = EARTH_RADIUS_M + 350e3;
const RADIUS_RATIO = EARTH_RADIUS_M / SHELL_RADIUS_M;

/** Vertical delays on L1, where a metre is 6 TEC units: what the night leaves, and what the Sun overhead adds. */
const NIGHT_M = 1.5;
const DAY_M = 2.8;

/** Electrons outlast the light that freed them, so they are most at 14:00, and fade over the dusk. */
const PEAK_LOCAL_TIME_S = 14 * HOUR_S;
const DUSK = 0.2;

/** The day side follows the Sun's 23.4° by about half: winds carry plasma to the winter side. */
const SEASON = { swingRad: 12 * DEGREE, solsticeDay: 172, yearDays: 365.25 } as const;

/** The geomagnetic dipole, at 80.7° N, 72.7° W. */
const DIPOLE: Vector = [0.048, -0.154, 0.987];

/** The equatorial anomaly, which no broadcast Klobuchar model has: a crest 15° each side of the magnetic equator. */
const CRESTS = { share: 0.25, sinLatitude: Math.sin(15 * DEGREE), width: Math.sin(9 * DEGREE) } as const;

/** A travelling disturbance of half a TEC unit, as on any quiet day. Its period divides the day. */
const RIPPLE = { amplitudeM: 0.08, wavelengthM: 600e3, periodS: 2_400 } as const;

/** It travels away from this direction in ECEF, in the North Atlantic, so it runs obliquely over most land. */
const RIPPLE_AXIS: Vector = [0.6, -0.48, 0.64];

/**
 * The true ionosphere over one site. It is built from directions alone, with no longitude, so it is as smooth over
 * a pole as anywhere. It keeps the season of the start, and is the same for every seed.
 */
export class Ionosphere {
  readonly #place: Place;
  readonly #fromHomeM: Vector;
  readonly #factor: number;
  readonly #storms: readonly Timed[];
  readonly #declinationRad: number;
  readonly #dipole: Vector;
  readonly #rippleAxis: Vector;

  /** `factor` scales the quiet ionosphere, and leaves the storms as they are. They form near `home`. */
  constructor(place: Place, start: GpsTime, factor: number, storms: readonly Timed[], home = place) {
    this.#fromHomeM = toLocal(home, subtract(place.ecefM, home.ecefM));
    this.#place = place;
    this.#factor = factor;
    this.#storms = storms;
    const yearRad = (2 * Math.PI * (dayOfYear(start) - SEASON.solsticeDay)) / SEASON.yearDays;
    this.#declinationRad = SEASON.swingRad * Math.cos(yearRad);
    this.#dipole = toLocal(place, DIPOLE);
    this.#rippleAxis = toLocal(place, RIPPLE_AXIS);
  }

  /** The sky at `time + offsetS`. */
  at(time: GpsTime, offsetS = 0): SlantDelay {
    const ofDayS = (time % DAY_S) + offsetS;
    const longitudeRad = (2 * Math.PI * (PEAK_LOCAL_TIME_S - ofDayS)) / DAY_S;
    const cosDeclination = Math.cos(this.#declinationRad);
    const peak = toLocal(this.#place, [
      cosDeclination * Math.cos(longitudeRad),
      cosDeclination * Math.sin(longitudeRad),
      Math.sin(this.#declinationRad),
    ]);
    return ({ lineOfSight: [east, north, up] }) => {
      const cosZenith = Math.sqrt(1 - RADIUS_RATIO ** 2 * (1 - up * up));
      const reach = cosZenith - RADIUS_RATIO * up;
      // From the Earth's centre to where the ray crosses the shell, in the site's axes and in radii of the shell.
      const pierce: Vector = [reach * east, reach * north, RADIUS_RATIO + reach * up];
      let stormM = 0;
      for (const storm of this.#storms) {
        const sinceS = time - storm.from + offsetS;
        const [eastM, northM] = this.#fromHomeM;
        stormM += stormDelayM(
          storm,
          sinceS,
          eastM + SHELL_RADIUS_M * pierce[0],
          northM + SHELL_RADIUS_M * pierce[1],
        );
      }
      const quietM = this.#factor * this.#quietM(pierce, peak, ofDayS);
      return { delayM: (quietM + stormM) / cosZenith, stormM: stormM / cosZenith };
    };
  }

  #quietM(pierce: Vector, peak: Vector, ofDayS: number): number {
    const cosSun = dot(pierce, peak);
    const daylight = (cosSun + Math.sqrt(cosSun * cosSun + DUSK * DUSK)) / 2;
    const sinMagnetic = dot(pierce, this.#dipole);
    const crest = (sinLatitude: number): number =>
      Math.exp(-(((sinMagnetic - sinLatitude) / CRESTS.width) ** 2));
    const anomaly = 1 + CRESTS.share * (crest(CRESTS.sinLatitude) + crest(-CRESTS.sinLatitude));
    const waves =
      (SHELL_RADIUS_M * dot(pierce, this.#rippleAxis)) / RIPPLE.wavelengthM + ofDayS / RIPPLE.periodS;
    return NIGHT_M + DAY_M * daylight * anomaly + RIPPLE.amplitudeM * Math.sin(2 * Math.PI * waves);
  }
}

/** The delay of a code on L1, and the part of it that storms make. The carrier is advanced by as much. */
export type SlantDelay = (direction: Direction) => { readonly delayM: number; readonly stormM: number };
