import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { BY_HOUR, BY_MINUTE, gridOf } from '../../src/figures/history.ts';
import { EMPTY_SAMPLE } from '../../src/figures/sample.ts';
import { DEGREE } from '../../src/gnss/constants.ts';
import { formatGpsAsUtc, KNOWN_LEAP_SECONDS, toGps, toUtc } from '../../src/gnss/leap-seconds.ts';
import { replayFiles } from '../../src/index.ts';
import { history } from '../../src/server/routes/history.ts';
import { openForReading, openForWriting, openScratch } from '../../src/store/database.ts';
import { readHistories } from '../../src/store/history.ts';
import { LiveRecorder } from '../../src/store/live-recorder.ts';
import { MIGRATIONS } from '../../src/store/migrations.ts';
import { Queries } from '../../src/store/queries.ts';
import { Recorder } from '../../src/store/recorder.ts';
import { queryReport } from '../../src/store/report.ts';
import { Retention } from '../../src/store/retention.ts';
import { salvage } from '../../src/store/salvage/salvage.ts';
import { FIRST_COLUMNS, rowOf, sampleOf } from '../../src/store/sample-row.ts';
import { assessed, eventsOver } from '../support/monitor.ts';
import { describeWith, shared } from '../support/needs.ts';
import { scratch } from '../support/scratch.ts';

const [HOUR, DAY] = [3_600, 86_400];
const at = (text) => toGps(Date.parse(text) / 1000);
const START = at('2024-03-01T00:00Z');
const count = (queries, table) => queries.one(`SELECT count(*) AS count FROM ${table}`).count;

function opened({ database, close } = openScratch()) {
  onTestFinished(close);
  return new Queries(database);
}

/** An epoch of one satellite, whose errors differ from second to second. */
function epoch(second, { durationS = 30, errorM = Math.sin(second), local = false } = {}) {
  const range = { satellite: 'G05', status: 'healthy', azimuthRad: 1, elevationRad: 1, glitch: false };
  const rest = { rateMPerS: null, accelerationMPerS2: null, smoothedErrorM: null, floorM: null };
  const sample = {
    ...EMPTY_SAMPLE,
    ...{ service: 'gps-l1', second, durationS, measured: true, class: 'good', clockM: 0, local },
    bestFour: { eastM: errorM, northM: Math.cos(second), upM: 1, pdop: 2, satellites: [] },
    ranges: [{ ...range, ...rest, cn0DbHz: 40 + (second % 7), residualM: errorM, errorM }],
  };
  return { type: 'rows', second, durationS, site: null, rows: [rowOf(sample, toUtc(second), durationS)] };
}

const epochs = (start, lengthS) => Array.from({ length: lengthS / 30 }, (_, n) => epoch(start + 30 * n));

async function summed(items, queries = opened()) {
  const recorder = new Recorder(queries);
  recorder.write(items);
  await recorder.summarise();
  return { queries, recorder };
}

async function answers(queries, span) {
  const grids = [BY_MINUTE, BY_HOUR].map((grain) => gridOf(span, 100, grain, KNOWN_LEAP_SECONDS));
  const histories = await Promise.all(grids.map((grid) => readHistories(queries, grid)));
  const { services } = await queryReport(queries, span);
  return { histories, services };
}

/** What the summaries give is what the samples alone do. */
async function expectAgreement(queries, span) {
  const quick = await answers(queries, span);
  queries.database.exec(
    'BEGIN; DELETE FROM minutes; DELETE FROM hours; DELETE FROM tallies; DELETE FROM days',
  );
  const slow = await answers(queries, span).finally(() => queries.database.exec('ROLLBACK'));
  expect(quick).toEqual(slow);
}

const asked = (queries, start, end) =>
  history(queries, new URLSearchParams({ from: formatGpsAsUtc(start), to: formatGpsAsUtc(end) }));

