import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, it, onTestFinished } from 'vitest';
import { openForReading, openForWriting } from '../../src/store/database.ts';
import { scratch } from '../support/scratch.ts';

/** The files as a kill leaves them in the middle of `sql`, outside WAL mode. */
function killedDuring(path, sql) {
  const killed = join(scratch(), 'killed.db');
  const writer = new Sqlite(path);
  writer.pragma('journal_mode = DELETE');
  // More pages than the cache holds, so that some reach the file before any commit.
  writer.pragma('cache_size = 1');
  writer.exec(`BEGIN; ${sql}; CREATE TABLE filler AS SELECT zeroblob(1e6)`);
  for (const suffix of ['', '-journal']) copyFileSync(path + suffix, killed + suffix);
  writer.close();
  return killed;
}

it('calls a database empty when its creation was cut short', () => {
  const killed = killedDuring(join(scratch(), 'new.db'), 'PRAGMA user_version = 1');
  expect(() => openForReading(killed)).toThrow('is empty');
});

it('reads what was committed before a kill that left a rollback journal', () => {
  const path = join(scratch(), 'backup.db');
  const first = openForWriting(path);
  first.database.exec("CREATE TABLE notes AS SELECT 'kept' AS note");
  first.close();

  const { database, close } = openForReading(killedDuring(path, 'DELETE FROM notes'));
  onTestFinished(close);
  expect(database.prepare('SELECT note FROM notes').pluck().all()).toEqual(['kept']);
  expect(database.readonly).toBe(true);
});
