import { CNAV_HALF_FIT_S } from '../../../gnss/orbits/validity.ts';
import type { Satellite } from '../../../gnss/satellite.ts';
import { HOUR_S, later, nearestTime, WEEK_S } from '../../../gnss/time.ts';
import { healthReport } from '../../../navigation/data.ts';
import { cnavEphemeris } from '../../../navigation/gps/cnav/ephemeris.ts';
import { CNAV_FLAGS, CNAV_SIGNALS, cnavHealth } from '../../../navigation/gps/cnav/health.ts';
import { NO_DELAY_S } from '../../../navigation/gps/cnav/messages.ts';
import { parseTime } from '../fields.ts';
import { type NavigationRecord, type RecordText, readFields, requireNumbers, timeText } from './record.ts';

/** RINEX 4.00, table A10. Its toe is its toc. */
const LAYOUT = [
  ['_', 'af0S', 'af1SPerS', 'af2SPerS2'],
  ['axisRateMPerS', 'crsM', 'deltaNRadPerS', 'meanAnomalyRad'],
  ['cucRad', 'eccentricity', 'cusRad', 'sqrtA'],
  ['topS', 'cicRad', 'nodeRad', 'cisRad'],
  ['inclinationRad', 'crcM', 'perigeeRad', 'nodeRateRadPerS'],
  ['inclinationRateRadPerS', 'deltaNRateRadPerS2', 'uraNed0Index', 'uraNed1Index'],
  ['uraEdIndex', 'health', 'tgdS', 'uraNed2Index'],
  ['l1ca', 'l2c', 'l5i5', 'l5q5'],
  ['sentS'],
] as const;

export const CNAV_LINES = LAYOUT.length;

/** Writers give a delay that is not available as a blank, as 0.9999e9, or as the value of its bits. */
const delayOf = (writtenS: number): number | null =>
  Math.abs(writtenS) < 0.9999 * Math.abs(NO_DELAY_S) ? writtenS : null;

/** Throws a `LineError` for a record that cannot be used. */
export function cnavRecord(satellite: Satellite, text: RecordText): NavigationRecord {
  const { _, health, sentS, tgdS, l1ca, l2c, l5i5, l5q5, ...terms } = readFields(text, LAYOUT);
  requireNumbers([health, ...Object.values(terms)]);
  const delays = {
    tgdS: delayOf(tgdS),
    l1ca: delayOf(l1ca),
    l2c: delayOf(l2c),
    l5i5: delayOf(l5i5),
    l5q5: delayOf(l5q5),
  };
  const flags = { health, uraIndices: [terms.uraEdIndex, terms.uraNed0Index], alert: false, delays };
  const toe = parseTime(timeText(text), 'G');
  const sent = nearestTime(sentS, toe);
  const isCredible = Math.abs(sentS) < 2 * WEEK_S && Math.abs(sent - toe) <= 4 * HOUR_S;
  return {
    broadcastAt: isCredible ? sent : later(toe, -CNAV_HALF_FIT_S),
    data: [
      ...CNAV_SIGNALS.map((signal) => healthReport(satellite, CNAV_FLAGS[signal], cnavHealth(signal, flags))),
      { type: 'ephemeris', ephemeris: cnavEphemeris(satellite, toe, terms, delays) },
    ],
  };
}
