import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { startMonitor } from '../promises/source.ts';
import { mockCaster } from '../support/caster.ts';
import { sismon, startLive, subscribe, until } from '../support/cli.ts';
import { eventually, startNetwork } from '../support/hub.ts';
import { describeWith, shared } from '../support/needs.ts';
import { contractOf } from '../support/openapi.ts';
import { replayed } from '../support/replay.ts';
import { scratch } from '../support/scratch.ts';
import { capturePath, NORWAY_SITE_M } from '../support/stations.ts';

// Every route that a server has is asked, so a new one is checked without a word here.

const SITE = '69.2757,15.968,29';
const EXPORT = { '/api/export': 'format=rinex-nav&from=2024-09-12T10:20Z&to=2024-09-12T10:21Z' };

/** Three minutes over a midnight, in which G08 is 200 m off for one. */
function faultyCapture() {
  const [scenario, capture] = ['fault.toml', 'fault.ubx'].map((name) => join(scratch(), name));
  writeFileSync(
    scenario,
    'duration = 180\n[[fault]]\nkind = "range-step"\nsatellite = "G08"\nat = 30\nfor = 60\nmetres = 200',
  );
  const options = ['--start', '2025-01-15T23:58:00Z', '--site', SITE, '--out', capture];
  expect(sismon('simulate', scenario, '--constellations', 'gps', ...options).status).toBe(0);
  return capture;
}

describeWith(['shared'], "a station's OpenAPI document", () => {
  it('holds for every route and message, before any data and on a real receiver', async () => {
    const options = ['--db', join(scratch(), 'a.db'), '--site', NORWAY_SITE_M.join()];
    const monitor = await startMonitor(...options, '--notices', shared('data/notices/nanu-2022001.txt'));
    const contract = await contractOf(monitor.url);
    for (const route of ['report', 'days', 'events', 'history', 'strip']) await contract.get(`/api/${route}`);
    expect(await contract.get('/api/live')).toMatchObject({
      stale: true,
      age: null,
      time: null,
      services: {},
    });

    await monitor.feed(readFileSync(capturePath('norway-static.ubx')));
    const { client } = monitor;
    const request = { type: 'subscribe', types: ['heartbeat'], services: ['gps-l1'], satellites: true };
    contract.request(request);
    client.socket.send('nonsense');
    client.socket.send(JSON.stringify(request));
    await until(() => client.of('heartbeat').length > 0 && client.of('snapshot').length === 2);
    expect(contract.messages(client.messages)).toEqual(['corrections']);

    const events = await contract.get('/api/events');
    const answers = await contract.everyRoute(
      events.find(({ satellite }) => satellite),
      EXPORT,
    );
    expect(answers['/api/report'].services['gps-l1'].samples).toBeGreaterThan(300);
    expect(answers['/api/report'].notices).not.toBeNull();
    expect(answers['/api/live'].services['gps-l1'].today.seconds.good).toBeGreaterThan(0);
    expect(await contract.get('/api/report?day=soon', [400])).toHaveProperty('error');
    expect(Object.keys(contract.document.components.schemas)).not.toContain('HubEvent');
  });

  it('holds on real corrections', async () => {
    const stream = Buffer.concat([
      Buffer.from('ICY 200 OK\r\n\r\n'),
      readFileSync(shared('data/corrections/has-idd-2023-229.rtcm3')),
    ]);
    const caster = await mockCaster((socket, text) => text.startsWith('GET') && socket.write(stream));
    const options = ['--db', join(scratch(), 'a.db'), '--corrections', `ntrip://${caster.name}/M`];
    const { url } = await startLive('monitor', ...options);
    const [contract, client] = [await contractOf(url), await subscribe(url)];
    await eventually(async () => expect((await contract.get('/api/report')).signalInSpace).not.toBeNull());
    expect(await contract.get('/api/live')).toMatchObject({
      stale: false,
      time: expect.stringMatching(/^2023-08-17/),
    });
    const [snapshot] = (await subscribe(url)).messages;
    contract.messages([...client.messages, snapshot, snapshot.corrections.G]);
  });
});

