import { DEGREE } from '../gnss/constants.ts';
import type { Direction } from '../gnss/geodesy.ts';

// What holds for any antenna on the ground.

/** Lower down, trees and walls weaken and reflect a signal more than any fault. */
export const HIGH_RAD = 30 * DEGREE;

/** About what a ground antenna gains from the horizon to the zenith. */
const SLOPE_DB = 12;

/** The C/N0 that a signal would have at the zenith. */
export const zenithLevelDbHz = ({ cn0DbHz, lineOfSight }: Direction & { cn0DbHz: number | null }): number =>
  (cn0DbHz ?? 0) + SLOPE_DB * (1 - lineOfSight[2]);

/** How noise and multipath grow towards the horizon: 1.3 at 30°, 1.9 at 15° and 2.8 at 5°. */
export const noiseFactor = ({ elevationRad }: Direction): number =>
  1 + 2.5 * Math.exp(-elevationRad / (15 * DEGREE));

/** The sky is cut into cells of 30° of azimuth by 15° of elevation. */
export const cellOf = ({ azimuthRad, elevationRad }: Direction): number =>
  Math.floor(azimuthRad / (30 * DEGREE)) * 8 + Math.floor(elevationRad / (15 * DEGREE));
