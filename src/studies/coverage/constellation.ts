import { statSync } from 'node:fs';
import { head } from '../../formats/content.ts';
import { InputError } from '../../gnss/input-error.ts';
import { toGps, toUtc, utcDayOf } from '../../gnss/leap-seconds.ts';
import { almanacOf } from '../../gnss/orbits/almanac-of.ts';
import type { Almanac } from '../../gnss/orbits/ephemeris.ts';
import { NOMINAL, nominalOrbit } from '../../gnss/orbits/nominal.ts';
import { type Satellite, SYSTEM_NAMES, SYSTEMS, systemOf } from '../../gnss/satellite.ts';
import { median } from '../../gnss/statistics.ts';
import { DAY_S, type GpsTime, utcFromCalendar, WEEK_S } from '../../gnss/time.ts';
import type { CoverageOptions } from '../../settings/coverage.ts';
import { openFile } from '../../sources/files/open.ts';
import { loadOrbits } from '../../sources/files/orbits.ts';

interface Member {
  readonly almanac: Almanac;
  readonly healthy: boolean;
}

export interface Constellation {
  /** Without those that the user took out. */
  readonly members: readonly Member[];
  readonly start: GpsTime;
  /** What a reader should know about these orbits. */
  readonly notes: readonly string[];
}

const SQLITE_SIGNATURE = 'SQLite format 3\0';
const NOMINAL_EPOCH = toGps(utcFromCalendar(1993, 7, 1));
const FULL_CONSTELLATION = 24;

const nameOf = ({ almanac }: Member): Satellite => almanac.satellite;
const middleOf = (members: readonly Member[]): GpsTime =>
  median(members.map(({ almanac }) => almanac.toe)) as GpsTime;

async function isDatabase(path: string): Promise<boolean> {
  // A look into a pipe would use it up.
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const file = await openFile(path, new AbortController().signal);
  return (await head(file, SQLITE_SIGNATURE.length)).toString('latin1') === SQLITE_SIGNATURE;
}

/** Each satellite's latest data set. One that fell a week behind the rest has left the constellation. */
async function fromDatabase(path: string, notes: string[]): Promise<Member[]> {
  const dataSets = (await import('../../store/orbit-inputs.ts')).latestDataSets(path);
  if (dataSets.length === 0) throw new InputError(`${path}: holds no ephemeris yet.`);
  const members = dataSets.map(({ ephemeris, healthy }) => ({ almanac: almanacOf(ephemeris), healthy }));
  const oldest = middleOf(members) - WEEK_S;
  const gone = members.filter(({ almanac }) => almanac.toe < oldest);
  if (gone.length > 0) notes.push(`Left out, as not heard for a week: ${gone.map(nameOf).join(' ')}.`);
  return members.filter((member) => !gone.includes(member));
}

async function fromFiles(paths: string[], near: GpsTime | undefined, notes: string[]): Promise<Member[]> {
  const files: string[] = [];
  const stored: Member[] = [];
  for (const path of paths) {
    if (await isDatabase(path)) stored.push(...(await fromDatabase(path, notes)));
    else files.push(path);
  }
  const read = await loadOrbits(files, near, (warning) => notes.push(`${warning}.`));
  const all = [...read, ...stored].sort((a, b) => a.almanac.toe - b.almanac.toe);
  const latest = new Map(all.map((member) => [nameOf(member), member]));
  return [...latest.values()].sort((a, b) => nameOf(a).localeCompare(nameOf(b)));
}

function* doubtsOn(members: readonly Member[], start: GpsTime, durationS: number): Generator<string> {
  for (const system of SYSTEMS) {
    const own = members.filter((member) => systemOf(nameOf(member)) === system);
    if (own.length === 0) continue;
    if (own.length < FULL_CONSTELLATION)
      yield `The input has only ${own.length} of ${SYSTEM_NAMES[system]}'s satellites: any that it lacks count as out.`;
    const awayS = Math.max(middleOf(own) - start, start + durationS - middleOf(own));
    if (awayS > WEEK_S)
      yield `The ${SYSTEM_NAMES[system]} orbits are used up to ${Math.ceil(awayS / DAY_S)} days from their epoch, so the times and places of gaps may be off.`;
  }
}

export async function loadConstellation(
  paths: string[],
  { nominal, constellations, without = [], start: given }: CoverageOptions,
  durationS: number,
): Promise<Constellation> {
  const notes: string[] = [];
  const loaded =
    nominal
      ?.flatMap((system) => NOMINAL[system])
      .map((slot) => ({ almanac: nominalOrbit(slot, given ?? NOMINAL_EPOCH), healthy: true })) ??
    (await fromFiles(paths, given, notes));
  const lacking = constellations?.find((system) => !loaded.some((one) => systemOf(nameOf(one)) === system));
  if (lacking)
    throw new InputError(`--constellations names ${SYSTEM_NAMES[lacking]}, which the orbits lack.`);
  const chosen = loaded.filter((member) => constellations?.includes(systemOf(nameOf(member))) ?? true);
  const stranger = without.find((satellite) => !chosen.some((member) => nameOf(member) === satellite));
  if (stranger) throw new InputError(`--without names ${stranger}, which is not in the constellation.`);
  const members = chosen.filter((member) => !without.includes(nameOf(member)));
  if (members.filter(({ healthy }) => healthy).length < 4)
    throw new InputError('Fewer than four healthy satellites remain, which can give no fix.');
  const start = given ?? utcDayOf(middleOf(chosen)).start;
  if (!nominal) notes.push(...doubtsOn(chosen, start, durationS));
  if (!given && toUtc(start) > Date.now() / 1000 + WEEK_S)
    notes.push('The date is in the future. A ten-bit week repeats every 19.6 years: --start picks the era.');
  return { members, start, notes };
}
