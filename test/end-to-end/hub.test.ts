import { writeFileSync } from 'node:fs';
import { connect } from '@nats-io/transport-node';
import Sqlite from 'better-sqlite3';
import { expect, it } from 'vitest';
import { sismon, sismonJson, subscribe } from '../support/cli.ts';
import { eventually, startNetwork, startReceiver } from '../support/hub.ts';
import { describeWith, shared } from '../support/needs.ts';

const SITES = { a: '1.35,103.82,40', b: '1.5,103.82,40', c: '3,103,40' };
const fault = (fields) =>
  `[[fault]]\n${Object.entries(fields)
    .map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`)
    .join('')}`;
const scenario = (seconds, ...faults) => `duration = ${seconds}\n${faults.map(fault).join('')}`;
const step = (satellite, at) => ({ kind: 'range-step', satellite, at, for: 40, metres: 200 });
const verdicts = (events) =>
  events
    .map(({ kind, satellite, verdict, stations }) => `${kind} ${satellite} ${verdict} ${stations}`)
    .sort();

describeWith(['nats-server'], 'sismon hub', () => {
  it('confirms what two stations see, and calls local what one alone does, as their data comes', async () => {
    const network = await startNetwork();
    const common = [step('G09', 30), { kind: 'health', satellite: 'G22', flag: 'bad-data', at: 500 }];
    const silent = { kind: 'silent', satellite: 'G01', at: 30 };
    network.record('a', SITES.a, scenario(600, ...common, step('G22', 100), silent));
    network.record('b', SITES.b, scenario(600, ...common));
    network.record('c', SITES.c, scenario(600, ...common, { kind: 'jamming', db: 15, at: 90, for: 70 }));
    writeFileSync(
      network.path('hub.toml'),
      '[limits.gps-l1]\nhealthy_satellites = 24\nsisre95 = 50\nhdop = 2\n',
    );
    const hub = await network.hub('hub', '--config', network.path('hub.toml'));
    const feed = await subscribe(hub.url);
    const faults = async () => verdicts(await hub.get('events')).filter((line) => !line.startsWith('status'));
    const arrived = (count) =>
      eventually(async () => {
        const stations = await hub.get('stations');
        expect(stations.map(({ services }) => services['gps-l1']?.samples)).toEqual(Array(count).fill(600));
      });

    await network.upload('a');
    await arrived(1);
    expect(await faults()).toEqual([
      'range-error G09 unconfirmed a',
      'range-error G22 unconfirmed a',
      'silent-satellite G01 unconfirmed a',
    ]);

    // The jammed station is no witness of what a alone saw meanwhile.
    await network.upload('c');
    await arrived(2);
    expect(await faults()).toContain('range-error G22 unconfirmed a');

    await network.upload('b');
    await arrived(3);
    expect(await faults()).toEqual([
      'interference null local c',
      'range-error G09 confirmed a,b,c',
      'range-error G22 local a',
      'silent-satellite G01 local a',
    ]);
    expect(verdicts(feed.of('event'))).toContain('range-error G09 confirmed a,b,c');

    const now = (await hub.get('constellation')).services['gps-l1'];
    expect(now.G22).toMatchObject({ status: 'unhealthy', stations: 3, agreeing: 3 });
    expect(now.G01).toMatchObject({ status: 'healthy', stations: 2 });

    const { services, pairs } = await hub.get('network?day=2025-01-15');
    const { samples, satellites, constellation, service } = services['gps-l1'];
    expect(samples).toBe(20);
    // At the marks for which c has a local cause, b alone counts for G01.
    const jammed = new Sqlite(network.path('c.db'), { readonly: true });
    const sql = "SELECT count(*) FROM samples WHERE service = 'gps-l1' AND second % 30 = 0 AND NOT local";
    const clean = jammed.prepare(sql).pluck().get();
    jammed.close();
    expect(clean).toBeLessThan(20);
    expect(satellites.G01).toEqual({ observed: 20, availability: 1, doubleCover: clean / 20 });
    // G22's flag comes with the subframe that ends at 528 s. At the two marks after it, 23 of 24 are left.
    expect(satellites.G22.availability).toBe(18 / 20);
    expect(constellation).toEqual({ needed: 24, availability: 18 / 20 });
    expect(Object.keys(satellites).length).toBeLessThan(15);
    const own = Object.keys(SITES).map((name) => sismonJson('report', '--db', network.path(`${name}.db`)));
    const good = own.map((report) => report.services['gps-l1'].excludingLocal.seconds.good);
    expect(service).toMatchObject({ stations: 3, seconds: { good: good[0] + good[1] + good[2] } });
    expect(service.horizontalAvailability).toBeGreaterThan(0.8);
    // G09's step begins on a mark, and its first second could still be a blunder.
    expect(pairs).toMatchObject([{ a: 'a', b: 'b', services: { 'gps-l1': { samples: 19 } } }]);
    expect((await fetch(`${hub.url}/api/network?day=soon`)).status).toBe(400);
    expect(await hub.stop()).toBe(0);
  }, 90_000);

  it("has each station's own totals after the broker, the hub and a station are killed", async () => {
    const network = await startNetwork();
    const options = ['--site', SITES.a, '--services', 'gps-l1,galileo-e1'];
    async function station(name, start, ...pace) {
      const receiver = await startReceiver('--start', start, '--constellations', 'gps,galileo', ...pace);
      return network.monitor(name, '--source', receiver, ...options);
    }
    let hub = await network.hub();
    async function goesOn() {
      const { taken } = await hub.get('hub');
      await eventually(async () => expect((await hub.get('hub')).taken).toBeGreaterThan(taken + 20));
    }
    const steady = await station('steady', '2025-01-15T23:59:55Z');
    const killed = await station('killed', '2025-01-15T23:50:00Z', '--fast', '--duration', '1500');
    await goesOn();
    await killed.stop('SIGKILL');
    await hub.stop('SIGKILL');
    const again = await station('killed', '2025-01-16T00:20:00Z', '--fast', '--duration', '1000');
    hub = await network.hub();
    await network.nats.restart();
    await goesOn();
    await steady.stop();
    await again.stop();
    await Promise.all(['steady', 'killed'].map(network.upload));

    for (const day of ['2025-01-15', '2025-01-16']) {
      for (const name of ['steady', 'killed']) {
        const { days } = sismonJson('report', '--db', network.path(`${name}.db`));
        const own = days.find((one) => one.day === day).services;
        const totals = (services) =>
          ['gps-l1', 'galileo-e1'].map((service) => {
            const { samples, seconds, bestFour, allInView, excludingLocal } = services[service];
            return { samples, seconds, bestFour, allInView, clean: excludingLocal.seconds };
          });
        expect(own['gps-l1'].samples).toBeGreaterThan(0);
        await eventually(async () => {
          const [{ services }] = await hub.get(`stations?name=${name}&day=${day}`);
          expect(totals(services)).toEqual(totals(own));
        });
      }
    }
  }, 120_000);

  it("takes only its own group's stations", async () => {
    const network = await startNetwork();
    const all = await network.hub();
    const east = await network.hub('east-hub', '--nats-group', 'east', '--consumer', 'east');
    for (const group of ['east', 'west']) {
      network.record(group, SITES.a, scenario(40));
      await network.monitor(group, '--port', network.path('absent'), '--nats-group', group);
    }
    const names = async (hub) => (await hub.get('stations')).map(({ name }) => name).sort();
    await eventually(async () => expect(await names(all)).toEqual(['east', 'west']));
    await eventually(async () => expect((await east.get('hub')).lag.messages).toBe(0));
    await eventually(async () => expect(await names(east)).toEqual(['east']));
  }, 60_000);

  it('sets bad messages aside, and takes only its share of the rest', async () => {
    const network = await startNetwork();
    const hub = await network.hub('hub', '--subjects', 'sismon.*.*.gps-l1.*', '--consumer', 'gps');
    await hub.logged(/Taking/);
    const connection = await connect({ servers: network.nats.url });
    const message = (service) => ({ version: 1, kind: 'events', station: '<x>', service, events: [] });
    for (const [service, text] of [
      ['gps-l1', '{'],
      ['gps-l1', JSON.stringify({ ...message('gps-l1'), version: 3 })],
      ['gps-l1', JSON.stringify({ ...message('gps-l1'), events: [1] })],
      ['galileo-e1', JSON.stringify(message('galileo-e1'))],
      ['gps-l1', JSON.stringify(message('gps-l1'))],
    ]) {
      await connection.request(`sismon.default.x.${service}.events`, text);
    }
    await connection.close();
    const counts = { taken: 1, setAside: { malformed: 2, 'unknown-version': 1 }, lag: { messages: 0 } };
    await eventually(async () => expect(await hub.get('hub')).toMatchObject(counts));
    expect(await (await fetch(`${hub.url}/metrics`)).text()).toContain(
      'set_aside_total{reason="malformed"} 2',
    );
    expect((await fetch(`${hub.url}/healthz`)).status).toBe(200);
    await network.nats.kill();
    await hub.logged(/No link to NATS/);
    expect((await fetch(`${hub.url}/healthz`)).status).toBe(503);

    const refused = sismon('hub', '--nats', network.nats.url, '--consumer', 'gps', '--subjects', 'gps');
    expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('--subjects must')]);
  }, 60_000);
});

describeWith(['nats-server', 'shared'], 'sismon hub on the Dutch pair', () => {
  it("calls DELF's glitches local, and reports each station as it does itself", async () => {
    const network = await startNetwork();
    const file = (name) => shared(`data/stations/netherlands-2021-001-pair/${name}`);
    const hub = await network.hub();
    const own = ['delf', 'zegv'].map((name) => {
      const inputs = [`${name}0010.21d.gz`, 'CBW100NLD_R_20210010000_01D_MN.rnx.gz'].map(file);
      return sismonJson('replay', ...inputs, '--services', 'gps-l1', '--db', network.path(`${name}.db`));
    });
    await Promise.all(['delf', 'zegv'].map(network.upload));
    await eventually(async () => {
      const stations = await hub.get('stations?day=2021-01-01');
      expect(stations.map(({ services }) => services)).toEqual(own.map(({ days }) => days[1].services));
    });
    const events = await hub.get('events?limit=1000');
    expect(verdicts(events.filter(({ kind }) => /glitch|range-error/.test(kind)))).toEqual(
      ['G12', 'G15', 'G19'].map((satellite) => `tracking-glitch ${satellite} local delf`),
    );
    const [pair] = (await hub.get('network?day=2021-01-01')).pairs;
    const compared = sismonJson('compare', network.path('delf.db'), network.path('zegv.db'));
    expect(pair.baseline).toBe(compared.baseline);
    expect(pair.services).toEqual(compared.days[1].services);
  }, 90_000);
});
