import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { InputError } from '../gnss/input-error.ts';
import { type Database, openForReading } from './database.ts';
import { isDamage } from './faults.ts';

/** 4 MB at a time, between which the caller's other work gets its turn. */
const STEP_PAGES = 1_000;

export interface Backup {
  readonly out: string;
  readonly bytes: number;
}

/** Copies a database as it is at one moment, whoever writes to it. `out` appears only whole and checked. */
export async function backUp(path: string, out: string, onStep?: (share: number) => void): Promise<Backup> {
  if (!existsSync(dirname(out))) throw new InputError(`${out}: its folder does not exist.`);
  // SQLite would take a log that was left under this name for the copy's own.
  const taken = [out, `${out}-wal`].find((name) => existsSync(name));
  if (taken) throw new InputError(`${taken}: exists already, and will not be overwritten. Name a new file.`);
  const source = openForReading(path);
  const partial = `${out}.partial`;
  const removePartial = (): void => {
    for (const suffix of ['', '-journal', '-wal', '-shm']) rmSync(partial + suffix, { force: true });
  };
  try {
    removePartial();
    await copy(source.database, partial, onStep);
    source.close();
    if (!isSound(partial)) {
      throw new InputError(
        `${path}: is damaged, so no backup was made. Copy the file as it is, with the monitor stopped.`,
      );
    }
    const descriptor = openSync(partial, 'r+');
    fsyncSync(descriptor);
    closeSync(descriptor);
    renameSync(partial, out);
    return { out, bytes: statSync(out).size };
  } finally {
    source.close();
    removePartial();
  }
}

/** SQLite's backup starts over at each write by another connection, unless one read stays open throughout. */
async function copy(database: Database, to: string, onStep?: (share: number) => void): Promise<void> {
  database.exec('BEGIN; SELECT count(*) FROM main.sqlite_schema');
  await database.backup(to, {
    progress({ totalPages, remainingPages }): number {
      onStep?.(1 - remainingPages / totalPages);
      return STEP_PAGES;
    },
  });
}

/** It also leaves write-ahead mode, so that the copy is one file and can be read from a read-only disk. */
function isSound(path: string): boolean {
  const database = new Sqlite(path);
  try {
    database.pragma('journal_mode = DELETE');
    return database.pragma('quick_check(1)', { simple: true }) === 'ok';
  } catch (error) {
    if (isDamage(error)) return false;
    throw error;
  } finally {
    database.close();
  }
}
