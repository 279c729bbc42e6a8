import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { InputError } from '../gnss/input-error.ts';
import { MIGRATIONS, READ_AS_NEWEST } from './migrations.ts';

export type Database = Sqlite.Database;

/** "SISM", which tells our files from other programs'. */
export const APPLICATION_ID = 0x5349534d;

/** What the write-ahead log shrinks back to after a reader has held it open. */
const LOG_LIMIT_BYTES = 16 * 2 ** 20;

/** Another program's open read keeps the log from being reused. At this size writing waits for it. */
export const LONGEST_LOG_BYTES = 128e6;

const SCRATCH_PAGES = 256;

export interface Opened {
  readonly database: Database;
  close(): void;
}

export const isSqliteError = (error: unknown): error is InstanceType<Sqlite.SqliteError> =>
  error instanceof Sqlite.SqliteError;

/** Opens or creates a database as its only writer, and brings its format up to date. */
export function openForWriting(path: string): Opened {
  if (!existsSync(dirname(path))) throw new InputError(`${path}: its folder does not exist.`);
  return explained(path, () => {
    const database = new Sqlite(existsSync(path) ? realpathSync(path) : path);
    let lock: Database | undefined;
    const close = (): void => {
      database.close();
      lock?.close();
    };
    try {
      versionOf(database, path);
      lock = lockFor(path);
      // A second of waiting would be a second without epochs, so a busy write is queued instead.
      migrate(database, versionOf(database, path)).pragma('busy_timeout = 50');
      return { database, close };
    } catch (error) {
      close();
      throw error;
    }
  });
}

/** A database that no one else sees. It spills to a temporary file, which goes when it is closed. */
export function openScratch(): Opened {
  const database = migrate(new Sqlite(''), 0);
  // Each commit goes over every changed page that has not spilt yet.
  database.pragma(`cache_size = ${SCRATCH_PAGES}`);
  return { database, close: () => database.close() };
}

/** An older format is not upgraded: an older sismon may be writing it, or the file may be read-only. */
export function openForReading(path: string): Opened {
  if (!existsSync(path)) throw new InputError(`${path}: no such database.`);
  return explained(path, () => {
    undoInterruptedWrite(path);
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

/** Throws, as a busy database does, rather than let the write-ahead log grow without end. */
export function boundLog(database: Database): void {
  if (database.memory) return;
  const bytes = statSync(`${database.name}-wal`, { throwIfNoEntry: false })?.size ?? 0;
  if (bytes < LONGEST_LOG_BYTES || !database.pragma('wal_checkpoint(TRUNCATE)', { simple: true })) return;
  throw new Sqlite.SqliteError(
    'another program has kept a read of the database open too long',
    'SQLITE_BUSY',
  );
}

function explained(path: string, open: () => Opened): Opened {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`${path}: is a folder; name a database file.`);
  }
  try {
    return open();
  } catch (error) {
    if (!isSqliteError(error) || /FULL|IOERR|BUSY/.test(error.code)) throw error;
    const hint = /CANTOPEN|READONLY/.test(error.code)
      ? ' Check the permissions of the file and its folder.'
      : '';
    throw new InputError(`${path}: ${error.message}.${hint}`);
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
function lockFor(path: string): Database {
  const lock = new Sqlite(`${realpathSync(path)}-lock`, { timeout: 0 });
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
