import { expect, it, onTestFinished } from 'vitest';
import { MOST_SCATTER_POINTS } from '../../src/figures/history.ts';
import { EMPTY_SAMPLE } from '../../src/figures/sample.ts';
import { ALL_TIME } from '../../src/figures/seconds.ts';
import { KNOWN_LEAP_SECONDS, utcDayOf } from '../../src/gnss/leap-seconds.ts';
import { gpsTime } from '../../src/gnss/time.ts';
import { toHtml } from '../../src/render/kit/html.ts';
import { reportDocument } from '../../src/render/report/document.ts';
import { openScratch } from '../../src/store/database.ts';
import { readHistory, readPlotted } from '../../src/store/history.ts';
import { Queries } from '../../src/store/queries.ts';
import { queryReport } from '../../src/store/report.ts';
import { SampleWriter } from '../../src/store/samples.ts';

const { start: START } = utcDayOf(gpsTime(2300, 10_800));

function sample(offsetS, { eastM = 0, errorM = 0, ...rest } = {}) {
  const range = {
    satellite: 'G05',
    status: 'healthy',
    azimuthRad: 1,
    elevationRad: 1,
    cn0DbHz: 45,
    glitch: false,
  };
  return {
    ...EMPTY_SAMPLE,
    ...{ service: 'gps-l1', second: START + offsetS, durationS: 1, measured: true, class: 'good', clockM: 0 },
    bestFour: { eastM, northM: 4, upM: -1, pdop: 2, satellites: [] },
    ranges: [{ ...range, residualM: errorM, errorM, rateMPerS: null, accelerationMPerS2: null }],
    ...rest,
  };
}

function stored(samples) {
  const { database, close } = openScratch();
  onTestFinished(close);
  const queries = new Queries(database);
  const writer = new SampleWriter(queries);
  for (const one of samples) writer.add(one, KNOWN_LEAP_SECONDS);
  return queries;
}

it('keeps one-second peaks, and lays no local error to a satellite', async () => {
  const odd = {
    777: { eastM: -3, errorM: 200 },
    1500: { eastM: 900, errorM: 900, class: 'unreliable', local: true },
  };
  const queries = stored(Array.from({ length: 5000 }, (_, at) => sample(at, odd[at])));
  const { buckets, scatter } = await readHistory(queries, 'gps-l1', { start: START, end: START + 6000 }, 6);
  expect(buckets).toMatchObject([
    { eastM: [-3, 0], upM: [-1, -1], horizontalMaxM: 5, rangeErrorsM: { G05: [0, 200] } },
    { eastM: [0, 900], localS: 1, seconds: { good: 999, unreliable: 1 }, rangeErrorsM: { G05: [0, 0] } },
    ...new Array(3).fill({ seconds: { good: 1000, missed: 0 } }),
    { eastM: null, seconds: { missed: 1000 } },
  ]);
  expect(scatter.length).toBeLessThanOrEqual(MOST_SCATTER_POINTS);
  expect(scatter).toContainEqual([-3, 4]);
});

it('shares a long sample among buckets, and leaves out other services', async () => {
  const queries = stored([sample(0, { durationS: 30 }), sample(31, { service: 'galileo-e1', ranges: [] })]);
  const { buckets } = await readHistory(queries, 'gps-l1', { start: START + 10, end: START + 35 }, 3);
  expect(buckets.map(({ seconds }) => [seconds.good, seconds.missed])).toEqual([
    [9, 0],
    [9, 0],
    [2, 5],
  ]);
});

it('plots the last seven days that have samples, and says so', async () => {
  const days = [0, 1, 2, 3, 4, 5, 6, 20, 364];
  const hourOf = (day) =>
    Array.from({ length: 120 }, (_, at) => sample(day * 86_400 + 30 * at, { durationS: 30, eastM: day % 7 }));
  const queries = stored(days.flatMap(hourOf));
  const plotted = await readPlotted(queries, ALL_TIME);
  expect(plotted.span).toEqual({ start: START + 2 * 86_400, end: START + 364 * 86_400 + 3600 });
  const page = toHtml(reportDocument(await queryReport(queries, ALL_TIME), plotted));
  expect(page).toMatch(/Plots of single seconds cover 2024-02-06 00:00:00/);
  expect(page).toContain('Daily trends against the limits');
  expect(page).not.toMatch(/NaN|Infinity|undefined/);
  expect(page.length).toBeLessThan(100_000);
});
