import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { from, Subject } from 'rxjs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { continued } from '../../src/monitor/continued.ts';
import { Memory } from '../../src/monitor/memory.ts';
import { withSilence } from '../../src/sources/link/silence.ts';
import { readReport } from '../../src/station/read-report.ts';
import { startOnLink } from '../../src/station/station.ts';
import { openForWriting } from '../../src/store/database.ts';
import { Queries } from '../../src/store/queries.ts';
import { Recorder } from '../../src/store/recorder.ts';
import { SITE_M, START, simulate } from '../protocols/fixtures.ts';
import { until } from '../support/cli.ts';
import { assessed, eventsOver, GPS_STATION } from '../support/monitor.ts';
import { scratch } from '../support/scratch.ts';
import { mockWebhook } from '../support/webhook.ts';

const warm = (seconds, at = 0, options = {}) =>
  simulate(seconds, { warmStart: true, start: START + at, ...options });
const cold = (seconds, at, options = {}) => simulate(seconds, { start: START + at, ...options });

/** A station in this process, which has taken these bytes. */
async function running(db, bytes, settings = {}) {
  const [link, warnings] = [new Subject(), []];
  const log = { info() {}, warn: (line) => warnings.push(line), error: (line) => warnings.push(line) };
  const listen = { host: '127.0.0.1', port: 0 };
  const station = await startOnLink(
    link,
    { site: SITE_M, services: ['gps-l1'], listen, db, ...settings },
    log,
  );
  onTestFinished(() => station.stop());
  await until(() => link.observed);
  link.next({ type: 'bytes', bytes });
  const get = (route) => fetch(`http://${station.address}${route}`);
  return { ...station, link, warnings, get, json: async (route) => (await get(route)).json() };
}

const ionosphereOf = (station) => station.snapshot().epoch.services['gps-l1'].ionosphere;

describe('what a station has learnt', () => {
  it('survives a kill, and costs only itself when damaged or from another version', async () => {
    const [db, copy] = ['a.db', 'b.db'].map((name) => join(scratch(), name));
    await running(db, warm(35));
    // The first station has not stopped, so this is the file that a kill leaves.
    await until(() => existsSync(`${db}-state`));
    const saved = readFileSync(`${db}-state`);
    const other = gzipSync(JSON.stringify({ ...JSON.parse(gunzipSync(saved)), format: 0 }));
    const outcomes = [];
    for (const [index, state] of [saved, Buffer.from(saved).fill(0, 100, 200), other].entries()) {
      writeFileSync(`${copy}-state`, state);
      const station = await running(copy, cold(3, 45 + 3 * index));
      outcomes.push([ionosphereOf(station), station.warnings.some((line) => /learnt anew/.test(line))]);
      await station.stop();
    }
    expect(outcomes).toEqual([
      ['klobuchar', false],
      ['none', true],
      ['none', true],
    ]);
  });

  const first = new Memory();
  assessed(eventsOver(40), { ...GPS_STATION, memory: first });
  const saved = JSON.parse(JSON.stringify(first.save(START + 39)));

  function resumed(at, isSameSite = true, parts = saved.parts) {
    const memory = new Memory({ ...saved, parts }, isSameSite);
    const run = assessed(eventsOver(2, { start: START + at, warmStart: false }), { ...GPS_STATION, memory });
    return { service: run.service()[0], parts: memory.save(START + at).parts };
  }

  it('is the almanac, the sky and the noise too, but no data set', () => {
    const { service, parts } = resumed(50);
    expect(service).toMatchObject({ ionosphere: 'klobuchar', class: 'missed', ranges: [] });
    expect(service.usable).toBeGreaterThanOrEqual(24);
    expect(saved.parts['open-sky'].length).toBeGreaterThan(4);
    expect(parts.position).toMatchObject({ since: START, ecefM: saved.parts.position.ecefM });
    for (const name of ['open-sky', 'noise', 'measured']) expect(parts[name]).toEqual(saved.parts[name]);
  });

  it('goes by its age, its place and its own soundness', () => {
    expect(resumed(90_000).service).toMatchObject({ ionosphere: 'none', usable: resumed(50).service.usable });
    for (const { service, parts } of [
      resumed(50, false),
      resumed(50, true, { ...saved.parts, 'open-sky': 7 }),
    ])
      expect([service.ionosphere, parts['open-sky']]).toEqual(['klobuchar', []]);
  });
});

