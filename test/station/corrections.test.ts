import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { ALL_TIME } from '../../src/figures/seconds.ts';
import { STORED_EVERY_S } from '../../src/figures/signal-in-space/epoch.ts';
import { utcDayOf } from '../../src/gnss/leap-seconds.ts';
import { SATELLITES } from '../../src/gnss/satellite.ts';
import { DAY_S } from '../../src/gnss/time.ts';
import { readReport, startStation } from '../../src/index.ts';
import { messageNumber, rtcm3Payload } from '../../src/protocols/rtcm3/frame.ts';
import { diagnose } from '../../src/station/doctor/doctor.ts';
import { Recorder } from '../../src/store/recorder.ts';
import { queryReport } from '../../src/store/report.ts';
import { Retention } from '../../src/store/retention.ts';
import { framesOf } from '../fuzz/link-mutations.ts';
import { SITE_M, START } from '../protocols/fixtures.ts';
import { mockCaster } from '../support/caster.ts';
import { until } from '../support/cli.ts';
import { secondsIn } from '../support/corrections.ts';
import { recorded } from '../support/monitor.ts';
import { replayed } from '../support/replay.ts';
import { scratch } from '../support/scratch.ts';

const faults = [{ kind: 'range-step', satellite: 'G01', at: 0, metres: 30 }];
const [capture, stream] = ['ubx', 'ssr'].map((format) => Buffer.concat(secondsIn(format, 60, { faults })));
const only = (isWanted) =>
  Buffer.concat(
    framesOf(stream).flatMap(({ bytes }) => (isWanted(messageNumber(rtcm3Payload(bytes))) ? [bytes] : [])),
  );
const [bare, ephemerides] = [only((number) => number === 1060), only((number) => number === 1019)];

function file(bytes) {
  const path = join(scratch(), 'input');
  writeFileSync(path, bytes);
  return path;
}

const FAULT = [{ satellite: 'G01', cause: 'satellite', kind: 'range-error' }];

it('has a doctor for a station without a receiver, who says when the date is missing', async () => {
  const usual = { listen: 0, keepMb: 1, archiveMb: 1, wait: 5, db: join(scratch(), 'station.db') };
  const said = async (options) =>
    (await diagnose({ ...usual, ...options })).findings
      .map(({ status, message }) => `${status}: ${message}`)
      .join();
  const corrections = file(Buffer.concat(secondsIn('ssr', 90)));
  expect(await said({ corrections, date: '2024-02-04' })).toMatch(/ok: There is no receiver.* 24 of GPS/);
  expect(await said({ corrections })).toMatch(/problem: The corrections do not say their date/);
  const caster = await mockCaster((socket) => socket.end('HTTP/1.1 401 Unauthorized\r\n\r\n'));
  expect(await said({ corrections: `ntrip://${caster.name}/HAS` })).toMatch(
    /problem: The correction source is down/,
  );
});

it('replays a stream beside a capture, by flag or among the files', async () => {
  const report = await replayed(file(capture), { site: SITE_M, corrections: file(stream) });
  expect(report.events).toMatchObject(FAULT);
  expect(report.signalInSpace.satellites.G01.sisre999).toBeCloseTo(30, 0);
  const { events, signalInSpace } = report;
  expect(await replayed([file(stream), file(capture)], { site: SITE_M })).toMatchObject({
    events,
    signalInSpace,
  });
});

it("takes a bare stream's data sets from the receiver, and from a second source", async () => {
  const countWith = async (files, options) =>
    Object.keys((await replayed(files, { site: SITE_M, ...options })).signalInSpace.satellites).length;
  expect(await countWith([file(capture), file(bare)])).toBeLessThan(14);
  expect(await countWith([file(capture), file(bare)], { navigation: file(ephemerides) })).toBe(24);
  expect(await countWith([file(bare), file(ephemerides)], { date: '2024-02-04' })).toBe(24);
  await expect(replayed(file(bare))).rejects.toThrow(/no ephemerides that date them/);
  await expect(replayed(file(capture), { corrections: file(capture) })).rejects.toThrow(
    /holds no orbit or clock/,
  );
});

