import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { predict } from '../../src/analysis/availability/predict.ts';
import { simulate } from '../../src/analysis/availability/simulate.ts';
import { utcDayOf } from '../../src/gnss/leap-seconds.ts';
import { DayReports } from '../../src/hub/day-reports.ts';
import { decode } from '../../src/hub/decode.ts';
import { Hub } from '../../src/hub/hub.ts';
import { openHub } from '../../src/hub/store/schema.ts';
import { readModel } from '../../src/settings/model/file.ts';
import { explained, loadScenario, simulationOf } from '../../src/settings/scenario/scenario.ts';
import { loadSettings } from '../../src/settings/settings.ts';
import { Simulation } from '../../src/simulator/simulation.ts';
import { summaryOf } from '../../src/store/days.ts';
import { runStudy } from '../../src/studies/pool.ts';
import { withHighest } from '../../src/testbench/sky.ts';
import { encode } from '../../src/uplink/wire.ts';
import { assessed, eventsOver, recorded } from '../support/monitor.ts';
import { scratch } from '../support/scratch.ts';
import { faultsOf } from './files-mutations.ts';

const uncommented = (path) =>
  readFileSync(path, 'latin1')
    .replace(/^#.*\n/gm, '')
    .replace(/ +#.*/g, '')
    .replace('"../trajectories/', `"${resolve('config/trajectories')}/`);
const examples = (folder) => readdirSync(folder).map((name) => uncommented(join(folder, name)));

async function fuzzToml(runs, samples, use) {
  const path = join(scratch(), 'fuzzed.toml');
  const faults = await faultsOf(runs, samples, (text) => {
    writeFileSync(path, text, 'latin1');
    return use(path);
  });
  expect(faults).toEqual([]);
}

it('survives a damaged configuration', () => {
  const sample = `station = "roof"\nsite = [55.5, 8.4, 60]\nlisten = "127.0.0.1:8750"\nbaud = 115200
keep_days = 90\nservices = ["gps-l1"]\ndate = 2024-01-03\n[limits.gps-l1]\nhorizontal95 = 10\n`;
  return fuzzToml(30, [sample], (config) => loadSettings({ config }));
});

it('survives a damaged site', async () => {
  const sites = [
    '-33.9,151.2,40',
    `33°54'00"S 151°12'00"E 40 m`,
    '3582105 532590 5232755',
    'N 55 30 0, E 8 24 0, 60',
  ];
  expect(await faultsOf(500, sites, (site) => loadSettings({ site }))).toEqual([]);
});

it('survives damaged scenarios', () =>
  fuzzToml(27, examples('config/scenarios'), async (path) => {
    const scenario = await withHighest(await loadScenario(path, {}));
    // Faults begin at once, so that two seconds show them.
    const options = await simulationOf(scenario);
    const faults = options.faults.map((fault) => ({ ...fault, at: 0 }));
    const simulation = explained(() => new Simulation({ ...options, faults }));
    return explained(() => simulation.next().length + simulation.next().length);
  }));

it('survives damaged models', () =>
  fuzzToml(20, examples('config/models'), async (path) => {
    const whole = await readModel(path);
    const service = whole.service && { ...whole.service, gridDeg: 90, durationS: whole.service.stepS };
    const model = { ...whole, service };
    return predict(model, await simulate(model, runStudy));
  }));

it('survives damaged messages to a hub', async () => {
  const station = recorded(assessed(eventsOver(3)).items);
  const rows = station.arrays("SELECT * FROM samples WHERE service = 'gps-l1'");
  const [[second]] = rows;
  const day = utcDayOf(second);
  const extent = { start: second, end: second + 3 };
  const summary = (await summaryOf(station, day, extent))['gps-l1'];
  const event = { type: 'event', kind: 'range-error', start: second, end: second + 2, service: 'gps-l1' };
  const sites = [{ second, ecefM: [3_582_105, 532_590, 5_232_755], origin: 'configured' }];
  const messages = [
    {
      kind: 'station',
      sites,
      limits: { 'gps-l1': { horizontal95: 10 } },
      leapSeconds: [{ from: 0, offsetS: 18 }],
    },
    { kind: 'epochs', rows },
    { kind: 'statuses', changes: [{ time: second, satellite: 'G05', status: 'healthy', reason: null }] },
    { kind: 'events', events: [{ ...event, satellite: 'G05', cause: 'satellite', message: 'Too long.' }] },
    { kind: 'day', day: day.start, extent, storedS: 3, summary },
  ].map((body) => encode({ station: 'roof', service: 'gps-l1', ...body }));
  expect(messages.map((message) => decode(message).type)).toEqual(new Array(5).fill('message'));

  const { queries, close } = openHub(join(scratch(), 'hub.db'));
  onTestFinished(close);
  const hub = new Hub(queries, { days: 10, bytes: 1e9 });
  const days = new DayReports(hub, {});
  let seq = 0;
  const faults = await faultsOf(150, messages.map(String), async (text) => {
    const data = Buffer.from(text.replace('roof', `roof${seq % 7}`), 'latin1');
    hub.take('', [{ subject: '', seq: ++seq, data }]);
    hub.upkeep();
    return days.ofStations([...hub.store.stations.byName.values()].slice(0, 7), day);
  });
  expect(faults).toEqual([]);
});