describe('summaries', () => {
  const span = { start: START + 100, end: START + 4 * HOUR - 100 };

  it('are outdated by late data, and by nothing else', async () => {
    const late = START + HOUR + 3_000;
    const items = epochs(START, 4 * HOUR).filter(({ second }) => second !== late);
    const { queries, recorder } = await summed(items);
    recorder.write(items);
    expect(count(queries, 'tallies')).toBe(4);
    // The false date in the same commit must not take the hours between with it.
    recorder.write([epoch(late, { errorM: 77 }), epoch(START + 7_168 * DAY)]);
    expect(queries.arrays('SELECT second FROM tallies').flat()).toEqual([START, START + 3 * HOUR]);
    await expectAgreement(queries, span);
    await recorder.summarise();
    expect(count(queries, 'tallies')).toBe(5);
    await expectAgreement(queries, span);
    expect((await asked(queries, span.start, span.end)).satellites.G05.max).toContain(77);
  });

  it('are not kept of an hour that is written to while it is read', async () => {
    const queries = opened();
    const recorder = new Recorder(queries);
    recorder.write(epochs(START + 30, HOUR - 30));
    const summing = recorder.summariser.catchUp(() => null);
    recorder.write([epoch(START, { errorM: 77 })]);
    await summing;
    expect(count(queries, 'hours')).toBe(0);
    await recorder.summariser.catchUp(() => null);
    expect(count(queries, 'hours')).toBe(1);
  });

  it('cover the hour in progress up to its last five minutes', async () => {
    const queries = opened();
    const recorder = new Recorder(queries);
    for (const minutes of [23, 48, 73]) {
      recorder.write(epochs(START, minutes * 60));
      await recorder.summariser.catchUp(() => START + minutes * 60);
      expect(count(queries, 'minutes')).toBe(minutes - 3);
      await expectAgreement(queries, span);
    }
  });

  it('keep to UTC across a leap second', async () => {
    const start = at('2016-12-31T22:00Z');
    const { queries } = await summed(epochs(start, 4 * HOUR));
    await expectAgreement(queries, { start, end: start + 4 * HOUR });
    const { time, step, seconds } = await asked(queries, start + 7, start + 4 * HOUR);
    expect(time).toEqual(time.map((_, index) => toUtc(start) + index * step));
    expect(seconds.good[119]).toBe(61);
  });

  it('give way to the samples where they are damaged', async () => {
    const { queries } = await summed(epochs(START, 4 * HOUR));
    for (const [table, column] of [
      ['minutes', 'plot'],
      ['hours', 'plot'],
      ['tallies', 'summary'],
    ])
      queries.run(
        `UPDATE ${table} SET ${column} = zeroblob(length(${column})) WHERE second = ?`,
        START + HOUR,
      );
    await expectAgreement(queries, span);
  });

  it('draw a pruned day by the hour, also after a salvage', async () => {
    const path = join(scratch(), 'station.db');
    const items = [0, 1].flatMap((day) => epochs(START + day * DAY, 4 * HOUR));
    const { queries } = await summed(
      items.with(130, epoch(START + 3_900, { errorM: 77 })),
      opened(openForWriting(path)),
    );
    const retention = new Retention(queries, { days: 0.1, bytes: Infinity });
    for (let step = 0; step < 20; step++) retention.step();
    expect(['samples', 'minutes', 'tallies', 'hours'].map((table) => count(queries, table))).toEqual([
      480, 240, 4, 8,
    ]);
    const pruned = await asked(queries, START + 3_800, START + 4_000);
    expect(pruned).toMatchObject({ from: '2024-03-01T01:00:00Z', step: HOUR, eastMax: [77] });

    // As if their page were lost.
    queries.run('DELETE FROM samples WHERE second BETWEEN ? AND ?', START + DAY + 600, START + DAY + 900);
    queries.database.pragma('wal_checkpoint(TRUNCATE)');
    const saved = opened();
    Array.from(salvage(path, saved));
    expect(await asked(saved, START + 3_800, START + 4_000)).toEqual(pruned);
    await new Recorder(saved).summarise();
    expect(count(saved, 'hours')).toBe(8);
    await expectAgreement(saved, { start: START + DAY + 100, end: START + 2 * DAY });
  });

  it('come to a database of format 1 once a monitor has it, which answers the same before', async () => {
    const path = join(scratch(), 'old.db');
    const old = new Sqlite(path);
    old.exec(`${MIGRATIONS[0]}; PRAGMA application_id = 0x5349534d; PRAGMA user_version = 1`);
    const insert = old.prepare(`INSERT INTO samples VALUES (${FIRST_COLUMNS.replace(/\w+/g, '?')})`);
    old.transaction(() => epochs(START, 4 * HOUR).map(({ rows }) => insert.run(rows[0].slice(0, 23))))();
    old.close();
    const reader = openForReading(path);
    const before = await asked(new Queries(reader.database), span.start, span.end);
    reader.close();

    const queries = opened(openForWriting(path));
    const live = new LiveRecorder(new Recorder(queries), () => {});
    for (const item of assessed(eventsOver(3)).items) live.add(item);
    await vi.waitFor(() =>
      expect(count(queries, `tallies WHERE second BETWEEN ${START} AND ${span.end}`)).toBe(4),
    );
    await live.finish();
    expect(before.time).toHaveLength(238);
    expect(await asked(queries, span.start, span.end)).toEqual(before);
  });
});

