import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ALL_TIME } from '../../src/figures/seconds.ts';
import { utcDayOf } from '../../src/gnss/leap-seconds.ts';
import { DayReports } from '../../src/hub/day-reports.ts';
import { Hub } from '../../src/hub/hub.ts';
import { openHub } from '../../src/hub/store/schema.ts';
import { reported } from '../../src/monitor/corrections/case.ts';
import { queryReport } from '../../src/store/report.ts';
import { encode } from '../../src/uplink/wire.ts';
import { assessed, eventsOver, NOT_JUDGED, recorded, rejudged } from '../support/monitor.ts';
import { scratch } from '../support/scratch.ts';

const run = assessed(eventsOver(1_000));
const station = recorded(run.items);
const rows = station.arrays("SELECT * FROM samples WHERE service = 'gps-l1' ORDER BY second");
const start = rows[0][0];
const day = utcDayOf(start);

function startHub(bytes = 1e9) {
  const { queries, close } = openHub(join(scratch(), 'hub.db'));
  onTestFinished(close);
  const hub = new Hub(queries, { days: 10, bytes });
  const days = new DayReports(hub, {});
  function send(name, body) {
    hub.take('', [{ subject: '', seq: 1, data: encode({ station: name, service: 'gps-l1', ...body }) }]);
    hub.upkeep();
  }
  async function report(name) {
    const [{ services }] = await days.ofStations([hub.store.stations.byName.get(name)], day);
    return JSON.parse(services)['gps-l1'];
  }
  const epochs = (name, some) => send(name, { kind: 'epochs', rows: some });
  return { hub, queries, days, send, report, epochs };
}

const own = (await queryReport(station, ALL_TIME)).services['gps-l1'];
const totals = ({ samples, seconds, bestFour, allInView, integrity }) => ({
  samples,
  seconds,
  bestFour,
  allInView,
  integrity: { high: integrity.high, low: integrity.low },
});

