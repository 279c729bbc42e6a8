import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { EMPTY_SAMPLE } from '../../src/figures/sample.ts';
import { DEGREE } from '../../src/gnss/constants.ts';
import { KNOWN_LEAP_SECONDS } from '../../src/gnss/leap-seconds.ts';
import { SERVICES } from '../../src/standards/services.ts';
import { saveDataSet } from '../../src/store/data-sets.ts';
import { readSkyMap, readTraces } from '../../src/store/evidence.ts';
import { MIGRATIONS, READ_AS_NEWEST } from '../../src/store/migrations.ts';
import { Queries } from '../../src/store/queries.ts';
import { readingOf, saveReading } from '../../src/store/readings.ts';
import { SampleWriter } from '../../src/store/samples.ts';
import { dataSetsAround } from '../../src/store/satellite.ts';
import { eventsOver } from '../support/monitor.ts';

const START = 1_400_000_000;
const span = (seconds) => ({ start: START, end: START + seconds });
const opened = (steps) => new Queries(new Database(':memory:').exec(steps.join('')));

/** G05 is in the east and 20 m off; its code runs from its carrier at 0.1 m/s, and slips at 12 s. */
function stored(seconds) {
  const queries = opened(MIGRATIONS);
  const writer = new SampleWriter(queries);
  for (let at = 0; at < seconds; at++) {
    const [second, satellite] = [START + at, 'G05'];
    const range = {
      satellite,
      status: 'healthy',
      azimuthRad: 95 * DEGREE,
      elevationRad: 12 * DEGREE,
      cn0DbHz: 31,
      residualM: at === 35 ? 90 : 20,
    };
    const ranges = [
      { ...range, rateMPerS: null, accelerationMPerS2: null, smoothedErrorM: null, floorM: null },
    ];
    const sample = {
      service: 'gps-l1',
      second,
      durationS: 1,
      measured: true,
      class: 'good',
      local: at >= 10,
      clockM: 0,
      ranges,
    };
    writer.add({ ...EMPTY_SAMPLE, ...sample }, KNOWN_LEAP_SECONDS);
    const tracks = [
      { satellite, pseudorangeM: 2.3e7 + 0.1 * at, carrierM: at < 12 ? -5e7 : -5e7 + 19, slipped: at === 12 },
    ];
    const row = readingOf({
      second,
      durationS: 1,
      services: [{ service: SERVICES['gps-l1'], tracks }],
      radio: { gain: at < 10 ? 0.6 : 0.2 },
    });
    if (row) saveReading(queries, row);
  }
  return queries;
}

it('follows code against carrier, and starts anew at a slip between two readings', async () => {
  const { satellites, gain, local, thinned } = await readTraces(stored(25), 'gps-l1', span(25), 5);
  expect(satellites.G05.codeLessCarrier).toEqual([null, 0.5, 1, 0.3, 0.8]);
  expect(satellites.G05.rangeError).toEqual([20, 20, 20, 20, 20]);
  expect([gain, local, thinned]).toEqual([
    [0.6, 0.6, 0.2, 0.2, 0.2],
    [false, false, true, true, true],
    false,
  ]);
});

it('keeps a brief peak in a long period', async () => {
  const { satellites } = await readTraces(stored(40), 'gps-l1', span(86_400), 1_000);
  expect(satellites.G05.rangeError[0]).toBe(90);
});

it('says when a long period was thinned, and when it has no readings', async () => {
  expect(await readTraces(stored(40), 'gps-l1', span(1e6), 1_000)).toMatchObject({
    thinned: true,
    readings: null,
  });
  const old = opened([MIGRATIONS[0], READ_AS_NEWEST[1]]);
  expect(await readTraces(old, 'gps-l1', span(25), 5)).toMatchObject({ readings: 0 });
});

it('maps a reflection where it is, local seconds included', async () => {
  expect(await readSkyMap(stored(25), span(25))).toEqual([
    { azimuth: 90, elevation: 10, samples: 25, satellites: 1, rangeErrorRms: 20, cn0: 31 },
  ]);
});

it('keeps a set that reuses a toe and issue, and the way back, but no repeat', () => {
  const queries = opened(MIGRATIONS);
  const good = eventsOver(1).find(({ ephemeris }) => ephemeris).ephemeris;
  const [forged, rounded] = [1e-3, 1e-13].map((offS) => ({ ...good, af0S: good.af0S + offS }));
  const heard = [good, rounded, forged, forged, good];
  for (const _ of ['replayed', 'twice'])
    for (const [at, ephemeris] of heard.entries())
      saveDataSet(queries, { time: good.toe + at, ephemeris, healthy: true });
  const sets = dataSetsAround(queries, good.satellite, { start: good.toe, end: good.toe + 60 });
  expect(sets.map(({ second, ephemeris }) => [second - good.toe, ephemeris.af0S])).toEqual([
    [0, good.af0S],
    [2, forged.af0S],
    [4, good.af0S],
  ]);
});
