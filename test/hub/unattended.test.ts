import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ALL_TIME } from '../../src/figures/seconds.ts';
import { Hub } from '../../src/hub/hub.ts';
import { openHub } from '../../src/hub/store/schema.ts';
import { encode, eventKeyOf } from '../../src/uplink/wire.ts';
import { assessed, eventsOver, recorded } from '../support/monitor.ts';
import { scratch } from '../support/scratch.ts';

const DAY_S = 86_400;
const run = assessed(eventsOver(60));
const [row] = recorded(run.items).arrays("SELECT * FROM samples WHERE service = 'gps-l1' ORDER BY second");
const [start] = row;
const { site } = run.of('epoch')[0];

const [FIRST, RESTARTED, OTHER] = ['a 1', 'a 2', 'b 1'].map((names) => {
  const [record, run] = names.split(' ');
  return { record, run };
});
const FORMAT_1 = undefined;

/** Each message comes at a number of seconds from the start, by the broker's clock and by the station's. */
function network(path = join(scratch(), 'hub.db')) {
  const { queries, close } = openHub(path);
  onTestFinished(close);
  const warnings = [];
  let hub = null;
  function restart() {
    hub = new Hub(queries, { days: 3, bytes: 1e9 });
    hub.warnings.subscribe((warning) => warnings.push(warning));
  }
  function send(sender, at, body, station = 'roof') {
    const data = encode({ station, sender, service: 'gps-l1', ...body });
    hub.take('', [{ subject: '', seq: 1, data, info: { timestampNanos: at * 1e9 } }]);
    hub.upkeep();
  }
  restart();
  return {
    ...{ queries, warnings, restart, send },
    epochs(...turns) {
      for (const [sender, at] of turns) send(sender, at, { kind: 'epochs', rows: [row.with(0, start + at)] });
    },
    seconds: () => queries.arrays(`SELECT second - ${start} FROM hub_samples ORDER BY second`).flat(),
    faults: () => hub.store.faults.within(ALL_TIME, 9),
    setAside: () => hub.progress.setAside,
  };
}

describe("a hub's history", () => {
  function fakeClocks() {
    vi.useFakeTimers({ toFake: ['Date', 'performance'], now: 5_000 });
    onTestFinished(() => void vi.useRealTimers());
  }
  const days = ({ queries }) => queries.all('SELECT 1 FROM hub_days').length;

  it('outlasts a boot in 1970, the setting of the clock, and a year without data', () => {
    fakeClocks();
    const hub = network();
    hub.epochs([FIRST, 0]);
    vi.setSystemTime(Date.parse('2030-01-01'));
    hub.epochs([FIRST, DAY_S]);
    vi.advanceTimersByTime(365 * DAY_S * 1000);
    hub.epochs([FIRST, 2 * DAY_S]);
    hub.restart();
    hub.epochs([FIRST, 3 * DAY_S], [FIRST, 4 * DAY_S]);
    expect(days(hub)).toBe(5);
  });

  it('outlasts the upgrade of a database whose days were stamped in 1970 and since', () => {
    const path = join(scratch(), 'hub.db');
    const old = openHub(path);
    old.database.exec(`DROP TABLE hub_names; DROP TABLE hub_waiting; DROP INDEX hub_reports_open;
      UPDATE properties SET value = '2' WHERE name = 'hub_format';
      INSERT INTO hub_days VALUES (0, 1, 5000), (1, 2, 1.8e12), (2, 3, 1.8e12 + 7)`);
    old.close();
    const hub = network(path);
    hub.epochs([FIRST, 0]);
    expect(days(hub)).toBe(4);
  });
});

describe('one name', () => {
  it.each([
    ['another database', FIRST, OTHER],
    ['format 1', FIRST, FORMAT_1],
  ])('is kept from a second station with %s', (_, first, second) => {
    const hub = network();
    hub.epochs([first, 0], [second, 1], [first, 60], [second, 61]);
    hub.restart();
    hub.epochs([first, 120], [second, 121], [RESTARTED, 130], [second, 9_000], [RESTARTED, 9_001]);
    expect(hub.seconds()).toEqual([0, 60, 120, 130, 9_001]);
    expect(hub.warnings).toEqual([expect.stringMatching(/^Two stations are named roof/)]);
    expect(hub.setAside()['same-name']).toBe(2);
    expect(hub.queries.all('SELECT 1 FROM hub_waiting')).toEqual([]);
  });

  it.each([
    ['a copy of its card', FIRST, RESTARTED],
    ['a newer station, in format 1', FORMAT_1, OTHER],
  ])('returns to the station that speaks on beside %s', (_, first, second) => {
    const hub = network();
    hub.epochs([first, 0], [second, 1], [first, 2], [second, 3], [first, 100], [second, 101], [first, 102]);
    expect(hub.seconds()).toEqual([0, 1, 2, 100, 102]);
    expect(hub.warnings).toHaveLength(1);
  });

  it('follows upgrades, a downgrade and restarts, even with a late word of the earlier run', () => {
    const hub = network();
    const turns = [
      [FORMAT_1, 0],
      [FIRST, 1],
      [FORMAT_1, 2],
      [FORMAT_1, 100],
      [FIRST, 101],
      [RESTARTED, 102],
      [FIRST, 103],
      [RESTARTED, 104],
      [RESTARTED, 200],
    ];
    hub.epochs(...turns);
    expect(hub.seconds()).toEqual(turns.map(([, at]) => at));
  });

  it('passes to a new database with all that it sent meanwhile', () => {
    const hub = network();
    hub.epochs([FIRST, 0], [OTHER, 10], [OTHER, 50]);
    hub.restart();
    expect(hub.seconds()).toEqual([0]);
    hub.epochs([OTHER, 100], [OTHER, 101]);
    expect(hub.seconds()).toEqual([0, 10, 50, 100, 101]);
  });

  it('passes to a second station that has been alone for an hour', () => {
    const hub = network();
    hub.epochs([FIRST, 0], [OTHER, 1], [FIRST, 100], [OTHER, 101], [OTHER, 3_000], [OTHER, 3_800]);
    expect(hub.seconds()).toEqual([0, 100, 3_800]);
  });
});

describe('an open event', () => {
  const silence = (at) => ({
    ...{ type: 'event', kind: 'silent-satellite', service: 'gps-l1', satellite: 'G05' },
    ...{ start: start + at, end: null, cause: 'unknown', message: '' },
  });
  const news = (at, open) => ({
    ...{ kind: 'station', sites: [{ second: start + at, ...site }], limits: {}, leapSeconds: [], open },
  });

  it.each([
    ['a new database', FIRST, OTHER, news(30, [])],
    ['a backup', FIRST, RESTARTED, news(0, [])],
    ['a new database in format 1', FORMAT_1, FORMAT_1, news(30)],
  ])('ends when its station goes on with %s, and confirms no later fault', (_, before, after, later) => {
    const hub = network();
    hub.send(before, 0, news(0, before && []));
    hub.send(before, 5, { kind: 'events', events: [silence(5)] });
    hub.epochs([before, 20]);
    hub.send(before, 20, news(0, before && [eventKeyOf(silence(5))]));
    expect(hub.faults()).toMatchObject([{ end: null }]);
    hub.send(after, 30, later);
    hub.epochs([after, 2 * DAY_S]);
    hub.send(FIRST, 2 * DAY_S, { kind: 'events', events: [silence(2 * DAY_S)] }, 'far');
    expect(hub.faults()).toMatchObject([
      { stations: ['roof'], end: start + 20 },
      { stations: ['far'], verdict: 'unconfirmed' },
    ]);
  });
});