describe('the hub', () => {
  it('sums a day up piece by piece to what the station does at once', async () => {
    const { epochs, report } = startHub();
    for (let at = 0; at < rows.length; at += 70) {
      epochs('a', rows.slice(at, at + 70));
      await report('a');
    }
    expect(own.repeatable.horizontal95).toBeGreaterThan(0);
    expect(await report('a')).toMatchObject({ ...totals(own), repeatable: own.repeatable, power: own.power });
  });

  it('counts each second once, in whatever order and however often it comes', async () => {
    const { epochs, report, days } = startHub();
    const stretched = rows[10].with(3, 30);
    epochs('a', [stretched]);
    await report('a');
    for (const at of [900, 300, 0, 350, 600, 100, 800, 200, 450, 0, 500, 700, 400]) {
      epochs('a', rows.slice(at, at + 100));
      if (at % 200 === 0) await report('a');
    }
    expect(totals(await report('a'))).toEqual(totals(own));
    expect((await days.ofNetwork(day)).services['gps-l1'].doubleCover).toBe(0);
  });

  it('stays under its cap, and loses nothing from the totals', async () => {
    const { hub, queries, epochs, report } = startHub(2e6);
    for (let index = 0; index < 15; index++) epochs(`s${index}`, rows.slice(200));
    expect(queries.one('SELECT count(*) AS count FROM hub_samples').count).toBeLessThan(10_000);
    epochs('s0', rows);
    expect(hub.progress.setAside.pruned).toBe(1);
    expect(totals(await report('s0'))).toEqual(totals(own));
  });

  it('drops a day once it has stored others for longer than it keeps days', async () => {
    vi.useFakeTimers({ toFake: ['performance'] });
    onTestFinished(() => void vi.useRealTimers());
    const { hub, queries, epochs, report } = startHub();
    const kept = () => [
      ...['days', 'summaries'].map((name) =>
        queries.all(`SELECT 1 FROM hub_${name} WHERE day = ?`, day.start),
      ),
      queries.all('SELECT 1 FROM hub_votes WHERE second < ?', day.end),
    ];
    function storeFor(days) {
      for (let step = 0; step < days * 24 * 6; step++) {
        vi.advanceTimersByTime(600_000);
        hub.store.storedTime.advance();
      }
      epochs('a', [rows[0].with(0, day.end + days)]);
    }
    epochs('a', rows);
    await report('a');
    storeFor(9);
    expect(kept().every(({ length }) => length > 0)).toBe(true);
    storeFor(2);
    expect(kept()).toEqual([[], [], []]);
  });

  it('takes nothing of a batch that the disk has no room for, and all of it later', async () => {
    const { hub, queries, epochs, report } = startHub();
    epochs('a', rows.slice(0, 100));
    queries.database.pragma('max_page_count = 1');
    expect(() => epochs('a', rows.slice(100))).toThrow(/full/);
    expect([hub.progress.taken, hub.progress.setAside.malformed]).toEqual([1, 0]);
    queries.database.pragma('max_page_count = 1000000');
    epochs('a', rows.slice(100));
    expect(totals(await report('a'))).toEqual(totals(own));
  });

  it("takes no vote from a station that heeds L5's pre-operational flag", async () => {
    const { hub, send, days } = startHub();
    const service = 'gps-l1l5';
    const [epoch] = run.of('epoch');
    const own = recorded([epoch])
      .arrays("SELECT * FROM samples WHERE service = 'gps-l1'")[0]
      .with(1, service);
    const [{ satellite }] = run.service()[0].ranges;
    const reason = 'L5 health bit set; L5 is pre-operational';
    send('heeds', {
      service,
      kind: 'statuses',
      changes: [{ time: start, satellite, status: 'unhealthy', reason }],
    });
    send('heeds', { service, kind: 'epochs', rows: [own.with(21, satellite)] });
    expect(hub.progress.lastSetAside).toEqual([]);
    const figures = async () => (await days.ofNetwork(day)).services[service].satellites;
    expect(Object.keys(await figures()).length).toBeGreaterThan(4);
    expect(await figures()).not.toHaveProperty(satellite);
  });

  it('confirms a silence that two stations share, but not with one long past', () => {
    const { hub, send } = startHub();
    const silence = (name, from, to) => {
      const about = { type: 'event', kind: 'silent-satellite', service: 'gps-l1', satellite: 'G05' };
      const event = { ...about, start: start + from, end: to && start + to, cause: 'unknown', message: '' };
      send(name, { kind: 'events', events: [event] });
      return hub.store.faults.within(ALL_TIME, 9).map(({ verdict, cause }) => `${verdict} ${cause}`);
    };
    silence('dead', 0, null);
    expect(silence('a', 5_000, 6_000)).toEqual(['unconfirmed unknown', 'unconfirmed unknown']);
    expect(silence('b', 5_500, 6_100)).toEqual(['unconfirmed unknown', 'confirmed satellite']);
  });
});

