// `sismon monitor` is killed five times on each database, while it is fed quickly across a UTC midnight.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import WebSocket from 'ws';
import { SITE } from './live.js';
import { SISMON, show, sismon } from './measure.js';

const START = '2025-01-15T23:58:00Z';
const MIDNIGHT_S = 120;
const AHEAD_S = 10;
const CLASSES = ['noCoverage', 'unavailable', 'unreliable', 'good'];

/** A capture, cut after each RXM-RAWX. */
export function captureIn(folder) {
  const path = join(folder, 'kills.ubx');
  sismon('simulate', '--start', START, '--duration', '400', '--site', SITE, '--out', path);
  const bytes = readFileSync(path);
  const seconds = [];
  for (let at = 0, from = 0; at < bytes.length; ) {
    const isEpoch = bytes.readUInt16BE(at + 2) === 0x0215;
    at += 8 + bytes.readUInt16LE(at + 4);
    if (!isEpoch) continue;
    seconds.push(bytes.subarray(from, at));
    from = at;
  }
  return seconds;
}

/** One run, which is killed `delayMs` after `isDue`. It gives the epochs that its WebSocket told. */
async function runUntil(db, feed, isDue, delayMs) {
  let link;
  const server = createServer((socket) => (link = socket.on('error', () => {}))).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const flags = ['--source', `tcp://127.0.0.1:${server.address().port}`, '--listen', '127.0.0.1:0'];
  const child = spawn(process.execPath, [SISMON, 'monitor', ...flags, '--db', db, '--site', SITE], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const closed = once(child, 'close');
  const epochs = [];
  const firstSent = feed.sent;
  let [log, socket, killAt] = ['', null, Infinity];
  child.stderr.on('data', (text) => (log += text));
  try {
    for (const limit = performance.now() + 60_000; performance.now() < killAt; await sleep(1)) {
      assert(child.exitCode === null && performance.now() < limit, `The monitor stopped: ${log}`);
      const address = log.match(/Listening on http:\/\/([\d.:]+)\D/)?.[1];
      if (address && !socket) {
        socket = new WebSocket(`ws://${address}/ws?types=epoch&satellites=false`).on('error', () => {});
        socket.on('message', (data) => epochs.push(JSON.parse(data)));
      }
      const allowed = Math.min(feed.seconds.length, firstSent + epochs.length + AHEAD_S);
      while (link && socket?.readyState === WebSocket.OPEN && feed.sent < allowed)
        link.write(feed.seconds[feed.sent++]);
      if (killAt === Infinity && isDue()) killAt = performance.now() + delayMs;
    }
  } finally {
    child.kill('SIGKILL');
    await closed;
    socket?.terminate();
    link?.destroy();
    server.close();
  }
  return epochs.filter(({ type }) => type === 'epoch');
}

const countsOf = (seconds) => CLASSES.map((name) => seconds[name]);
const dayOf = ({ utc }) => new Date(utc * 1000).toISOString().slice(0, 10);
const sumsOf = (rows) =>
  CLASSES.map((name) => rows.reduce((sum, row) => sum + (row.class === name ? row.duration_s : 0), 0));

function storedIn(path) {
  const database = new Sqlite(path);
  try {
    assert.equal(database.pragma('integrity_check', { simple: true }), 'ok');
    if (database.pragma('user_version', { simple: true }) === 0) return null;
    const all = (sql) => database.prepare(sql).all();
    return { rows: all('SELECT * FROM samples'), kept: all('SELECT day, stored_s FROM days') };
  } finally {
    database.close();
  }
}

function hasKeptDay(path) {
  const database = new Sqlite(path, { readonly: true });
  try {
    return database.prepare('SELECT 1 FROM days').get() !== undefined;
  } finally {
    database.close();
  }
}

/** Looks at a copy, so that the next monitor finds the files as the kill left them. */
function check(home, epochs, totals) {
  const copy = `${home}-copy`;
  rmSync(copy, { recursive: true, force: true });
  cpSync(home, copy, { recursive: true });
  const db = join(copy, 'live.db');
  if (!existsSync(db)) return totals.beforeFile++;
  const run = spawnSync(process.execPath, [SISMON, 'report', '--db', db, '--json'], { encoding: 'utf8' });
  const stored = storedIn(db);
  if (!stored) {
    assert.match(run.stderr, /is empty/);
    return totals.inCreation++;
  }
  assert.equal(run.status, 0, run.stderr);
  const { rows, kept } = stored;
  const { days, services } = JSON.parse(run.stdout);
  for (const name of new Set(rows.map(({ service }) => service))) {
    const own = rows.filter(({ service }) => service === name);
    assert.deepEqual(countsOf(services[name].seconds), sumsOf(own), `the report of ${name}`);
    assert.equal(services[name].samples, own.filter(({ measured }) => measured).length);
    // A day that has a kept summary is reported from that.
    for (const { day, services } of days) {
      const ofDay = own.filter((row) => dayOf(row) === day);
      if (ofDay.length > 0) assert.deepEqual(countsOf(services[name].seconds), sumsOf(ofDay), day);
    }
    for (const { time, services } of epochs) {
      const utc = Math.round(Date.parse(time) / 1000);
      if (!services[name] || !own.some((row) => row.utc === utc)) continue;
      const soFar = own.filter((row) => row.utc <= utc && dayOf(row) === dayOf({ utc }));
      assert.deepEqual(countsOf(services[name].today.seconds), sumsOf(soFar), `${name} live at ${time}`);
      totals.counters++;
    }
  }
  for (const { day, stored_s } of kept) {
    assert.equal(stored_s, new Set(rows.filter((row) => dayOf(row) === day).map(({ utc }) => utc)).size);
    totals.summaries++;
  }
}

export const noTotals = () => ({ beforeFile: 0, inCreation: 0, counters: 0, summaries: 0 });

/** Throws at the first disagreement. */
export async function killFiveTimes(folder, seconds, seed, totals) {
  let state = Math.imul(seed, 0x9e3779b1);
  const random = (below) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return (state / 2 ** 32) * below;
  };
  const home = join(folder, `kills-${seed}`);
  mkdirSync(home);
  const db = join(home, 'live.db');
  const feed = { seconds, sent: 0 };
  const fedTo = (second) => [() => feed.sent >= second, random(10)];
  const moments = [
    [() => existsSync(db), random(20)],
    fedTo(40 + random(50)),
    fedTo(MIDNIGHT_S + AHEAD_S - 5 + random(15)),
    [() => true, random(1_000)],
  ];
  for (const moment of moments) check(home, await runUntil(db, feed, ...moment), totals);
  // The last run goes on until the day before midnight is summed up.
  const [isFed, delayMs] = fedTo(Math.min(seconds.length, feed.sent + 60 + random(40)));
  check(home, await runUntil(db, feed, () => isFed() && hasKeptDay(db), delayMs), totals);
}

export default async function kills(folder) {
  const seconds = captureIn(folder);
  const totals = noTotals();
  const lane = async (first) => {
    for (let seed = first; seed <= 20; seed += 2) await killFiveTimes(folder, seconds, seed, totals);
  };
  await Promise.all([lane(1), lane(2)]);
  show('kills that left a sound database', '100 of 100', 'all', true);
  show('of them, before it had its tables', String(totals.beforeFile + totals.inCreation));
  show('held against the rows', `${totals.counters} live counters, ${totals.summaries} kept days`);
}
