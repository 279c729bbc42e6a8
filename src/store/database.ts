import { existsSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import Sqlite from 'better-sqlite3';
import { InputError } from '../gnss/input-error.ts';
import { later } from '../gnss/time.ts';
import { wholeExtent } from './days.ts';
import { isSqliteError, mayPass } from './faults.ts';
import { MIGRATIONS, READ_AS_NEWEST } from './migrations.ts';
import { saveNote } from './notes.ts';
import { entryIn, hasPending, leftIn, removePending } from './pending.ts';
import { Queries } from './queries.ts';
import { Recorder } from './recorder.ts';

export { boundLog, isSqliteError, LONGEST_LOG_BYTES } from './faults.ts';

export type Database = Sqlite.Database;

/** "SISM", which tells our files from other programs'. */
export const APPLICATION_ID = 0x5349534d;

/** What the write-ahead log shrinks back to after a reader has held it open. */
const LOG_LIMIT_BYTES = 16 * 2 ** 20;

/** A reader holds the lock while it commits what a killed monitor left. A monitor that starts then waits. */
const RECOVERY_WAIT_MS = 3_000;

const SCRATCH_PAGES = 256;

export interface Opened {
  readonly database: Database;
  close(): void;
}

/** Opens or creates a database as its only writer, and brings its format up to date. */
export function openForWriting(path: string): Opened {
  const realPath = realPathOf(path);
  return explained(path, () => openLocked(realPath, lockFor(realPath)));
}

function openLocked(path: string, lock: Database): Opened {
  let database: Database | undefined;
  const close = (): void => {
    database?.close();
    lock.close();
  };
  try {
    database = connect(path);
    commitPending(path, new Queries(database));
    return { database, close };
  } catch (error) {
    close();
    throw error;
  }
}

/** For the holder of the lock. */
export function connect(path: string): Database {
  const database = new Sqlite(path);
  try {
    // A second of waiting would be a second without epochs, so a busy write is queued instead.
    migrate(database, versionOf(database, path)).pragma('busy_timeout = 50');
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** Where a database is to be written, with a link resolved, so that its side files have one place. */
export function realPathOf(path: string): string {
  if (!existsSync(dirname(path))) throw new InputError(`${path}: its folder does not exist.`);
  refuseFolder(path);
  return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ? linkTarget(path) : path;
}

const linkTarget = (path: string): string =>
  existsSync(path) ? realpathSync(path) : resolve(dirname(path), readlinkSync(path));

/** An empty database that needs no disk, and takes no rows. */
export function openStandIn(): Opened {
  const database = migrate(new Sqlite(':memory:'), 0);
  database.pragma('query_only = ON');
  return { database, close: () => database.close() };
}

/** A database that no one else sees. It spills to a temporary file, which goes when it is closed. */
export function openScratch(): Opened {
  const database = migrate(new Sqlite(''), 0);
  // Each commit goes over every changed page that has not spilt yet.
  database.pragma(`cache_size = ${SCRATCH_PAGES}`);
  return { database, close: () => database.close() };
}

/** An older format is not upgraded: an older sismon may be writing it, or the file may be read-only. */
export const openForReading = (path: string): Opened => openReadOnly(path, finishKilledRun);

/** The same for a station's only, and what a killed monitor had not committed is left for its next start. */
export function openUntouched(path: string): Opened {
  const opened = openReadOnly(path);
  // A hub leaves a station's tables empty, so it would pass for a station that has stored nothing.
  if (!opened.database.prepare("SELECT 1 FROM sqlite_schema WHERE name = 'hub_stations'").get())
    return opened;
  opened.close();
  throw new InputError(`${path}: is a hub's database, which only sismon hub reads. Name a station's.`);
}

function openReadOnly(path: string, recover?: (path: string) => void): Opened {
  if (!existsSync(path)) throw new InputError(`${path}: no such database.`);
  return explained(path, () => {
    undoInterruptedWrite(path);
    recover?.(realpathSync(path));
    const database = new Sqlite(path, { readonly: true });
    try {
      const version = versionOf(database, path);
      if (version === 0) throw new InputError(`${path}: is empty, not a sismon database.`);
      database.exec(READ_AS_NEWEST[version] ?? '');
      return { database, close: () => database.close() };
    } catch (error) {
      database.close();
      throw error;
    }
  });
}

function refuseFolder(path: string): void {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`${path}: is a folder; name a database file.`);
  }
}

function explained(path: string, open: () => Opened): Opened {
  refuseFolder(path);
  try {
    return open();
  } catch (error) {
    throw refusalOf(path, error);
  }
}

/** What the user is to hear of a failure to open. */
export function refusalOf(path: string, error: unknown): unknown {
  if (mayPass(error) || !isSqliteError(error)) return error;
  const hint = /CANTOPEN|READONLY/.test(error.code)
    ? ' Check the permissions of the file and its folder.'
    : '';
  return new InputError(`${path}: ${error.message}.${hint}`);
}

/**
 * Stores what a killed monitor had not yet committed. If that fails, the file stays for the next try.
 * Returns a warning if some was lost. Any command may come here first, so reports get it as a note too.
 */
export function commitPending(path: string, queries: Queries): string | null {
  if (!hasPending(path)) return null;
  const { records, warning } = leftIn(path);
  try {
    new Recorder(queries, { resumes: true }).write(records.map(entryIn));
    const end = warning === null ? undefined : wholeExtent(queries)?.end;
    if (warning && end) saveNote(queries, 'pending', warning, { start: later(end, -1), end });
    removePending(path);
  } catch (error) {
    if (!isSqliteError(error)) throw error;
  }
  return warning;
}

function finishKilledRun(path: string): void {
  try {
    if (hasPending(path)) openLocked(path, lockFor(path, 0)).close();
  } catch {
    // The monitor is alive, or this user may not write. Either way the report lacks only some seconds.
  }
}

/** A kill before WAL mode begins leaves a rollback journal, which a read-only connection cannot undo. */
function undoInterruptedWrite(path: string): void {
  if (!existsSync(`${realpathSync(path)}-journal`)) return;
  const database = new Sqlite(path, { fileMustExist: true });
  try {
    // Any read makes SQLite roll back, unless the journal's writer is still alive.
    database.pragma('user_version');
  } finally {
    database.close();
  }
}

function versionOf(database: Database, path: string): number {
  const version = database.pragma('user_version', { simple: true }) as number;
  const isEmpty = version === 0 && !database.prepare('SELECT 1 FROM sqlite_schema').get();
  if (!isEmpty && database.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
    throw new InputError(`${path}: is another program's database, not sismon's.`);
  }
  if (version > MIGRATIONS.length) {
    throw new InputError(
      `${path}: was written by a newer sismon (format ${version}; this one knows ${MIGRATIONS.length}). Upgrade sismon.`,
    );
  }
  return version;
}

/** The operating system drops this lock when the process dies, so it never goes stale. */
export function lockFor(path: string, waitMs: number = hasPending(path) ? RECOVERY_WAIT_MS : 0): Database {
  const lock = new Sqlite(`${path}-lock`, { timeout: waitMs });
  try {
    lock.pragma('journal_mode = MEMORY');
    return lock.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    if (!isSqliteError(error) || error.code !== 'SQLITE_BUSY') throw error;
    throw new InputError(
      `${path}: another sismon is writing to this database. Stop it, or name another --db.`,
    );
  }
}

function migrate(database: Database, version: number): Database {
  // Free pages can then be handed back. This must be set before the first table exists.
  if (version === 0) database.pragma('auto_vacuum = INCREMENTAL');
  database.pragma('journal_mode = WAL');
  database.pragma('synchronous = NORMAL');
  database.pragma(`journal_size_limit = ${LOG_LIMIT_BYTES}`);
  for (const [index, step] of MIGRATIONS.entries()) {
    if (index < version) continue;
    database.transaction(() => {
      database.exec(step);
      database.pragma(`application_id = ${APPLICATION_ID}`);
      database.pragma(`user_version = ${index + 1}`);
    })();
  }
  return database;
}
