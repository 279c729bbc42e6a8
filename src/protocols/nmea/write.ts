import { toGeodetic } from '../../gnss/geodesy.ts';
import { formatGpsAsUtc, type LeapSeconds } from '../../gnss/leap-seconds.ts';
import { SYSTEMS, type System, systemOf } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Vector } from '../../gnss/vector.ts';
import type { Fix, Listed } from '../events.ts';
import { NAMES, numberOf } from './numbering.ts';

const SATELLITES_PER_GSA = 12;
const SATELLITES_PER_GSV = 4;

const encoder = new TextEncoder();

function line(body: string): string {
  let sum = 0;
  for (let at = 0; at < body.length; at++) sum ^= body.charCodeAt(at);
  return `$${body}*${sum.toString(16).toUpperCase().padStart(2, '0')}\r\n`;
}

/** Frames what stands between `$` and `*`. */
export const nmeaSentence = (body: string): Uint8Array => encoder.encode(line(body));

const digits = (value: number | null, width: number): string =>
  value === null ? '' : String(Math.round(value)).padStart(width, '0');

const degrees = (angleRad: number | null, width: number): string =>
  digits(angleRad === null ? null : (angleRad * 180) / Math.PI, width);

/** Degrees and minutes to 0.2 mm, rounded first so that the minutes never read 60. */
function coordinate(angleRad: number, width: number, [positive, negative]: string): string {
  const steps = Math.round((Math.abs(angleRad) / Math.PI) * 180 * 60e7);
  const minutes = ((steps % 60e7) / 1e7).toFixed(7).padStart(10, '0');
  return `${digits(Math.floor(steps / 60e7), width)}${minutes},${angleRad < 0 ? negative : positive}`;
}

/** The fields that several sentences share. */
function fieldsOf({ time, ecefM }: Fix, leaps?: LeapSeconds) {
  const utc = formatGpsAsUtc((Math.round(time * 100) / 100) as GpsTime, leaps);
  const [year = '', month, day, hour, minute, second] = utc.split(/[-T:Z]/);
  const clock = `${hour}${minute}${Number(second).toFixed(2).padStart(5, '0')}`;
  const at = ecefM && toGeodetic(ecefM);
  const place = at ? `${coordinate(at.latitudeRad, 2, 'NS')},${coordinate(at.longitudeRad, 3, 'EW')}` : ',,,';
  // With no geoid model, the altitude is the ellipsoidal height and the separation is zero.
  const height = at ? `${at.heightM.toFixed(3)},M,0.000,M` : ',M,,M';
  return { year, month, day, clock, place, height };
}

const gga = (talker: string, fix: Fix, { clock, place, height }: ReturnType<typeof fieldsOf>): string =>
  `${talker}GGA,${clock},${place},${fix.ecefM ? 1 : 0},${digits(fix.satellites, 2)},,${height},,`;

/** With the GP talker, which every NTRIP caster knows. */
export const writeGga = (fix: Fix): Uint8Array => nmeaSentence(gga('GP', fix, fieldsOf(fix)));

const groupsOf = <T>(size: number, items: readonly T[]): T[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, n) => items.slice(n * size, (n + 1) * size));

const within = (system: System, sky: readonly Listed[]): Listed[] =>
  sky.filter(({ satellite }) => systemOf(satellite) === system);

function gsa(fix: Fix, used: readonly Listed[], system: System): string {
  const slots = Array.from({ length: SATELLITES_PER_GSA }, (_, slot) => {
    const listed = used[slot];
    return listed ? digits(numberOf(listed.satellite), 2) : '';
  });
  return `GNGSA,A,${fix.ecefM ? 3 : 1},${slots},${fix.pdop?.toFixed(2) ?? ''},,,${NAMES[system].systemId}`;
}

function gsvs(sky: readonly Listed[], system: System): string[] {
  const { talker, signalId } = NAMES[system];
  const blocks = sky.map(({ satellite, elevationRad, azimuthRad, cn0DbHz }) => [
    digits(numberOf(satellite), 2),
    degrees(elevationRad && Math.max(0, elevationRad), 2),
    degrees(azimuthRad, 3).replace('360', '000'),
    digits(cn0DbHz, 2),
  ]);
  return groupsOf(SATELLITES_PER_GSV, blocks).map(
    (group, n, all) => `${talker}GSV,${all.length},${n + 1},${digits(sky.length, 2)},${group},${signalId}`,
  );
}

const KNOT_M_PER_S = 1_852 / 3_600;

/** RMC's speed and course. At rest there is no course. */
function overGround([eastMPerS, northMPerS]: Vector): string {
  const knots = (Math.hypot(eastMPerS, northMPerS) / KNOT_M_PER_S).toFixed(3);
  const hundredths = Math.round((Math.atan2(eastMPerS, northMPerS) * 18_000) / Math.PI + 36_000) % 36_000;
  return `${knots},${Number(knots) > 0 ? (hundredths / 100).toFixed(2) : ''}`;
}

/** One cycle of an NMEA 4.11 receiver: RMC, GGA, GSA, GSV and ZDA. The velocity is east, north and up. */
export function writeEpoch(
  fix: Fix,
  sky: readonly Listed[],
  leaps?: LeapSeconds,
  velocityMPerS: Vector = [0, 0, 0],
): Uint8Array {
  const fields = fieldsOf(fix, leaps);
  const { year, month, day, clock, place } = fields;
  const [status, mode] = fix.ecefM ? 'AA' : 'VN';
  const used = sky.filter((listed) => listed.used);
  const gsas = SYSTEMS.flatMap((system) =>
    groupsOf(SATELLITES_PER_GSA, within(system, used)).map((group) => gsa(fix, group, system)),
  );
  const bodies = [
    `GNRMC,${clock},${status},${place},${overGround(velocityMPerS)},${day}${month}${year.slice(2)},,,${mode},V`,
    gga('GN', fix, fields),
    ...(gsas.length > 0 ? gsas : [gsa(fix, [], 'G')]),
    ...SYSTEMS.flatMap((system) => gsvs(within(system, sky), system)),
    `GNZDA,${clock},${day},${month},${year},00,00`,
  ];
  return encoder.encode(bodies.map(line).join(''));
}
