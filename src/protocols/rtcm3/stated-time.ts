import { toGps } from '../../gnss/leap-seconds.ts';
import { DAY_S, type GpsTime, type UtcTime } from '../../gnss/time.ts';
import { unsigned } from '../../navigation/fields.ts';
import { layout } from '../../navigation/layout.ts';

/** The start of 1013, system parameters. The list of messages that follows is not read. */
export const parameters1013 = layout({
  number: unsigned(12),
  station: unsigned(12),
  modifiedJulianDay: unsigned(16),
  utcSecondOfDay: unsigned(17),
});

const POSIX_EPOCH_MJD = 40_587;
/** 1980-01-13. A receiver that does not know the date yet counts from zero, or from the first week of GPS. */
const EARLIEST_MJD = 44_251;

export interface StatedTime {
  readonly kind: 'time';
  readonly time: GpsTime;
}

export function read1013(payload: Uint8Array): StatedTime | 'unsupported' {
  const { modifiedJulianDay, utcSecondOfDay } = parameters1013.read(payload);
  if (modifiedJulianDay < EARLIEST_MJD || utcSecondOfDay > DAY_S) return 'unsupported';
  return {
    kind: 'time',
    time: toGps(((modifiedJulianDay - POSIX_EPOCH_MJD) * DAY_S + utcSecondOfDay) as UtcTime),
  };
}
