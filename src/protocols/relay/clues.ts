import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { type GpsTime, HOUR_S } from '../../gnss/time.ts';

/** What RTCM observations cannot be decoded without, and only ephemerides tell. */
export interface Clues {
  /** The hours for which there are data sets, the latest first. */
  readonly hours: readonly GpsTime[];
  /** Of GLONASS. */
  readonly channels: Readonly<Partial<Record<Satellite, number>>>;
}

/** Over two weeks. Beyond that the earliest go. */
const MOST_HOURS = 400;

export class ClueFinder {
  #hours: GpsTime[] = [];
  readonly #channels: Partial<Record<Satellite, number>> = {};

  get clues(): Clues {
    return { hours: this.#hours, channels: { ...this.#channels } };
  }

  /** Returns whether the clues have changed. */
  add(ephemeris: Ephemeris): boolean {
    const hour = (Math.round(ephemeris.toe / HOUR_S) * HOUR_S) as GpsTime;
    const isNewHour = !this.#hours.includes(hour);
    if (isNewHour) this.#hours = [...this.#hours, hour].sort((a, b) => b - a).slice(0, MOST_HOURS);
    if (ephemeris.message !== 'glonass-fdma' || this.#channels[ephemeris.satellite] === ephemeris.channel)
      return isNewHour;
    this.#channels[ephemeris.satellite] = ephemeris.channel;
    return true;
  }
}
