import { rmSync, writeFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import type { Database } from './database.ts';
import { MIGRATIONS } from './migrations.ts';

/** The index of a write-ahead log starts at this size, and SQLite must write it before any usual read. */
const INDEX_BYTES = 32_768;

/**
 * Opens a database for reading on a disk that takes no writes. A connection that shares the file with nobody
 * keeps the log's index in memory. Null if even that fails, or if the format is not today's.
 */
export function openWithoutWriting(path: string): Database | null {
  let database: Database | undefined;
  try {
    database = new Sqlite(path, { fileMustExist: true, timeout: 0 });
    database.pragma('locking_mode = EXCLUSIVE');
    database.pragma('query_only = ON');
    if (database.pragma('user_version', { simple: true }) === MIGRATIONS.length) return database;
  } catch {
    // The station then runs on an empty database in memory.
  }
  database?.close();
  return null;
}

/** Throws while the disk has no room to open the database in the usual way. Free space alone misses a quota. */
export function checkRoomFor(path: string): void {
  const probe = `${path}-room`;
  try {
    writeFileSync(probe, new Uint8Array(INDEX_BYTES));
  } catch (error) {
    throw new Error(`the disk takes no writes (${(error as NodeJS.ErrnoException).code})`);
  } finally {
    rmSync(probe, { force: true });
  }
}
