import { readdirSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { unpack } from '../../formats/compression/unpack.ts';
import { head } from '../../formats/content.ts';
import { type FileKind, kindOf } from '../../formats/kind.ts';
import { InputError } from '../../gnss/input-error.ts';
import { openFile } from '../../sources/files/open.ts';
import { unpackByProgram } from '../../sources/files/programs.ts';

const SQLITE_SIGNATURE = 'SQLite format 3\0';

/** What one of the arguments of `compare` names: a database, or files. */
export interface Side {
  readonly database: string | null;
  readonly measurements: readonly string[];
  readonly navigation: readonly string[];
}

type Role = 'database' | 'measurements' | 'navigation' | 'other';

export async function sideOf(argument: string): Promise<Side> {
  const paths: Record<Role, string[]> = { database: [], measurements: [], navigation: [], other: [] };
  // A file's own name may hold a comma.
  for (const path of statOf(argument) ? [argument] : argument.split(',').filter(Boolean)) {
    if (statOf(path)?.isDirectory()) {
      for (const file of filesIn(path)) paths[await roleOf(file)].push(file);
      continue;
    }
    // A file that was named is never passed over: the replay says what is wrong with it.
    const role = await roleOf(path);
    paths[role === 'other' ? 'measurements' : role].push(path);
  }
  const { measurements, navigation } = paths;
  const [database = null, ...more] = paths.database;
  if (database !== null && more.length + measurements.length > 0) {
    throw new InputError(
      `${database}: is a database among other files; name it alone, or the files without it.`,
    );
  }
  if (database === null && measurements.length === 0) {
    throw new InputError(`${argument || '""'}: holds no database, capture or RINEX observations.`);
  }
  return { database, measurements, navigation };
}

/** A shell pattern that matched several observation files would otherwise give them to both stations. */
export async function requireNavigation(paths: readonly string[]): Promise<void> {
  for (const path of paths) {
    if ((await roleOf(path)) === 'navigation') continue;
    throw new InputError(`${path}: is not a RINEX navigation file. Join one station's files with commas.`);
  }
}

export async function navigationAmong(paths: readonly string[]): Promise<string[]> {
  const found: string[] = [];
  for (const path of paths) if ((await roleOf(path)) === 'navigation') found.push(path);
  return found;
}

async function roleOf(path: string): Promise<Role> {
  const stats = statOf(path);
  // A look into a pipe would use it up.
  if (path === '-' || (stats && !stats.isFile())) return 'measurements';
  const file = await openFile(path, new AbortController().signal);
  if ((await head(file, SQLITE_SIGNATURE.length)).toString('latin1') === SQLITE_SIGNATURE) return 'database';
  const kinds: FileKind[] = [];
  for (const content of await unpack(file, { foreign: unpackByProgram, leaveOut() {} }))
    kinds.push(await kindOf(content));
  if (kinds.some((kind) => kind === 'rinex-observations' || kind === 'unknown')) return 'measurements';
  return kinds.includes('rinex-navigation') ? 'navigation' : 'other';
}

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => !name.startsWith('.'))
      .sort()
      .map((name) => join(folder, name))
      .filter((path) => statOf(path)?.isFile());
  } catch (error) {
    throw new InputError(`${folder}: cannot be read (${(error as Error).message})`);
  }
}

/** Opening the file is what tells why it cannot be reached. */
function statOf(path: string): Stats | null {
  try {
    return statSync(path);
  } catch {
    return null;
  }
}
