import { type System, systemOf } from '../satellite.ts';
import { type GpsTime, HOUR_S, later, MINUTE_S } from '../time.ts';
import type { Ephemeris } from './ephemeris.ts';

/** When a data set may be used, in seconds from its toe. */
const VALIDITY_S: Record<System, { readonly from: number; readonly to: number }> = {
  G: { from: -2 * HOUR_S, to: 2 * HOUR_S },
  E: { from: 0, to: 3 * HOUR_S },
  R: { from: -30 * MINUTE_S, to: 30 * MINUTE_S },
  C: { from: -2 * HOUR_S, to: 2 * HOUR_S },
};

/** CNAV is fitted over so long each side of its toe, and goes on the air at the start (IS-GPS-200, table 30-XIII). */
export const CNAV_HALF_FIT_S = 1.5 * HOUR_S;

/** A set serves as soon as it is sent, and signal generators send it as early as LNAV's. */
const CNAV_VALIDITY_S = { from: VALIDITY_S.G.from, to: CNAV_HALF_FIT_S };

const validityOf = ({ message, satellite }: Ephemeris): { from: number; to: number } =>
  message === 'gps-cnav' ? CNAV_VALIDITY_S : VALIDITY_S[systemOf(satellite)];

export const validFrom = (set: Ephemeris): GpsTime => later(set.toe, validityOf(set).from);

export const validUntil = (set: Ephemeris): GpsTime => later(set.toe, validityOf(set).to);

export const isValidAt = (ephemeris: Ephemeris, time: GpsTime): boolean =>
  time >= validFrom(ephemeris) && time <= validUntil(ephemeris);