it.each([-7, 1])('uses nothing of a stream that is %i days off, and says so', async (days) => {
  const warnings = [];
  const other = file(Buffer.concat(secondsIn('ssr', 60, { faults, start: START + days * DAY_S })));
  const report = await replayed([file(capture), other], {
    site: SITE_M,
    onWarning: (text) => warnings.push(text),
  });
  expect(report).toMatchObject({ signalInSpace: null, events: [] });
  for (const told of [warnings, report.notes])
    expect(told.join()).toMatch(/do not cover the time of the measurements/);
});

it('reads a watched folder in step with a live receiver, and its archive replays alike', async () => {
  const receiver = await mockCaster(() => {});
  receiver.server.on('connection', (socket) => socket.write(capture));
  const [db, folder] = ['live.db', 'streams'].map((name) => join(scratch(), name));
  mkdirSync(folder);
  appendFileSync(join(folder, 'today.rtcm3'), bare);
  const options = { db, listen: 0, site: SITE_M, source: `tcp://${receiver.name}`, date: '2024-02-04' };
  const station = await startStation({ ...options, corrections: folder, navigation: file(ephemerides) });
  onTestFinished(() => station.stop());
  await until(() => station.snapshot().corrections?.G.time === '2024-02-04T03:00:37Z');
  await station.stop();
  const { events, signalInSpace } = await readReport({ db });
  expect(events).toMatchObject(FAULT);
  expect(Object.keys(signalInSpace.satellites)).toHaveLength(24);
  expect(await replayed(`${db}-raw`, { site: SITE_M })).toMatchObject({ events, signalInSpace });
});

/** Every satellite in service, with errors several times the usual, which take the most room. */
function* epochsOver(from, seconds) {
  for (let time = from; time < from + seconds; time += 10) {
    for (const [system, count] of Object.entries({ G: 32, E: 30, R: 26, C: 50 })) {
      const errors = SATELLITES[system].slice(0, count).map((satellite, index) => {
        const [radialM, alongM, crossM, clockM, rangeM] = [1, 2, 3, 4, 5].map(
          (n) => 3 * Math.sin(time / 999 + n * index),
        );
        return { satellite, type: 'MEO', isExpired: false, radialM, alongM, crossM, clockM, rangeM };
      });
      yield {
        type: 'corrections',
        system,
        time,
        errors,
        omitted: {},
        isSampled: time % STORED_EVERY_S[system] === 0,
      };
    }
  }
}

it('stores a day in under 10 MB', () => {
  const bytesOf = ({ database }) =>
    database.pragma('page_count', { simple: true }) * database.pragma('page_size', { simple: true });
  expect(24 * (bytesOf(recorded([...epochsOver(START, 3_600)])) - bytesOf(recorded([])))).toBeLessThan(10e6);
});

it('keeps every figure of a day whose corrections are pruned', async () => {
  const queries = recorded();
  const recorder = new Recorder(queries);
  recorder.write([...epochsOver(START, 300), ...epochsOver(START + DAY_S, 300)]);
  const before = (await queryReport(queries, ALL_TIME)).signalInSpace;
  const prune = () => {
    const retention = new Retention(queries, { days: 200 / DAY_S, bytes: 1e9 });
    for (let step = 0; step < 100; step++) retention.step();
    return queries.one('SELECT count(*) AS rows FROM corrections WHERE second < ?', utcDayOf(START).end).rows;
  };
  expect(prune()).toBe(80);
  await recorder.summarise();
  expect(prune()).toBe(0);
  recorder.write([...epochsOver(START + 600, 60)]);
  expect((await queryReport(queries, ALL_TIME)).signalInSpace).toEqual(before);
  expect(before.days).toHaveLength(2);
});