describe('stored data', () => {
  it('is served as documented, and the check notices a document that is wrong', async () => {
    const db = join(scratch(), 'a.db');
    await replayed(faultyCapture(), { site: SITE, db });
    const { url } = await startLive('serve', '--db', db);
    const contract = await contractOf(url);
    const [fault] = await contract.get('/api/events?kind=range-error&satellite=g8&open=false&limit=1');
    expect(fault).toMatchObject({ satellite: 'G08', cause: 'satellite' });
    // A replay keeps no raw archive.
    const answers = await contract.everyRoute(fault, EXPORT, { '/api/export': [404] });
    expect(answers['/api/days']).not.toEqual([]);
    expect(answers['/api/live']).toMatchObject({ stale: true, reason: expect.stringMatching(/stored data/) });
    contract.messages((await subscribe(url)).messages);

    const wrong = [
      [({ paths }) => delete paths['/api/days'], /api\/days is not in the document/],
      [({ components }) => delete components.schemas.DayAnswer.properties.day, /additional properties/],
      [({ components }) => components.schemas.DayAnswer.required.push('night'), /night/],
      [
        ({ components }) => Object.assign(components.schemas.DayAnswer.properties.day, { type: 'number' }),
        /must be number/,
      ],
    ];
    for (const [spoil, complaint] of wrong) {
      const spoilt = await contractOf(url, (document) => {
        spoil(document);
        return document;
      });
      await expect(spoilt.get('/api/days')).rejects.toThrow(complaint);
      if (spoil === wrong[0][0]) await expect(spoilt.everyRoute(fault)).rejects.toThrow(complaint);
    }

    const asked = await fetch(`${url}/api/events?satelite=G01&token=x&a%0D%0Ab=1&constructor=1&satelite=G02`);
    expect(asked.headers.get('Sismon-Ignored-Parameters')).toBe('satelite, a%0D%0Ab, constructor');
    expect(await asked.json()).toEqual(answers['/api/events']);
    for (const query of ['kind=range', 'satellite=G99', 'open=perhaps', 'service=gps', 'cause=moon'])
      expect((await contract.get(`/api/events?${query}`, [400])).error).toContain(`"${query.split('=')[0]}"`);
  });
});

describeWith(['nats-server'], "a hub's OpenAPI document", () => {
  it('holds for every route and message, and faults are filtered', async () => {
    const [network, capture] = [await startNetwork(), faultyCapture()];
    const hub = await network.hub();
    const [contract, client] = [await contractOf(hub.url), await subscribe(hub.url)];
    await contract.everyRoute();
    expect(client.messages[0].heartbeat).toMatchObject({ stale: true, age: null });
    for (const name of ['a', 'b']) {
      await replayed(capture, { site: SITE, db: network.path(`${name}.db`), services: ['gps-l1'] });
      await network.upload(name);
    }
    const faults = (query) => contract.get(`/api/events?kind=range-error&${query}`);
    await eventually(async () =>
      expect(await faults('verdict=confirmed&station=b,c&service=gps-l1l2&satellite=G')).toMatchObject([
        { satellite: 'G08', stations: ['a', 'b'] },
      ]),
    );
    for (const query of ['station=c', 'verdict=local', 'service=galileo-e1', 'cause=local'])
      expect(await faults(query), query).toEqual([]);
    const day = 'day=2025-01-15';
    const answers = await contract.everyRoute({}, { '/api/network': day, '/api/stations': day });
    expect(answers['/api/network'].pairs).toHaveLength(1);

    await until(() => client.of('heartbeat').at(-1)?.stale === false);
    await network.nats.stop();
    client.socket.send('nonsense');
    client.socket.send('{"type":"subscribe"}');
    await until(() => client.of('heartbeat').at(-1).link === 'down');
    expect(contract.messages(client.messages)).toEqual([]);
  });
});
