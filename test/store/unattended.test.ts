import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { Subject } from 'rxjs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { formatGpsAsUtc } from '../../src/gnss/leap-seconds.ts';
import { route } from '../../src/server/route.ts';
import { storeRoutes } from '../../src/server/routes/station.ts';
import { startServer } from '../../src/server/server.ts';
import { NO_LOG } from '../../src/station/log.ts';
import { readReport } from '../../src/station/read-report.ts';
import { replayFiles } from '../../src/station/replay.ts';
import { startOnLink } from '../../src/station/station.ts';
import { openStorage } from '../../src/station/storage.ts';
import { deleteFirstOnDiskOf } from '../../src/store/archive/files.ts';
import { Backlog } from '../../src/store/backlog.ts';
import { backUp } from '../../src/store/backup.ts';
import { openForWriting } from '../../src/store/database.ts';
import { entryFor } from '../../src/store/entry.ts';
import { LiveRecorder } from '../../src/store/live-recorder.ts';
import { recordOf } from '../../src/store/pending.ts';
import { Queries } from '../../src/store/queries.ts';
import { Recorder } from '../../src/store/recorder.ts';
import { Salvager } from '../../src/store/salvage/salvager.ts';
import { setAside } from '../../src/store/salvage/set-aside.ts';
import { diceOf } from '../fuzz/link-mutations.ts';
import { cut, SITE_M, START, simulate } from '../protocols/fixtures.ts';
import { SISMON, until } from '../support/cli.ts';
import { spoilPage } from '../support/damage.ts';
import { assessed, eventsOver, recorded } from '../support/monitor.ts';
import { scratch } from '../support/scratch.ts';

const run = assessed(eventsOver(20));
const epochAt = (offsetS) => ({ ...run.of('epoch')[offsetS % 20], second: START + offsetS, receiver: [] });
const epochs = (from, count) => Array.from({ length: count }, (_, index) => epochAt(from + index));
const eventAt = (offsetS) => ({
  type: 'event',
  kind: 'range-error',
  service: 'gps-l1',
  satellite: 'G05',
  start: START + offsetS,
  end: START + offsetS + 1,
  cause: 'satellite',
  message: 'Off.',
});
const TABLES = [
  'samples',
  'events',
  'status_changes',
  'data_sets',
  'days',
  'sites',
  'held_days',
  'properties',
];

function read(db, sql) {
  const database = new Sqlite(db, { readonly: true });
  try {
    return database.prepare(sql).raw().all();
  } finally {
    database.close();
  }
}
const countIn = (db, table = 'samples') => read(db, `SELECT count(*) FROM ${table}`)[0][0];

/** A closed database of so many seconds, with their day's summary. */
async function stored(seconds) {
  const db = join(scratch(), 'station.db');
  const { database, close } = openForWriting(db);
  const recorder = new Recorder(new Queries(database), { station: 'roof' });
  recorder.write([...run.items.filter(({ type }) => type !== 'epoch'), eventAt(5), ...epochs(0, seconds)]);
  await recorder.summarise();
  close();
  return db;
}

function storageOn(db) {
  const storage = openStorage({ db });
  const advice = {};
  storage.onAdvice((topic, message) => (advice[topic] = message));
  onTestFinished(async () => {
    await storage.recorder.finish();
    storage.closeDatabase();
  });
  return { ...storage, advice };
}