describe('an open event', () => {
  const { satellite } = assessed(eventsOver(2))
    .service()[0]
    .ranges.toSorted((a, b) => b.elevationRad - a.elevationRad)[0];

  it('goes on over a 10 s restart, with one post at each end', async () => {
    const [db, hook] = [join(scratch(), 'a.db'), await mockWebhook()];
    const step = (at, length) => ({
      faults: [{ kind: 'range-step', satellite, metres: 300, at, for: length }],
    });
    const first = await running(db, warm(30, 0, step(15, 99)), { webhooks: [hook.url] });
    await until(() => hook.taken.length > 0);
    await first.stop();
    const second = await running(db, cold(140, 40, step(0, 60)), { webhooks: [hook.url] });
    await until(() => hook.taken.at(-1).state === 'closed');
    await second.stop();
    const posts = [...new Map(hook.taken.map((post) => [post.delivery, post])).values()];
    expect(posts).toMatchObject([{ state: 'opened' }, { state: 'closed', id: posts[0].id }]);
    const { events } = await readReport({ db });
    expect(events).toMatchObject([{ kind: 'range-error', satellite, cause: 'satellite' }]);
    expect(Date.parse(events[0].end) - Date.parse(events[0].time)).toBe(85_000);
  });

  function eventsAfter(open, items) {
    const events = [];
    from(items)
      .pipe(continued({ end: START, open }))
      .subscribe(({ type, kind, start, end }) => type === 'event' && events.push([kind, start, end]));
    return events;
  }
  const epochs = (count, at) =>
    Array.from({ length: count }, (_, index) => ({
      type: 'epoch',
      second: START + at + 30 * index,
      durationS: 30,
    }));

  it('ends with the stored data if its fault is not found again, or the break was long', () => {
    const open = [{ type: 'event', kind: 'range-error', satellite, start: START - 9, end: null }];
    const ends = (items) => eventsAfter(open, items).map(([, , end]) => end);
    expect([epochs(20, 10), epochs(21, 10), epochs(1, 1_000)].map(ends)).toEqual([
      [null],
      [null, START],
      [null, START],
    ]);
  });

  it('is link-down from the end of the stored data, where the receiver is dead from the start', () => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    const silences = [];
    new Subject().pipe(withSilence()).subscribe((event) => silences.push(event));
    vi.advanceTimersByTime(60_000);
    expect(eventsAfter([], [...silences, ...epochs(2, 5_000)])).toEqual([
      ['link-down', START, null],
      ['link-down', START, START + 5_000],
    ]);
  });
});

describe('now is the last epoch to arrive', () => {
  const shifts = [10 * 31_536_000, 6 * 3_600, -1_024 * 604_800];

  async function expectPresent(station, db, good, missed) {
    const counts = { good, missed, noCoverage: 0, unavailable: 0, unreliable: 0 };
    expect(station.counters()['gps-l1'].seconds).toEqual(counts);
    const report = await station.json('/api/report');
    expect(report.services['gps-l1'].seconds).toEqual(counts);
    expect((await station.json('/api/history')).to).toBe(report.to);
    await station.stop();
    expect((await readReport({ db })).services['gps-l1'].seconds).toEqual(counts);
  }

  it.each(shifts)('in a database that holds a row %i s off', async (shiftS) => {
    const db = join(scratch(), 'a.db');
    const epochs = assessed(eventsOver(5)).of('epoch');
    const stray = { ...epochs[4], second: START + shiftS, receiver: [] };
    const opened = openForWriting(db);
    const recorder = new Recorder(new Queries(opened.database));
    recorder.write([...epochs, stray]);
    await recorder.summarise();
    opened.close();
    await expectPresent(await running(db, warm(10, 10)), db, 15, 5);
    expect((await readReport({ db })).notes.join()).toMatch(/left out as wrongly dated/);
    const day = new Date(Date.UTC(1980, 0, 6) + 1_000 * stray.second).toISOString().slice(0, 10);
    if (Math.abs(shiftS) > 86_400) expect((await readReport({ db, day })).services['gps-l1'].samples).toBe(1);
  });

  it('after a spell 6 h ahead that was believed', async () => {
    const db = join(scratch(), 'a.db');
    const station = await running(db, Buffer.concat([warm(5), warm(5, 6 * 3_600), warm(10, 10)]));
    await expectPresent(station, db, 15, 5);
  });
});

it('answers 503 while epochs come and nothing is assessed', async () => {
  const station = await running(join(scratch(), 'a.db'), warm(125), {
    site: SITE_M.map((one) => one + 1_000),
  });
  const answer = await station.get('/healthz');
  expect([answer.status, (await answer.json()).reason]).toEqual([
    503,
    expect.stringMatching(/Nothing is being assessed/),
  ]);
});

it('blames no satellite just after interference that an earlier run saw', async () => {
  const [db, run] = [join(scratch(), 'a.db'), assessed(eventsOver(5))];
  const { satellite } = run.service()[0].ranges.toSorted((a, b) => b.elevationRad - a.elevationRad)[0];
  const opened = openForWriting(db);
  const event = { type: 'event', kind: 'interference', service: null, satellite: null, cause: 'local' };
  new Recorder(new Queries(opened.database)).write([
    ...run.of('epoch'),
    { ...event, message: 'Jamming.', start: START, end: START + 2 },
  ]);
  opened.close();
  const faults = [{ kind: 'range-step', satellite, metres: 300, at: 15, for: 99 }];
  const station = await running(db, warm(30, 10, { faults }));
  await station.stop();
  expect((await readReport({ db })).events.map(({ cause }) => cause)).not.toContain('satellite');
});

it('goes on in a new database when its own is deleted, and says so', async () => {
  const db = join(scratch(), 'a.db');
  const station = await running(db, warm(5));
  rmSync(db);
  station.link.next({ type: 'bytes', bytes: warm(5, 5) });
  expect(station.snapshot().advice.salvage).toMatch(/was deleted/);
  await station.stop();
  expect((await readReport({ db })).services['gps-l1'].samples).toBeGreaterThanOrEqual(5);
});
