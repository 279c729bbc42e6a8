import { closeSync, existsSync, mkdtempSync, openSync, rmdirSync, statfsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { DEFAULT_DATABASE } from '../../settings/defaults.ts';
import type { Settings } from '../../settings/settings.ts';
import { listFiles } from '../../store/archive/files.ts';
import { MB, RESERVE } from '../../store/disk.ts';
import { whyForeign } from '../../store/header.ts';
import { DEFAULTS } from '../storage.ts';
import { type Finding, ok, problem, warning } from './finding.ts';

const REFUSALS: Record<string, string> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'its disk is read-only',
  ENOSPC: 'its disk is full',
  ENOTDIR: 'a file stands in place of a folder',
  EISDIR: 'it is a folder',
};

interface Store {
  readonly key: 'db' | 'archive';
  /** The folder that it is in, or will be made in. */
  readonly folder: string;
  /** How much more its cap lets it take. */
  readonly growthBytes: number;
}

const sizeOf = (bytes: number): string =>
  bytes < 1000 * MB ? `${Math.floor(bytes / MB)} MB` : `${(bytes / 1000 / MB).toFixed(1)} GB`;

const nearestOf = (path: string): string =>
  existsSync(path) || path === dirname(path) ? path : nearestOf(dirname(path));

/** A running monitor may be another user, and tells of its own failures to write. */
export async function diskFindings(settings: Settings, isRunning: boolean): Promise<Finding[]> {
  const db = resolve(settings.db ?? DEFAULT_DATABASE);
  const { archive = `${db}-raw`, keepMb = DEFAULTS.keepMb, archiveMb = DEFAULTS.archiveMb } = settings;
  const refusal = isRunning
    ? null
    : (databaseRefusal(db) ?? (archive ? archiveRefusal(resolve(archive)) : null));
  const dbBytes = existsSync(db) ? statSync(db).size : 0;
  const stores: Store[] = [{ key: 'db', folder: nearestOf(dirname(db)), growthBytes: keepMb * MB - dbBytes }];
  if (archive) {
    const files = existsSync(archive) ? await listFiles(archive).catch(() => []) : [];
    const growthBytes = files.reduce((left, { bytes }) => left - bytes, archiveMb * MB);
    stores.push({ key: 'archive', folder: nearestOf(resolve(archive)), growthBytes });
  }
  const isOneDisk = new Set(stores.map(({ folder }) => statSync(folder).dev)).size === 1;
  const rooms = (isOneDisk ? [stores] : stores.map((store) => [store])).flatMap(roomFinding);
  return refusal ? [refusal, ...rooms.filter(({ status }) => status !== 'ok')] : rooms;
}

function databaseRefusal(db: string): Finding | null {
  const folder = dirname(db);
  if (!existsSync(folder))
    return problem(
      'disk',
      `The database's folder ${folder} is not there.`,
      'Create it, or set db to another.',
    );
  // SQLite makes its log beside the database, so the folder must be writable even where the file is.
  const refusal = writeRefusal('db', folder, () => tryFolder(folder));
  if (refusal || !existsSync(db)) return refusal;
  const locked = writeRefusal('db', db, () => closeSync(openSync(db, 'r+')));
  const foreign = locked ? null : whyForeign(db);
  return foreign ? problem('disk', `${db} ${foreign}.`, 'Set db to another file.') : locked;
}

const archiveRefusal = (archive: string): Finding | null =>
  writeRefusal('archive', archive, () => tryFolder(nearestOf(archive)));

/** Permission bits say nothing of a read-only disk or a network share, so this tries. */
const tryFolder = (folder: string): void => rmdirSync(mkdtempSync(join(folder, '.sismon-doctor-')));

function writeRefusal(key: Store['key'], path: string, write: () => void): Finding | null {
  try {
    write();
    return null;
  } catch (error) {
    const { code = 'unknown cause' } = error as NodeJS.ErrnoException;
    const remedy = `Let the monitor's user write there, or set ${key} to another place.`;
    return problem('disk', `Cannot write to ${path}: ${REFUSALS[code] ?? code}.`, remedy);
  }
}

/** For the stores that share one disk. */
function roomFinding(stores: readonly Store[]): Finding | [] {
  const folder = stores[0]?.folder;
  if (!folder) return [];
  const { bavail, bsize } = statfsSync(folder);
  const freeBytes = bavail * bsize;
  const neededBytes = stores.reduce((sum, { growthBytes }) => sum + Math.max(0, growthBytes), 0);
  const keys = stores.map(({ key }) => key).join(' and ');
  const free = `${sizeOf(freeBytes)} free`;
  if (freeBytes < RESERVE.bytes) {
    const remedy = `Free some space, or move ${keys} to another disk. Otherwise sismon deletes its oldest data to go on.`;
    return problem('disk', `The disk of ${folder} is nearly full: ${free}.`, remedy);
  }
  const message = `${folder} has ${free}, and ${keys} may grow by ${sizeOf(neededBytes)}.`;
  return freeBytes - RESERVE.bytes >= neededBytes
    ? ok('disk', message)
    : warning(
        'disk',
        message,
        'The oldest data will go early. Lower keep_mb and archive_mb, or use a larger disk.',
      );
}