describe('a zeroed page', () => {
  it('costs only its own rows, for each of 50 pages: the station assesses again, and keeps the file', async () => {
    const sound = await stored(1_000);
    const pageCount = statSync(sound).size / 4096;
    const cells = new Map(read(sound, "SELECT pageno, ncell FROM dbstat WHERE name = 'samples'"));
    const roots = read(
      sound,
      "SELECT rootpage FROM sqlite_schema WHERE name IN ('samples', 'events')",
    ).flat();
    const pages = new Set([1, 2, ...roots]);
    for (const dice = diceOf(1, 'pages'); pages.size < 50; ) pages.add(1 + dice.below(pageCount));
    const bytes = simulate(3, { warmStart: true, start: START + 2_000 });
    for (const page of pages) {
      const db = join(scratch(), 'station.db');
      copyFileSync(sound, db);
      spoilPage(db, page);
      const link = new Subject();
      const settings = { db, site: SITE_M, services: ['gps-l1'], listen: { host: '127.0.0.1', port: 0 } };
      const station = await startOnLink(link, settings, NO_LOG);
      await until(() => link.observed);
      link.next({ type: 'bytes', bytes });
      expect(station.snapshot().epoch.services['gps-l1'].today.seconds.good, `page ${page}`).toBeGreaterThan(
        0,
      );
      // The last page of a long text has nothing that SQLite checks, so it is found when it is read.
      expect((await fetch(`http://${station.address}/api/days`)).status).toBe(200);
      await until(() => !existsSync(`${db}.damaged-1-unsaved`));
      const { salvage } = station.snapshot().advice;
      await station.stop();
      const isNoticed = existsSync(`${db}.damaged-1`);
      if (isNoticed) expect(salvage).toMatch(/kept as .*damaged-1\. Rows saved/);
      else expect(read(sound, `SELECT pagetype FROM dbstat WHERE pageno = ${page}`)).toEqual([['overflow']]);
      expect(read(db, 'PRAGMA integrity_check')).toEqual([['ok']]);
      expect(countIn(db, `samples WHERE second < ${START + 2_000}`), `page ${page}`).toBe(
        1_000 - (cells.get(page) ?? 0),
      );
    }
  }, 240_000);

  it('in the header loses no value, though a kill cuts the salvage short', async () => {
    const db = await stored(3_000);
    const contents = () =>
      JSON.stringify(TABLES.map((table) => read(db, `SELECT * FROM ${table} ORDER BY 1, 2`)));
    const before = contents();
    spoilPage(db, 1);
    setAside(db);
    const { database, close } = openForWriting(db);
    const salvager = new Salvager(db, new Queries(database), () => {});
    salvager.start(0);
    expect(salvager.isBusy).toBe(true);
    expect(countIn(db)).toBeLessThan(3_000);
    salvager.stop();
    close();

    const { advice } = storageOn(db);
    await until(() => /Rows saved/.test(advice.salvage));
    expect(contents() === before).toBe(true);
  });

  it.each(['reading', 'writing'])('is mended by a running station that meets it in %s', async (work) => {
    const db = await stored(500);
    const [[root, lost]] = read(db, "SELECT pageno, ncell FROM dbstat WHERE name = 'samples' AND path = '/'");
    const { queries, recorder, advice } = storageOn(db);
    recorder.add(eventAt(400));
    spoilPage(db, root);
    queries.database.pragma('shrink_memory');
    if (work === 'reading') queries.one('SELECT count(*) FROM samples');
    for (const epoch of epochs(500, 10)) recorder.add(epoch);
    await until(() => /Rows saved/.test(advice.salvage));
    expect(existsSync(`${db}-pending`)).toBe(true);
    await recorder.finish();
    expect(recorder.problem).toBeNull();
    expect([countIn(db), countIn(db, 'events')]).toEqual([510 - lost, 2]);
  });

  it('is not what a file of another kind has', () => {
    const db = join(scratch(), 'capture.ubx');
    writeFileSync(db, simulate(10));
    expect(() => openStorage({ db })).toThrow(/not a database/);
    expect(existsSync(`${db}.damaged-1`)).toBe(false);
  });
});

describe('a disk that takes no writes', () => {
  it('does not stop a start or hide what is stored, and loses nothing once there is room', async () => {
    const db = await stored(100);
    // The limit on a file's size is a process's own, so this needs one.
    const station = spawn('prlimit', [
      '--fsize=0:',
      process.execPath,
      SISMON,
      'demo',
      '--db',
      db,
      '--listen',
      '127.0.0.1:0',
    ]);
    onTestFinished(() => station.kill('SIGKILL'));
    const closed = once(station, 'close');
    let log = '';
    station.stderr.on('data', (text) => (log += text));
    await until(() => /Nothing is being stored/.test(log) || station.exitCode !== null);
    const [url] = log.match(/http:\/\/[\d.:]+/) ?? expect.fail(log);
    const status = async () => (await fetch(`${url}/healthz`)).status;
    expect(await status()).toBe(503);
    const report = await (
      await fetch(`${url}/api/report?day=${formatGpsAsUtc(START + 50).slice(0, 10)}`)
    ).json();
    expect(report.services['gps-l1'].samples).toBeGreaterThan(50);
    execFileSync('prlimit', ['--pid', String(station.pid), '--fsize=unlimited:']);
    await until(async () => (await status()) === 200);
    station.kill();
    expect((await closed)[0]).toBe(0);
    expect(countIn(db, `samples WHERE second < ${START + 100} AND second >= ${START}`)).toBe(100);
    expect(countIn(db)).toBeGreaterThan(100);
  }, 120_000);

  it('gives up the oldest archive file for the database, but never the last', () => {
    const db = join(scratch(), 'station.db');
    mkdirSync(`${db}-raw`);
    for (const name of ['0000002-undated.raw.gz', '0000001-undated.raw.gz', 'notes'])
      writeFileSync(join(`${db}-raw`, name), '');
    expect([1, 2].map(() => deleteFirstOnDiskOf(db, `${db}-raw`))).toEqual([true, false]);
    expect(readdirSync(`${db}-raw`)).toEqual(['0000002-undated.raw.gz', 'notes']);
  });

  it.each([
    ['the default memory', undefined, (kept) => kept === 10_800],
    ['little memory', 100_000, (kept) => kept > 100 && kept < 1_000],
  ])(
    'for 3 h loses no event, with %s',
    async (_, mostBytes, isRight) => {
      const queries = recorded();
      const recorder = new LiveRecorder(new Recorder(queries), () => {}, undefined, {
        backlog: new Backlog(mostBytes),
        prepare() {
          if (isFull) throw new Error('the disk is full');
        },
      });
      let isFull = true;
      for (let offsetS = 0; offsetS < 10_800; offsetS++) {
        if (offsetS % 100 === 0) recorder.add(eventAt(offsetS));
        recorder.add(epochAt(offsetS));
      }
      expect(recorder.problem).toMatch(/Nothing is being stored: the disk is full/);
      isFull = false;
      await recorder.finish();
      expect(recorder.problem).toBeNull();
      expect(queries.one('SELECT count(*) AS count FROM events').count).toBe(108);
      const { count, last } = queries.one('SELECT count(*) AS count, max(second) AS last FROM samples');
      expect(count).toSatisfy(isRight);
      expect(last).toBe(START + 10_799);
    },
    60_000,
  );
});