describeWith(['shared', 'sqlite3', 'python3'], 'a real log with jamming and spoofing', () => {
  let [folder, path, report, file, queries] = [];
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'sismon-test-'));
    path = join(folder, 'norway.db');
    const options = { site: '69.275744,15.967951,29', db: path };
    report = await replayFiles([shared('data/captures/norway-jamming.ubx.gz')], options);
    file = openForWriting(path);
    queries = new Queries(file.database);
  }, 60_000);
  afterAll(() => {
    file?.close();
    rmSync(folder, { recursive: true, force: true });
  });

  function shell(sql) {
    const { stdout, stderr } = spawnSync('sqlite3', ['-json', path, sql], {
      encoding: 'utf8',
      maxBuffer: 2 ** 26,
    });
    expect(stderr).toBe('');
    return JSON.parse(stdout);
  }

  it('has summaries that agree with its samples', async () => {
    expect(count(queries, "minutes WHERE service = 'gps-l1'")).toBeGreaterThan(30);
    await expectAgreement(queries, { start: at('2024-09-12T00:00Z'), end: at('2024-09-13T00:00Z') });
  });

  it('has a history that keeps the spoofed seconds apart, and shows the fade', async () => {
    const { local, satellites, localSatellites, cn0 } = await history(queries, new URLSearchParams());
    const peak = (columns) => Math.max(...Object.values(columns).flatMap(({ max }) => max));
    expect(local.reduce((sum, seconds) => sum + seconds)).toBe(
      shell("SELECT local_s FROM daily_counters WHERE service = 'gps-l1'")[0].local_s,
    );
    expect(peak(satellites)).toBeLessThan(30);
    expect(peak(localSatellites)).toBeGreaterThan(400);
    const falls = Object.values(cn0)
      .map(({ mean }) => mean.filter(Boolean))
      .map((means) => means[0] - Math.min(...means));
    expect(Math.max(...falls)).toBeGreaterThan(15);
  });

  it("gives the shell each satellite's residuals as sismon reads them", () => {
    const near = (value, digits) => (value === null ? null : expect.closeTo(value, digits));
    const samples = queries
      .arrays('SELECT * FROM samples WHERE second % 40 = 0 ORDER BY second, service')
      .map(sampleOf);
    const expected = samples.flatMap(({ second, service, local, bestFour, clockM, ranges }) =>
      ranges.map((range) => ({
        ...{
          time: formatGpsAsUtc(second),
          second,
          service,
          satellite: range.satellite,
          status: range.status,
        },
        ...{
          local: +local,
          glitch: +range.glitch,
          best_four: +!!bestFour?.satellites.includes(range.satellite),
        },
        azimuth_deg: near(range.azimuthRad / DEGREE, 6),
        elevation_deg: near(range.elevationRad / DEGREE, 6),
        cn0_db_hz: range.cn0DbHz,
        // The view rounds to a millimetre.
        range_error_m: near(range.errorM, 2.99),
        smoothed_error_m: near(range.smoothedErrorM, 2.99),
        clock_m: near(clockM, 6),
        rate_m_per_s: near(range.rateMPerS, 6),
        acceleration_m_per_s2: near(range.accelerationMPerS2, 6),
        floor_m: near(range.floorM, 6),
      })),
    );
    expect(expected.length).toBeGreaterThan(500);
    expect(shell('SELECT * FROM satellite_residuals WHERE second % 40 = 0')).toEqual(expected);
  });

  it("gives the shell the report's counters, whether or not the day is summed up", () => {
    const expected = Object.entries(report.services).map(
      ([service, { seconds, excludingLocal, ...ratios }]) => ({
        ...{ service, day: report.days[0].day, no_coverage_s: seconds.noCoverage, missed_s: seconds.missed },
        ...{ unavailable_s: seconds.unavailable, unreliable_s: seconds.unreliable, good_s: seconds.good },
        ...{ coverage: ratios.coverage, availability: ratios.availability, reliability: ratios.reliability },
        availability_excluding_local: excludingLocal.availability,
        reliability_excluding_local: excludingLocal.reliability,
      }),
    );
    const sql = 'SELECT * FROM daily_counters ORDER BY service';
    expected.sort((a, b) => a.service.localeCompare(b.service));
    expect(shell(sql)).toMatchObject(expected);
    expect(shell(`BEGIN; DELETE FROM days; ${sql}; ROLLBACK`)).toEqual(shell(sql));
  });

  it("gives Python the report's events", () => {
    const program = `import json, sqlite3, sys
db = sqlite3.connect(sys.argv[1])
print(json.dumps(db.execute('SELECT start_time, end_time, kind, message FROM event_log').fetchall()))`;
    const rows = JSON.parse(spawnSync('python3', ['-c', program, path], { encoding: 'utf8' }).stdout);
    expect(rows.length).toBeGreaterThan(0);
    expect(rows.sort()).toEqual(
      report.events.map(({ time, end, kind, message }) => [time, end, kind, message]).sort(),
    );
  });
});
