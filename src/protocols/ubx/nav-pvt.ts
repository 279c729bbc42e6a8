import { DEGREE } from '../../gnss/constants.ts';
import { toEcef } from '../../gnss/geodesy.ts';
import { toGps } from '../../gnss/leap-seconds.ts';
import { type GpsTime, nearestTime, utcFromCalendar, WEEK_S } from '../../gnss/time.ts';
import { layout, spare } from '../../navigation/layout.ts';
import type { Fix } from '../events.ts';
import { i4, u1, u2, u4 } from '../little-endian.ts';
import { ubxMessage } from './message.ts';

export const navPvt = ubxMessage(
  0x0107,
  layout({
    millisecondOfWeek: u4(),
    year: u2(),
    month: u1,
    day: u1,
    hour: u1,
    minute: u1,
    second: u1,
    valid: u1,
    timeAccuracy: spare(32),
    fractionS: i4(1e-9),
    fixType: u1,
    flags: u1,
    confirmations: spare(8),
    satellites: u1,
    longitudeRad: i4(1e-7 * DEGREE),
    latitudeRad: i4(1e-7 * DEGREE),
    heightM: i4(1e-3),
    seaLevelHeightM: i4(1e-3),
    horizontalAccuracyM: u4(1e-3),
    verticalAccuracyM: u4(1e-3),
    northMPerS: i4(1e-3),
    eastMPerS: i4(1e-3),
    downMPerS: i4(1e-3),
    groundMPerS: i4(1e-3),
    courseRad: i4(1e-5 * DEGREE),
    motionAccuracy: spare(64),
    pdop: u2(0.01),
    headingAndDeclination: spare(14 * 8),
  }),
);

export const VALID_DATE_AND_TIME = 0b11;
export const FIX_OK = 1;
/** carrSoln: float or fixed. */
const CARRIER_SOLUTION = 0b1100_0000;

export const FIX_TYPES = { none: 0, threeDimensional: 3, withDeadReckoning: 4, timeOnly: 5 } as const;

/** The receiver's PDOP while it has none. */
export const NO_PDOP = 99.99;

/** Those that a 16-bit GPS week can reach. */
const isYear = (year: number): boolean => year >= 1980 && year <= 3236;

/** The date only picks the week, so wrong leap seconds after a cold start do no harm. */
export function readFix(payload: Uint8Array, now: GpsTime | undefined): Fix | 'corrupt' | 'undated' {
  const pvt = navPvt.parse(payload)?.head;
  if (!pvt || pvt.millisecondOfWeek > 1000 * WEEK_S || Math.abs(pvt.latitudeRad) > 90 * DEGREE)
    return 'corrupt';
  const dated = (pvt.valid & VALID_DATE_AND_TIME) === VALID_DATE_AND_TIME && isYear(pvt.year);
  const reference = dated ? toGps(utcFromCalendar(pvt.year, pvt.month, pvt.day, pvt.hour)) : now;
  if (reference === undefined) return 'undated';
  const isHeld = pvt.fixType === FIX_TYPES.timeOnly;
  const solved =
    isHeld || pvt.fixType === FIX_TYPES.threeDimensional || pvt.fixType === FIX_TYPES.withDeadReckoning;
  return {
    type: 'fix',
    time: nearestTime(pvt.millisecondOfWeek / 1000, reference),
    ecefM: solved && pvt.flags & FIX_OK ? toEcef(pvt) : null,
    satellites: pvt.satellites,
    pdop: pvt.pdop > 0 && pvt.pdop < NO_PDOP - 0.005 ? Math.round(100 * pvt.pdop) / 100 : null,
    ...((pvt.flags & CARRIER_SOLUTION) !== 0 && { isRtk: true }),
    ...(isHeld && { isHeld }),
  };
}