it('commits a steady receiver 30 epochs at a time, and a kill loses none of those that wait', async () => {
  const db = join(scratch(), 'station.db');
  const { recorder, queries } = storageOn(db);
  vi.useFakeTimers({ toFake: ['performance', 'setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const beat = (items) => {
    for (const epoch of items) {
      vi.advanceTimersByTime(1_000);
      recorder.add(epoch);
    }
  };
  beat(epochs(0, 40));
  expect(countIn(db)).toBe(31);
  const killed = join(scratch(), 'killed');
  cpSync(dirname(db), killed, { recursive: true });
  // A power cut may leave anything after the last whole record.
  writeFileSync(join(killed, 'station.db-pending'), Buffer.alloc(100), { flag: 'a' });
  expect((await readReport({ db: join(killed, 'station.db') })).services['gps-l1'].samples).toBe(40);

  expect(queries.until(undefined).one('SELECT count(*) AS count FROM samples').count).toBe(40);
  beat(epochs(40, 3));
  recorder.add(eventAt(41));
  expect([countIn(db), countIn(db, 'events')]).toEqual([43, 1]);
  beat(epochs(43, 2));
  vi.advanceTimersByTime(2_000);
  expect(countIn(db)).toBe(45);
});

describe('a garbled pending file', () => {
  const records = epochs(100, 10).map((epoch) => recordOf(entryFor(epoch)));
  const whole = Buffer.concat(records);
  const { length } = records[0];
  const filled = (value, from, to) => Buffer.from(whole).fill(value, from, to);
  async function left(bytes) {
    const db = await stored(100);
    writeFileSync(`${db}-pending`, bytes);
    return db;
  }

  it.each([
    ['a false length', filled(0x7f, 0, 4), 9],
    ['zeros across two records', filled(0, length - 20, length + 20), 8],
    ['a cut', whole.subarray(0, -5), 9],
    ['nothing sound', filled(0xff), 0],
  ])('with %s costs only the damaged records, and the station warns', async (_, bytes, saved) => {
    const db = await left(bytes);
    expect(storageOn(db).advice.salvage).toMatch(/db-pending was damaged.* \d+ of its \d+ bytes/);
    expect(countIn(db)).toBe(100 + saved);
  });

  it('is a note of the report that finds it, as a sound one is not', async () => {
    const notesOf = async (bytes) => (await readReport({ db: await left(bytes) })).notes?.join() ?? '';
    expect(await notesOf(filled(0, 20, 30))).toMatch(/pending was damaged/);
    expect(await notesOf(whole)).not.toMatch(/pending/);
  });
});

describe('a backup', () => {
  it('ends though every step meets a write, and holds the moment at which it began', async () => {
    const db = await stored(100);
    const { recorder, queries } = storageOn(db);
    queries.database.exec('CREATE TABLE ballast AS SELECT zeroblob(15e6)');
    const out = join(scratch(), 'copy.db');
    const shares = [];
    await backUp(db, out, (share) => recorder.add(eventAt(100 + shares.push(share))));
    expect(shares.length).toBeGreaterThan(3);
    expect(shares).toEqual(shares.toSorted());
    expect(readdirSync(dirname(out))).toEqual(['copy.db']);
    expect([countIn(out), countIn(out, 'events'), countIn(db, 'events')]).toEqual([
      100,
      1,
      1 + shares.length,
    ]);
    await expect(backUp(db, out)).rejects.toThrow(/exists already/);
    expect(storageOn(out).advice).toEqual({});
  });

  it('of a damaged file is refused, and leaves nothing', async () => {
    const db = await stored(100);
    spoilPage(db, 3);
    const folder = scratch();
    await expect(backUp(db, join(folder, 'copy.db'))).rejects.toThrow(/is damaged/);
    expect(readdirSync(folder)).toEqual([]);
  });
});

it("keeps a station's settings from a replay, and refuses another station's data", async () => {
  const folder = scratch();
  const db = join(folder, 'station.db');
  const capture = (offsetS, options = {}) => {
    const path = join(folder, `${offsetS}.ubx`);
    writeFileSync(path, simulate(5, { warmStart: true, start: START + offsetS, ...options }));
    return path;
  };
  const services = ['gps-l1'];
  await replayFiles(capture(0), {
    db,
    services,
    site: String(SITE_M),
    station: 'roof',
    limits: { 'gps-l1': { horizontal95: 3 } },
  });
  const settings = () => [read(db, 'SELECT * FROM properties'), read(db, 'SELECT * FROM sites')];
  const before = settings();
  await replayFiles(capture(100), { db, services });
  const count = countIn(db);

  await expect(replayFiles(capture(200), { db, station: 'mast' })).rejects.toThrow(
    /holds station "roof", not "mast"/,
  );
  const siteM = SITE_M.map((value, axis) => (axis === 1 ? value + 5_000 : value));
  const elsewhere = capture(300, { siteM });
  for (const options of [{}, { site: String(siteM) }])
    await expect(replayFiles(elsewhere, { db, services, ...options })).rejects.toThrow(
      /A database holds one station/,
    );
  expect(settings()).toEqual(before);
  expect(countIn(db)).toBe(count);
  expect(countIn(db, "samples WHERE service = 'gps-l1'")).toBe(10);
});

it('replays an archive that a power cut left with an empty file and blocks of zeros', async () => {
  const folder = scratch();
  const fileOf = (turn, bytes) => {
    const path = join(folder, `000000${turn}-2024-02-04T03Z.raw.gz`);
    writeFileSync(path, bytes);
    return path;
  };
  const members = cut(simulate(100, { warmStart: true }), [8_000]).map((piece) => gzipSync(piece));
  const bytes = Buffer.concat(members);
  const between = Buffer.concat(members.slice(0, -4)).length;
  bytes.fill(0, bytes.length >> 1, (bytes.length >> 1) + 512).fill(0, between, between + 512);
  const files = [fileOf(1, bytes), fileOf(2, ''), fileOf(3, Buffer.alloc(4096))];
  const warnings = [];
  const options = { site: String(SITE_M), services: ['gps-l1'], onWarning: (text) => warnings.push(text) };
  const { services, to } = await replayFiles(files, options);
  const whole = await replayFiles(fileOf(4, Buffer.concat(members)), { ...options, onWarning() {} });
  expect(to).toBe(whole.to);
  // Each block touches at most two members, and each gap also cuts an epoch in two.
  expect(services['gps-l1'].samples).toBeGreaterThanOrEqual(100 - (3 * 100) / members.length - 2);
  expect(services['gps-l1'].samples).toBeLessThan(100);
  for (const cause of [/0000001.*bytes are damaged/, /0000002.*is empty/, /0000003.*is empty/])
    expect(warnings).toContainEqual(expect.stringMatching(cause));
  expect(readFileSync(files[0]).equals(bytes)).toBe(true);
});

it('stops reading history for clients that have left', async () => {
  const queries = recorded(epochs(0, 3_000));
  const routes = new Map(storeRoutes(queries));
  const leaving = new AbortController();
  const reads = Array.from({ length: 10 }, () =>
    routes.get('/api/history')(new URLSearchParams(), leaving.signal),
  );
  leaving.abort();
  for (const { reason } of await Promise.allSettled(reads)) expect(reason).toBe(leaving.signal.reason);
  expect((await routes.get('/api/events')(new URLSearchParams())).status).toBe(200);

  let left = null;
  const errors = [];
  const slow = (_, signal) => {
    left = signal;
    return new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
  };
  const server = await startServer({
    listen: { host: '127.0.0.1', port: 0 },
    access: {},
    feed: { messages: new Subject(), snapshot: () => ({}) },
    routes: new Map([route('/slow', { summary: 'Never answers.' }, slow)]),
    onError: (error) => errors.push(error),
  });
  onTestFinished(server.close);
  const client = new AbortController();
  const request = fetch(`http://${server.address}/slow`, client).catch(() => {});
  await until(() => left);
  expect(left.aborted).toBe(false);
  client.abort();
  await request;
  await until(() => left.aborted);
  expect(errors).toEqual([]);
});
