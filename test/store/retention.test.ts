import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { expect, it, onTestFinished } from 'vitest';
import { ALL_TIME } from '../../src/figures/seconds.ts';
import { utcDayOf } from '../../src/gnss/leap-seconds.ts';
import { DAY_S } from '../../src/gnss/time.ts';
import { LONGEST_LOG_BYTES, openForWriting } from '../../src/store/database.ts';
import { LiveRecorder } from '../../src/store/live-recorder.ts';
import { Queries } from '../../src/store/queries.ts';
import { Recorder } from '../../src/store/recorder.ts';
import { queryReport } from '../../src/store/report.ts';
import { Retention } from '../../src/store/retention.ts';
import { START } from '../protocols/fixtures.ts';
import { assessed, eventsOver, reportOf } from '../support/monitor.ts';
import { scratch } from '../support/scratch.ts';

const MIDNIGHT = utcDayOf(START).start;
const run = assessed(eventsOver(40));
const [epochs, [dataSet]] = [run.of('epoch'), run.of('data-set')];

/** A day at 30 s, made of the virtual receiver's epochs. Day n starts with n unavailable ones. */
function dayOf(day, count = 2880) {
  const start = MIDNIGHT + day * DAY_S;
  const items = Array.from({ length: count }, (_, index) => {
    const epoch = epochs[index % epochs.length];
    const services = epoch.services.map((one) => (index < day % 50 ? { ...one, class: 'unavailable' } : one));
    return { ...epoch, second: start + 30 * index, durationS: 30, services, receiver: [] };
  });
  const jump = {
    type: 'jump',
    time: start,
    satellite: 'G01',
    message: 'lnav',
    healthy: true,
    orbitM: 1,
    clockM: 1,
  };
  return [{ ...dataSet, time: start, ephemeris: { ...dataSet.ephemeris, toe: start } }, jump, ...items];
}

function station(allowance, path = join(scratch(), 'station.db')) {
  const { database, close } = openForWriting(path);
  onTestFinished(close);
  database.pragma('synchronous = OFF');
  const queries = new Queries(database);
  const retention = new Retention(queries, { days: 1000, bytes: 1e12, ...allowance });
  const recorder = new LiveRecorder(new Recorder(queries), () => {}, retention);
  let mostBytes = 0;
  async function add(items) {
    for (const [index, item] of items.entries()) {
      recorder.add(item);
      if (index % 4 === 0) await setImmediate();
    }
    await recorder.finish();
    mostBytes = Math.max(mostBytes, statSync(path).size);
  }
  async function live(...days) {
    for (const day of days) await add(dayOf(day));
  }
  const daysIn = (table = 'samples', key = 'second') =>
    database
      .prepare(`SELECT DISTINCT floor((${key} - ${MIDNIGHT}.0) / ${DAY_S}) FROM ${table} ORDER BY 1`)
      .pluck()
      .all();
  return { path, close, database, queries, recorder, add, live, daysIn, mostBytes: () => mostBytes };
}

it('holds a size cap for 30 days, and keeps every summary and the 30-day average', async () => {
  const days = Array.from({ length: 30 }, (_, day) => day);
  const { live, queries, daysIn, mostBytes } = station({ bytes: 3e6 });
  await live(...days);
  expect(mostBytes()).toBeLessThanOrEqual(3e6);
  expect(daysIn().length).toBeLessThan(6);
  expect(daysIn().at(-1)).toBe(29);

  const report = await queryReport(queries, ALL_TIME);
  const whole = await reportOf(days.flatMap((day) => dayOf(day)));
  expect(report.days).toHaveLength(30);
  expect(report.days).toEqual(whole.days);
  expect(report.services).toEqual(whole.services);
  const average = report.days[29].verdicts.find(({ requirement }) => /30/.test(requirement));
  expect(average.value).toBeCloseTo(1 - 14.5 / 2880, 6);
}, 120_000);

it('prunes samples, data sets and jumps by age, and a jump of years deletes nothing', async () => {
  const { live, add, daysIn } = station({ days: 2 });
  await live(0, 1, 2, 3);
  const held = () => [daysIn(), daysIn('jumps'), daysIn('data_sets', 'toe')];
  expect(held()).toEqual(new Array(3).fill([1, 2, 3]));
  await add(dayOf(4, 100));
  for (const day of [4000, -4000, 0, 5000]) await add(dayOf(day, 100));
  expect(daysIn()).toEqual([-4000, 2, 3, 4, 4000, 5000]);
  await live(5, 6, 7);
  expect(held()).toEqual(new Array(3).fill([5, 6, 7]));
}, 60_000);

it('keeps a pruned day as it was summed up, and reports it only whole', async () => {
  const { live, add, queries, recorder, daysIn } = station({ days: 1 });
  await live(0, 1, 2);
  const first = { start: MIDNIGHT, end: MIDNIGHT + DAY_S };
  const { services } = await reportOf(dayOf(0));
  await add(dayOf(0, 100));
  expect(recorder.problem).toMatch(/pruned and final/);
  expect(daysIn()).not.toContain(0);
  expect((await queryReport(queries, first)).services).toEqual(services);

  const part = await queryReport(queries, { start: MIDNIGHT + 3600, end: MIDNIGHT + 7200 });
  expect(part.services).toEqual(services);
  expect(part.notes.join()).toMatch(/wider than was asked/);
  await add(dayOf(3, 10));
  expect(recorder.problem).toBeNull();
  const today = await queryReport(queries, { start: MIDNIGHT + 3 * DAY_S, end: ALL_TIME.end });
  expect(today.services['gps-l1'].seconds).toMatchObject({ unavailable: 90, good: 210 });
}, 60_000);

it('gives space back when the cap is lowered', async () => {
  const before = station({});
  await before.live(0, 1, 2, 3);
  before.close();
  expect(statSync(before.path).size).toBeGreaterThan(2e6);
  const after = station({ bytes: 1e6 }, before.path);
  // The last day can go only once it is summed up, an hour at a time between epochs.
  await after.add(dayOf(4, 1_000));
  after.close();
  expect(statSync(before.path).size).toBeLessThanOrEqual(1e6);
}, 60_000);

it('stops the log from growing under a reader that never ends, and resumes after it', async () => {
  const { path, database, add, recorder, queries } = station({});
  const items = dayOf(0, 40);
  await add(items.slice(0, 10));
  const reader = new Sqlite(path, { readonly: true });
  reader.exec('BEGIN; SELECT count(*) FROM samples');
  database.exec(`CREATE TABLE ballast AS SELECT zeroblob(${LONGEST_LOG_BYTES})`);
  const { size } = statSync(`${path}-wal`);
  await add(items.slice(10, 20));
  expect(recorder.problem).toMatch(/read of the database open/);
  expect(statSync(`${path}-wal`).size).toBe(size);
  reader.close();
  await add(items.slice(20));
  expect(recorder.problem).toBeNull();
  expect(statSync(`${path}-wal`).size).toBeLessThan(1e6);
  expect(queries.one('SELECT count(*) AS rows FROM samples WHERE service = ?', 'gps-l1').rows).toBe(40);
}, 60_000);
