import { utcOffsetS } from '../../../gnss/leap-seconds.ts';
import type { GlonassEphemeris } from '../../../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../../../gnss/satellite.ts';
import { later, MINUTE_S, nearestTime } from '../../../gnss/time.ts';
import { scale } from '../../../gnss/vector.ts';
import { healthReport } from '../../../navigation/data.ts';
import { glonassHealth } from '../../../navigation/glonass/health.ts';
import { LineError } from '../../text.ts';
import { parseTime } from '../fields.ts';
import { type NavigationRecord, type RecordText, readFields, requireNumbers, timeText } from './record.ts';

/** RINEX 3.05, table A10, in kilometres. Earlier versions lack the fifth line. */
const LAYOUT = [
  ['_', 'minusTauS', 'gamma', 'frameS'],
  ['x', 'vx', 'ax', 'health'],
  ['y', 'vy', 'ay', 'channel'],
  ['z', 'vz', 'az'],
  ['_', 'l2DelayS', '_', 'healthFlags'],
] as const;

/** Bits of the health flags. Cn counts only where it is reported. */
const [CN, CN_REPORTED, LN] = [0b001, 0b010, 0b100];

/** tb is the middle of the half hour in which a data set is on air. */
const ON_AIR_BEFORE_TB_S = 15 * MINUTE_S;

export function glonassRecord(satellite: Satellite, text: RecordText): NavigationRecord {
  const { _, frameS, l2DelayS, healthFlags, ...needed } = readFields(text, LAYOUT, 4);
  requireNumbers(Object.values(needed));
  const { x, y, z, vx, vy, vz, ax, ay, az, minusTauS, gamma, health, channel } = needed;
  const ephemeris: GlonassEphemeris = {
    message: 'glonass-fdma',
    satellite,
    toe: parseTime(timeText(text), 'R'),
    // Some writers take the channel for an unsigned byte.
    channel: channel > 127 ? channel - 256 : channel,
    positionM: scale([x, y, z], 1000),
    velocityMPerS: scale([vx, vy, vz], 1000),
    accelerationMPerS2: scale([ax, ay, az], 1000),
    tauS: -minusTauS,
    gamma,
    // An unknown delay is written as 0.999999999999e9.
    l2DelayS: Math.abs(l2DelayS) < 1 ? l2DelayS : null,
  };
  // Channels ran up to 24 until 2005.
  if (ephemeris.channel < -7 || ephemeris.channel > 24) throw new LineError('its channel is impossible');

  const flags = healthFlags <= 0b111 ? healthFlags : 0;
  const report = glonassHealth({
    // Writers give either the top bit of Bn (1) or all three (4).
    bn: health !== 0,
    ln: (flags & LN) !== 0,
    cn: flags & CN_REPORTED ? (flags & CN) !== 0 : undefined,
  });
  return {
    broadcastAt: later(ephemeris.toe, -ON_AIR_BEFORE_TB_S),
    ...(frameS >= 0 && { frameAt: nearestTime(frameS + utcOffsetS(ephemeris.toe), ephemeris.toe) }),
    data: [{ type: 'ephemeris', ephemeris }, healthReport(satellite, 'glonass', report)],
  };
}
