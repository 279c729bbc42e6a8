import { type KeplerEphemeris, keplerEphemeris } from '../../../gnss/orbits/ephemeris.ts';
import { type Satellite, systemOf } from '../../../gnss/satellite.ts';
import { type GpsTime, HOUR_S, later, MINUTE_S, nearestTime, WEEK_S } from '../../../gnss/time.ts';
import { beidouHealth } from '../../../navigation/beidou/health.ts';
import { type Health, type HealthFlags, healthReport } from '../../../navigation/data.ts';
import { galileoSignalHealth, galileoSisaHealth, NAPA } from '../../../navigation/galileo/health.ts';
import { gpsHealth } from '../../../navigation/gps/health.ts';
import { LineError } from '../../text.ts';
import { parseTime, weekLagS } from '../fields.ts';
import { uraIndexOf } from './accuracy.ts';
import { type NavigationRecord, type RecordText, readFields, requireNumbers, timeText } from './record.ts';

/** RINEX 3.05, tables A6, A8 and A14. The week is not read: writers disagree on what it counts. */
const LAYOUT = [
  ['_', 'af0S', 'af1SPerS', 'af2SPerS2'],
  ['issue', 'crsM', 'deltaNRadPerS', 'meanAnomalyRad'],
  ['cucRad', 'eccentricity', 'cusRad', 'sqrtA'],
  ['toeS', 'cicRad', 'nodeRad', 'cisRad'],
  ['inclinationRad', 'crcM', 'perigeeRad', 'nodeRateRadPerS'],
  ['inclinationRateRadPerS', 'sources'],
  ['accuracyM', 'health', 'firstDelayS', 'secondDelayS'],
  ['sentS'],
] as const;

type Fields = Record<(typeof LAYOUT)[number][number], number>;
type Message = KeplerEphemeris['message'];

/** When a data set can have gone on air, and when it usually does, in seconds after toe. */
const ON_AIR: Record<Message, { earliestS: number; usualS: number; latestS: number }> = {
  'gps-lnav': { earliestS: -6 * HOUR_S, usualS: -2 * HOUR_S, latestS: 4 * HOUR_S },
  'galileo-inav': { earliestS: -HOUR_S, usualS: 11 * MINUTE_S, latestS: 6 * HOUR_S },
  'galileo-fnav': { earliestS: -HOUR_S, usualS: 11 * MINUTE_S, latestS: 6 * HOUR_S },
  'beidou-d': { earliestS: -2 * HOUR_S, usualS: 0, latestS: 4 * HOUR_S },
};

/** Galileo's data sources: bit 1 is F/NAV, bits 0 and 2 are I/NAV, and bit 8 is a clock for E5a. */
const isFnav = (sources: number): boolean => (sources & (sources & 0b111 ? 0b10 : 0x100)) !== 0;

/** What differs between the systems. */
interface Particulars {
  readonly message: Message;
  readonly groupDelayS: KeplerEphemeris['groupDelayS'];
  readonly health: readonly (readonly [HealthFlags, Health])[];
}

function particulars(satellite: Satellite, fields: Fields, kind: string | undefined): Particulars {
  const { health, accuracyM, firstDelayS, secondDelayS } = fields;
  const uraIndex = uraIndexOf(accuracyM);
  if (systemOf(satellite) === 'G') {
    const flags = gpsHealth({ health, uraIndex, alert: false });
    return { message: 'gps-lnav', groupDelayS: { L1: firstDelayS }, health: [['gps', flags]] };
  }
  if (systemOf(satellite) === 'C') {
    const flags = beidouHealth({ satH1: health !== 0, uraIndex });
    // Satellites without B2I may have its delay blank.
    const groupDelayS = { B1I: firstDelayS, B2I: secondDelayS || 0 };
    return { message: 'beidou-d', groupDelayS, health: [['beidou', flags]] };
  }
  // Three bits for each signal, DVS lowest. Writers fill in those of the other message too, or leave them zero.
  const signal = (shift: number): Health =>
    galileoSignalHealth({ dvs: ((health >> shift) & 1) === 1, shs: (health >> (shift + 1)) & 0b11 });
  const sisa = galileoSisaHealth(accuracyM < 0 ? NAPA : 0);
  if (kind ? kind === 'FNAV' : isFnav(fields.sources)) {
    return {
      message: 'galileo-fnav',
      groupDelayS: { E5a: firstDelayS },
      health: [
        ['galileo-e5a', signal(3)],
        ['galileo-sisa-e5a', sisa],
      ],
    };
  }
  return {
    message: 'galileo-inav',
    groupDelayS: { E5a: firstDelayS, E5b: secondDelayS },
    health: [
      ['galileo-e1b', signal(0)],
      ['galileo-e5b', signal(6)],
      ['galileo-sisa-e5b', sisa],
    ],
  };
}

/** The others may be blank. */
const NEEDED = LAYOUT.slice(0, 5)
  .flat()
  .filter((name) => name !== '_')
  .concat('inclinationRateRadPerS', 'accuracyM', 'health');

/** A GPS, Galileo or BeiDou data set. `kind` is the message's name, which only RINEX 4 gives. */
export function keplerRecord(satellite: Satellite, text: RecordText, kind?: string): NavigationRecord {
  const system = systemOf(satellite);
  const fields = readFields(text, LAYOUT);
  const { toeS, sentS } = fields;
  const { message, groupDelayS, health } = particulars(satellite, fields, kind);
  requireNumbers(NEEDED.map((name) => fields[name]).concat(Object.values(groupDelayS)));
  if (toeS < 0 || toeS > WEEK_S) throw new LineError('its toe is no second of a week');

  const toc = parseTime(timeText(text), system);
  const toe = nearestTime(toeS + weekLagS(system), toc);
  return {
    broadcastAt: broadcastTime(message, toe, sentS + weekLagS(system)),
    accuracy: fields.accuracyM,
    data: [
      // Flags first: a set that comes before a return to healthy would not count as fresh.
      ...health.map(([flags, report]) => healthReport(satellite, flags, report)),
      {
        type: 'ephemeris',
        ephemeris: keplerEphemeris(
          { message, satellite, toe, toc, groupDelayS },
          Object.assign(fields, { uraIndex: uraIndexOf(fields.accuracyM) }),
        ),
      },
    ],
  };
}

/** An unknown transmission time is written as 0.9999e9, as zero, or not at all. */
function broadcastTime(message: Message, toe: GpsTime, sentS: number): GpsTime {
  const { earliestS, usualS, latestS } = ON_AIR[message];
  const sent = nearestTime(sentS, toe);
  const isCredible = Math.abs(sentS) < 2 * WEEK_S && sent - toe >= earliestS && sent - toe <= latestS;
  return isCredible ? sent : later(toe, usualS);
}
