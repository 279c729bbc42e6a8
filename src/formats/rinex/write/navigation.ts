import type { LeapSeconds } from '../../../gnss/leap-seconds.ts';
import { utcOffsetS } from '../../../gnss/leap-seconds.ts';
import type { GlonassEphemeris, KeplerEphemeris } from '../../../gnss/orbits/ephemeris.ts';
import { systemOf } from '../../../gnss/satellite.ts';
import { BEIDOU_FIRST_WEEK, type GpsTime, later, secondOfWeek, WEEK_S, weekOf } from '../../../gnss/time.ts';
import type { Ionosphere, TimeOffset } from '../../../navigation/data.ts';
import { weekLagS } from '../fields.ts';
import { HEARD_MARK } from '../navigation/as-heard.ts';
import { OFFSETS } from '../navigation/corrections.ts';
import type { WritableSet, WrittenFlags } from './flags.ts';
import { calendarText, exponential, field, headerLine, type Origin, opening, whole } from './text.ts';

/** Galileo's data sources: the signals that carry the message, and the pair that its clock is for. */
const SOURCES = { 'galileo-inav': 0b10_0000_0101, 'galileo-fnav': 0b01_0000_0010 } as const;

const UNKNOWN = { delayS: 0.999999999999e9, glonassAccuracy: 15 } as const;

const NOT_KEPT =
  'Not kept, and written as zero: Galileo SISA and BeiDou URA (unless there is no prediction), AODC, the L2 flags, the fit interval and GLONASS age. IODC has its low 8 bits. A transmission time is when the station had the whole data set.';

type Row = readonly (number | null)[];

const numbers = (row: Row): string =>
  row.map((value) => (value === null ? field('', 19) : exponential(value, 19, 12))).join('');

const recordText = (satellite: string, clockS: number, [first = [], ...rows]: readonly Row[]): string =>
  `${satellite} ${calendarText(Math.round(clockS))}${numbers(first)}\n${rows.map((row) => `    ${numbers(row)}\n`).join('')}`;

/** RINEX 3.05, tables A6, A8 and A14. */
function keplerText(set: KeplerEphemeris, { health, accuracy }: WrittenFlags, heardAt: GpsTime): string {
  const system = systemOf(set.satellite);
  const lagS = weekLagS(system);
  const toe = later(set.toe, -lagS);
  const { L1, E5a, E5b, B1I, B2I } = set.groupDelayS;
  const sources = set.message === 'galileo-inav' || set.message === 'galileo-fnav' ? SOURCES[set.message] : 0;
  return recordText(set.satellite, set.toc - lagS, [
    [set.af0S, set.af1SPerS, set.af2SPerS2],
    [set.issue, set.crsM, set.deltaNRadPerS, set.meanAnomalyRad],
    [set.cucRad, set.eccentricity, set.cusRad, set.sqrtA],
    [secondOfWeek(toe), set.cicRad, set.nodeRad, set.cisRad],
    [set.inclinationRad, set.crcM, set.perigeeRad, set.nodeRateRadPerS],
    [set.inclinationRateRadPerS, sources, weekOf(toe) - (system === 'C' ? BEIDOU_FIRST_WEEK : 0), 0],
    [accuracy, health, L1 ?? E5a ?? B1I ?? 0, system === 'G' ? set.issue : (E5b ?? B2I ?? 0)],
    [heardAt - lagS - weekOf(toe) * WEEK_S, 0],
  ]);
}

/** Table A10, in UTC and kilometres. */
function glonassText(
  set: GlonassEphemeris,
  flags: WrittenFlags,
  heardAt: GpsTime,
  leaps: LeapSeconds,
): string {
  const inUtc = (time: GpsTime): GpsTime => later(time, -utcOffsetS(time, leaps));
  const axis = (index: 0 | 1 | 2): number[] =>
    [set.positionM, set.velocityMPerS, set.accelerationMPerS2].map((vector) => vector[index] / 1000);
  return recordText(set.satellite, inUtc(set.toe), [
    [-set.tauS, set.gamma, secondOfWeek(inUtc(heardAt))],
    [...axis(0), flags.health],
    [...axis(1), set.channel],
    [...axis(2), 0],
    [null, set.l2DelayS ?? UNKNOWN.delayS, UNKNOWN.glonassAccuracy, flags.accuracy],
  ]);
}

export const navigationRecord = (
  set: WritableSet,
  flags: WrittenFlags,
  heardAt: GpsTime,
  leaps: LeapSeconds,
): string =>
  set.message === 'glonass-fdma' ? glonassText(set, flags, heardAt, leaps) : keplerText(set, flags, heardAt);

function ionosphereLines(model: Ionosphere, label = 'IONOSPHERIC CORR'): string {
  const line = (name: string, terms: readonly number[]): string =>
    headerLine(field(name, 5) + terms.map((term) => exponential(term, 12, 4)).join(''), label);
  if (model.system === 'E') return line('GAL', [...model.ai, 0]);
  const name = model.system === 'G' ? 'GPS' : 'BDS';
  return line(`${name}A`, model.alpha) + line(`${name}B`, model.beta);
}

function offsetLine({ system, against, a0S, a1SPerS, reference }: TimeOffset): string {
  const [name] =
    Object.entries(OFFSETS).find(([, pair]) => pair.system === system && pair.against === against) ?? [];
  if (!name) return '';
  const own = later(Math.round(reference) as GpsTime, -weekLagS(system));
  const week = weekOf(own) - (system === 'C' ? BEIDOU_FIRST_WEEK : 0);
  const when = system === 'R' ? whole(0, 7) + whole(0, 5) : whole(secondOfWeek(own), 7) + whole(week, 5);
  return headerLine(
    `${name} ${exponential(a0S, 17, 10)}${exponential(a1SPerS, 16, 9)}${when}`,
    'TIME SYSTEM CORR',
  );
}

/** What a header tells of the broadcast: each ionosphere model as it came, and one of each time offset. */
export interface Models {
  readonly ionospheres: readonly { readonly model: Ionosphere; readonly heardAt: GpsTime }[];
  readonly offsets: readonly TimeOffset[];
}

/** Table A5. `leapS` is GPS time less UTC. Other programs read only each system's first ionosphere model. */
export function navigationHeader({ ionospheres, offsets }: Models, leapS: number, origin: Origin): string {
  const first = ionospheres.filter(
    (one) => one === ionospheres.find(({ model }) => model.system === one.model.system),
  );
  return [
    opening('N: GNSS NAV DATA', { ...origin, comments: [...origin.comments, NOT_KEPT] }),
    ...ionospheres.map(
      ({ model, heardAt }) =>
        headerLine(HEARD_MARK + calendarText(heardAt), 'COMMENT') + ionosphereLines(model, 'COMMENT'),
    ),
    ...first.map(({ model }) => ionosphereLines(model)),
    ...offsets.map(offsetLine),
    headerLine(whole(leapS, 6), 'LEAP SECONDS'),
    headerLine('', 'END OF HEADER'),
  ].join('');
}