describe('a range error of 20 m', () => {
  const [{ satellite }] = run.service()[0].ranges;
  const about = { type: 'event', start, end: start + 5, satellite, sizeM: 20, limitM: 10.6 };
  const fault = {
    ...about,
    kind: 'range-error',
    cause: 'satellite',
    message: 'At fault.',
    evidence: ['Alike.'],
  };
  const wrongSite = {
    ...about,
    kind: 'site-mismatch',
    service: null,
    satellite: null,
    cause: 'local',
    message: '',
  };

  function network() {
    const { hub, send } = startHub();
    function tell(name, service, judgement, ...events) {
      const { site } = run.of('epoch')[0];
      const stored = recorded(rejudged(run.of('epoch').slice(0, 5), () => judgement));
      const rows = stored
        .arrays("SELECT * FROM samples WHERE service = 'gps-l1'")
        .map((row) => row.with(1, service));
      send(name, {
        service,
        kind: 'station',
        sites: [{ second: start, ...site }],
        limits: {},
        leapSeconds: [],
      });
      send(name, { service, kind: 'events', events });
      send(name, { service, kind: 'epochs', rows });
      expect(hub.progress.lastSetAside).toEqual([]);
      return hub.store.faults.within(ALL_TIME, 9).filter(({ kind }) => kind === 'range-error');
    }
    return tell;
  }
  const [OFF, SOUND] = [20, 0.4].map((smoothedErrorM) => ({ smoothedErrorM, floorM: 13 }));

  it('is one fault, whichever service each station tells it under', () => {
    const tell = network();
    const suspicion = { ...fault, cause: 'unknown', message: 'Off.' };
    tell('a', 'gps-l1', OFF, { ...suspicion, service: 'gps-l1' });
    expect(tell('b', 'galileo-e1', NOT_JUDGED, { ...suspicion, service: null })).toMatchObject([
      { verdict: 'confirmed', cause: 'unknown', message: 'Off.' },
    ]);
    expect(tell('c', 'gps-l1l2', OFF, { ...fault, service: 'gps-l1l2' })).toMatchObject([
      {
        cause: 'satellite',
        message: 'At fault.',
        sizeM: 20,
        limitM: 10.6,
        evidence: ['Alike.', '3 stations report it: a, b, c.'],
      },
    ]);
  });

  it('is confirmed by stations that took its first second for a glitch', () => {
    const { hub, send, epochs } = startHub();
    for (const name of ['a', 'b']) {
      epochs(name, [rows[0].with(6, 1)]);
      send(name, { kind: 'events', events: [{ ...fault, service: 'gps-l1', cause: 'unknown' }] });
      send(name, { kind: 'events', events: [{ ...fault, service: 'gps-l1' }] });
    }
    expect(hub.store.faults.within(ALL_TIME, 9)).toMatchObject([
      { verdict: 'confirmed', cause: 'satellite' },
    ]);
  });

  it('has one witness in the corrections, however many stations hear them', () => {
    const tell = network();
    const worst = { worstM: 20, limitM: 10.6, clockM: 20, distanceM: 0 };
    const relayed = reported(satellite, { start, end: start + 5, worst });
    tell('a', 'gps-l1', OFF, relayed);
    tell('quiet', 'gps-l1', SOUND);
    expect(tell('b', 'gps-l1', NOT_JUDGED, relayed)).toMatchObject([
      { verdict: 'unconfirmed', cause: 'satellite', stations: ['a', 'b'] },
    ]);
    expect(tell('c', 'gps-l1', OFF, { ...fault, service: 'gps-l1' })).toMatchObject([
      { verdict: 'confirmed' },
    ]);
  });

  it('is called local only by a witness that could have seen it', () => {
    const tell = network();
    tell('a', 'gps-l1', OFF, { ...fault, service: 'gps-l1' });
    tell('unjudged', 'gps-l1', NOT_JUDGED);
    tell('noisy', 'gps-l1', { ...SOUND, floorM: 35 });
    expect(tell('misplaced', 'gps-l1', SOUND, wrongSite)).toMatchObject([
      { verdict: 'unconfirmed', cause: 'satellite' },
    ]);
    expect(tell('b', 'gps-l1l2', SOUND)).toMatchObject([
      {
        verdict: 'local',
        cause: 'local',
        message: expect.stringMatching(/20.0 m at a, but not at b, so the cause is local/),
      },
    ]);
  });
});

it('an upgraded hub reads the stream again if it had set newer messages aside', () => {
  for (const [newer, seq] of [
    [0, 7],
    [1, 0],
  ]) {
    const path = join(scratch(), 'hub.db');
    const old = openHub(path);
    const progress = { seq: 7, setAside: { 'unknown-version': newer } };
    old.queries.run(
      "INSERT OR REPLACE INTO properties VALUES ('progress', ?), ('hub_format', '1')",
      JSON.stringify(progress),
    );
    const added = { hub_samples: ['silent', 'integrity'], hub_reports: ['size_m', 'limit_m', 'evidence'] };
    old.database.exec(`DROP INDEX hub_reports_wrong_site; DROP INDEX hub_reports_open;
      DROP TABLE hub_names; DROP TABLE hub_waiting`);
    for (const [table, columns] of Object.entries(added))
      for (const column of columns) old.database.exec(`ALTER TABLE ${table} DROP COLUMN ${column}`);
    old.close();
    const { queries, close } = openHub(path);
    onTestFinished(close);
    expect(new Hub(queries, { days: 10, bytes: 1e9 }).progress.seq).toBe(seq);
  }
});
