import type { LeapSeconds } from '../../gnss/leap-seconds.ts';
import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { HealthReport } from '../../navigation/data.ts';

/** An ephemeris message, which may be read before the date is known. */
export interface DataSet {
  readonly kind: 'data-set';
  readonly number: number;
  readonly satellite: Satellite;
  readonly health: readonly HealthReport[];
  /** The toe by the message's own calendar, where that is beyond doubt. `era` may be a year or two out. */
  statedToe(era: GpsTime | undefined): GpsTime | undefined;
  ephemeris(now: GpsTime, leaps?: LeapSeconds): Ephemeris | 'mixed';
}
