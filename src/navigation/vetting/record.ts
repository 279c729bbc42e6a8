import { type LeapSeconds, toUtc } from '../../gnss/leap-seconds.ts';
import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import { type System, systemOf } from '../../gnss/satellite.ts';
import { BEIDOU_LAG_S, type GpsTime, HOUR_S, MINUTE_S, WEEK_S } from '../../gnss/time.ts';
import type { NavigationData } from '../data.ts';
import { EPOCH_S as CNAV_EPOCH_S } from '../gps/cnav/messages.ts';
import type { Flaw } from './flaws.ts';
import { isPossibleOrbit, isPossibleState } from './orbits.ts';

// What one record shows by itself.

/** The unit of toe and toc, or of tb, in each message. */
const EPOCH_UNIT_S: Record<System, number> = { G: 16, E: 60, R: 15 * MINUTE_S, C: 8 };

export const epochUnitS = ({ message, satellite }: Ephemeris): number =>
  message === 'gps-cnav' ? CNAV_EPOCH_S : EPOCH_UNIT_S[systemOf(satellite)];

/** The range of af0, or of τn, in each message. */
const CLOCK_RANGE_S: Record<System, number> = { G: 2 ** -10, E: 2 ** -4, R: 2 ** -9, C: 2 ** -10 };

/** Galileo went on sending its last data sets for six days in July 2019, and that is a fault to report. */
export const STALE_S = 2 * WEEK_S;

/** A time on the system's own clock, but for whole hours. */
function ownTimeS(system: System, time: GpsTime, leaps?: LeapSeconds): number {
  if (system === 'R') return toUtc(time, leaps);
  return system === 'C' ? time - BEIDOU_LAG_S : time;
}

/** What no satellite can have sent. Null for a sound data set, and for one that is merely wrong. */
export function flawOf(set: Ephemeris, leaps?: LeapSeconds): Flaw | null {
  const system = systemOf(set.satellite);
  const isGlonass = set.message === 'glonass-fdma';
  if (!(isGlonass ? isPossibleState(set) : isPossibleOrbit(set))) return 'orbit';
  if (!(Math.abs(isGlonass ? set.tauS : set.af0S) <= CLOCK_RANGE_S[system])) return 'clock';
  const toc = isGlonass ? set.toe : set.toc;
  if ([set.toe, toc].some((time) => ownTimeS(system, time, leaps) % epochUnitS(set) !== 0)) return 'epoch';
  // IS-GPS-200N 20.3.4.4 makes them equal, and nothing else joins BeiDou's subframes. Galileo has its IODnav.
  return system !== 'E' && toc !== set.toe ? 'mixed' : null;
}

/** Where each system puts nearly all its epochs. The messages can carry others. */
export function hasUsualEpoch({ message, satellite, toe }: Ephemeris, leaps?: LeapSeconds): boolean {
  const system = systemOf(satellite);
  const timeS = ownTimeS(system, toe, leaps);
  if (message === 'gps-cnav') return timeS % (2 * HOUR_S) === 1.5 * HOUR_S;
  if (system === 'R') return timeS % (30 * MINUTE_S) === 15 * MINUTE_S;
  return timeS % (system === 'E' ? 10 * MINUTE_S : HOUR_S) === 0;
}

function referenceOf(data: NavigationData): GpsTime | undefined {
  if (data.type === 'ephemeris') return data.ephemeris.toe;
  if (data.type === 'almanac') return data.almanac.toe;
  return data.type === 'time-offset' ? data.reference : undefined;
}

/**
 * Whether a record from a receiver's memory is weeks old, by when it was heard or by its reference time.
 * Never ask it of a page fresh from the air: GPS's UTC fault of January 2016 came with such a reference time.
 */
export const isStale = (data: readonly NavigationData[], heardAt: GpsTime, now: GpsTime): boolean =>
  now - heardAt > STALE_S || data.some((one) => now - (referenceOf(one) ?? now) > STALE_S);
