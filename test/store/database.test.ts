import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ALL_TIME } from '../../src/figures/seconds.ts';
import { openHub } from '../../src/hub/store/schema.ts';
import { openForReading, openForWriting, openUntouched } from '../../src/store/database.ts';
import { MIGRATIONS } from '../../src/store/migrations.ts';
import { Queries } from '../../src/store/queries.ts';
import { queryReport } from '../../src/store/report.ts';
import { FIRST_COLUMNS } from '../../src/store/sample-row.ts';
import { assessed, eventsOver, recorded } from '../support/monitor.ts';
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

it("does not take a hub's database for a station's that is empty", () => {
  const path = join(scratch(), 'hub.db');
  openHub(path).close();
  expect(() => openUntouched(path)).toThrow("is a hub's database");
});

describe('a database of format 1', () => {
  const rows = recorded(assessed(eventsOver(400)).items).arrays(`SELECT ${FIRST_COLUMNS} FROM samples`);

  function formatOne() {
    const path = join(scratch(), 'old.db');
    const database = new Sqlite(path);
    database.exec(`${MIGRATIONS[0]}; PRAGMA application_id = 0x5349534d; PRAGMA user_version = 1`);
    const insert = database.prepare(`INSERT INTO samples VALUES (${rows[0].map(() => '?')})`);
    database.transaction(() => rows.map((row) => insert.run(row)))();
    database
      .prepare("INSERT INTO events VALUES (?, 'range-error', 'gps-l1', 'G05', NULL, 'satellite', 'Off.')")
      .run(rows[0][0]);
    database.close();
    return path;
  }

  async function reportFrom({ database, close }) {
    onTestFinished(close);
    return queryReport(new Queries(database), ALL_TIME);
  }

  it('is read without a change to the file, and gives the same report once upgraded', async () => {
    const path = formatOne();
    const bytes = readFileSync(path);
    const report = await reportFrom(openForReading(path));
    expect(readFileSync(path).equals(bytes)).toBe(true);
    expect(report.services['gps-l1']).toMatchObject({
      samples: 400,
      integrity: { judged: 0, floor95: null },
    });
    expect(report.events).toMatchObject([{ satellite: 'G05', size: null, limit: null, evidence: [] }]);
    expect(report.findings.G.message).toMatch(/flagged healthy: G05\. No detection floor.*older sismon/);
    expect(await reportFrom(openForWriting(path))).toEqual(report);
  });

  it('is upgraded without rewriting a row', () => {
    const path = formatOne();
    const { database, close } = openForWriting(path);
    onTestFinished(close);
    const pagesOf = (table) =>
      database.prepare('SELECT count(*) FROM dbstat WHERE name = ?').pluck().get(table);
    const [{ log: written }] = database.pragma('wal_checkpoint');
    expect(database.pragma('user_version', { simple: true })).toBe(2);
    expect(written).toBeLessThanOrEqual(
      pagesOf('sqlite_schema') +
        pagesOf('minutes') +
        pagesOf('readings') +
        pagesOf('rival_sets') +
        pagesOf('hours') +
        pagesOf('tallies') +
        pagesOf('provenance') +
        pagesOf('corrections') +
        pagesOf('correction_days') +
        pagesOf('precise_days'),
    );
    expect(written).toBeLessThan(pagesOf('samples'));
  });
});
