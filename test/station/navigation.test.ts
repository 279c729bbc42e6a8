import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { relayed } from '../../src/protocols/events.ts';
import { seal, Unsealer } from '../../src/protocols/relay/envelope.ts';
import { Merger } from '../../src/protocols/relay/merger.ts';
import { NavigationReader } from '../../src/protocols/relay/reader.ts';
import { rtcm3Writer } from '../../src/simulator/output/rtcm3.ts';
import { VirtualReceiver } from '../../src/simulator/receiver.ts';
import { networkLink } from '../../src/sources/link/network.ts';
import { replayFiles } from '../../src/station/replay.ts';
import { startStation } from '../../src/station/station.ts';
import { cut, decode, SITE_M, START } from '../protocols/fixtures.ts';
import { mockCaster } from '../support/caster.ts';
import { until } from '../support/cli.ts';
import { assessed, eventsOver } from '../support/monitor.ts';
import { describeWith } from '../support/needs.ts';
import { runsOf } from '../support/rtcm-split.ts';
import { scratch } from '../support/scratch.ts';
import { capturePath } from '../support/stations.ts';

/** A caster whose `send` resolves once `Reader` has been given the bytes, so that two streams can keep step. */
async function casterFor(Reader) {
  let [client, unread, wake] = [null, 0, () => {}];
  const { push } = Reader.prototype;
  const spy = vi.spyOn(Reader.prototype, 'push').mockImplementation(function (bytes, ...rest) {
    unread -= bytes.length;
    if (unread === 0) wake();
    return push.call(this, bytes, ...rest);
  });
  onTestFinished(() => spy.mockRestore());
  const caster = await mockCaster((socket, text) => {
    if (!text.startsWith('GET /M ')) return text.startsWith('GET') && socket.end();
    client = socket;
    socket.write('ICY 200 OK\r\n\r\n');
  });
  return {
    url: `ntrip://me:hunter2@${caster.name}/M`,
    async send(bytes) {
      if (!client) await until(() => client);
      unread += bytes.length;
      await new Promise((resolve) => {
        wake = resolve;
        client.write(bytes);
      });
    },
    die() {
      caster.server.close();
      client.destroy();
    },
  };
}

async function stationWith(options) {
  const [db, logged, messages] = [join(scratch(), 'live.db'), [], []];
  const say = (message) => logged.push(message);
  const station = await startStation({
    db,
    listen: 0,
    log: { info: say, warn: say, error: say },
    ...options,
  });
  onTestFinished(() => station.stop());
  station.messages.subscribe((message) => messages.push(message));
  const report = async () => (await fetch(`http://${station.address}/api/report`)).json();
  return { station, db, logged, messages, report };
}

function rtcmOver(seconds, options) {
  const [receiver, write] = [
    new VirtualReceiver({ siteM: SITE_M, start: START, seed: 1, ...options }),
    rtcm3Writer(),
  ];
  return Buffer.concat(Array.from({ length: seconds }, () => write(receiver.step())));
}

const halfOf = (bytes, wanted) =>
  Buffer.concat(runsOf(bytes).flatMap((run) => (run.isEphemeris === wanted ? run.bytes : [])));

const unmarked = (value) =>
  JSON.parse(JSON.stringify(value).replaceAll(', not heard here', '').replaceAll('"not heard here"', 'null'));

describeWith(['shared'], 'a log served by two casters', () => {
  it('gives the report of the whole log, and so does its archive', async () => {
    const path = capturePath('stromlo-a-2018-07-14.rtcm3');
    const [observations, ephemerides] = [await casterFor(Merger), await casterFor(NavigationReader)];
    const { station, db, report } = await stationWith({
      source: observations.url,
      navigation: ephemerides.url,
    });
    for (const { isEphemeris, bytes } of runsOf(readFileSync(path)))
      await (isEphemeris ? ephemerides : observations).send(bytes);
    vi.restoreAllMocks();
    const whole = await replayFiles(path);
    await until(async () => (await report()).to === whole.to);
    const live = await report();
    expect(unmarked(live.services)).toEqual(unmarked(whole.services));
    expect(unmarked(live.events)).toEqual(unmarked(whole.events));
    expect(live.events[0].message).toBe('R26 is unhealthy: Bn: malfunction, not heard here.');
    expect(station.snapshot().statuses['gps-l1'].G04.reason).toMatch(/not heard here$/);

    await station.stop();
    const { services, events } = await replayFiles(`${db}-raw`);
    expect(JSON.parse(JSON.stringify({ services, events }))).toEqual({
      services: live.services,
      events: live.events,
    });
  });
});

it('goes on after its navigation source dies until the data sets expire, and says so', async () => {
  const glonass = { systems: ['R'], warmStart: true };
  const [observations, ephemerides] = [await casterFor(Merger), await casterFor(NavigationReader)];
  const { station, logged, messages } = await stationWith({
    source: observations.url,
    navigation: ephemerides.url,
    services: ['glonass-l1'],
    date: '2024-02-04',
  });
  await ephemerides.send(Buffer.concat([Buffer.alloc(300, 0xd3), halfOf(rtcmOver(10, glonass), true)]));
  ephemerides.die();
  await until(() => /is down.*until they expire/.test(station.snapshot().advice['navigation-source']));
  await observations.send(halfOf(rtcmOver(1_300, glonass), false));

  // The run starts at 02:59:42 UTC, and the sets of 02:45 serve until 03:15:00 inclusive.
  expect(station.counters()['glonass-l1'].seconds.good).toBe(919);
  expect(station.snapshot().events).toMatchObject([
    { kind: 'data-sets-stopped', cause: 'local', message: expect.stringMatching(/navigation source/) },
  ]);
  expect(station.snapshot().advice['unassessed-glonass-l1']).toMatch(/--navigation/);
  expect(JSON.stringify([logged, messages])).not.toMatch(/hunter/);
});

it('takes a file that appears in a watched folder, whatever else lies there', async () => {
  const bytes = rtcmOver(40, { systems: ['E'], warmStart: true });
  const [folder, observations] = [scratch(), await casterFor(Merger)];
  writeFileSync(join(folder, 'notes.txt'), 'some notes\n');
  const { station, logged } = await stationWith({ source: observations.url, navigation: folder });
  await observations.send(halfOf(bytes, false));
  writeFileSync(join(folder, 'latest'), halfOf(bytes, true));
  await until(() => station.counters()['galileo-e1']?.seconds.good === 40);
  expect(logged.join()).toMatch(/notes.txt: .*no ephemeris/);
});

it("lets the station's own broadcast outrank a second source", () => {
  const events = eventsOver(5);
  const contrary = events.flatMap((event) => {
    if (event.type === 'health') return relayed({ ...event, status: 'unhealthy', reason: 'wrong' });
    return event.type === 'ephemeris'
      ? relayed({ ...event, ephemeris: { ...event.ephemeris, af0S: 1e-3 } })
      : [];
  });
  const last = events.findLastIndex(({ type }) => type === 'measurements');
  const told = (events) => assessed(events).service().at(-1).ranges;
  expect(contrary.length).toBeGreaterThan(8);
  expect(told(events.toSpliced(last, 0, ...contrary))).toEqual(told(events));
});

it('finds envelopes in an archive however it is cut, and leaves a damaged one as bytes', () => {
  const envelope = { clues: { hours: [3_600], channels: { R01: 1 } } };
  const damaged = Buffer.from(seal(envelope)).fill('x', 30, 31);
  const archive = Buffer.concat([
    Buffer.from('ab\n'),
    seal(envelope),
    damaged,
    seal(envelope),
    Buffer.from('\n#'),
  ]);
  for (const size of [1, 7, 1_000]) {
    const unsealer = new Unsealer();
    const parts = [...cut(archive, [size]).flatMap((chunk) => unsealer.push(chunk)), unsealer.end()];
    expect(parts.filter((part) => !(part instanceof Uint8Array))).toEqual([envelope, envelope]);
    expect(String(Buffer.concat(parts.filter((part) => part instanceof Uint8Array)))).toBe(
      `ab\n${damaged}\n#`,
    );
  }
});

it('sends the site to a caster that waits for it, and warns of a virtual station', async () => {
  const caster = await mockCaster((socket, text) => {
    if (text.startsWith('GET / ')) socket.end();
    else socket.write(text.startsWith('GET') ? 'ICY 200 OK\r\n\r\n' : '\xd3');
  });
  const events = [];
  const link = networkLink(`ntrip://${caster.name}/VRS`, {}, () => SITE_M).subscribe((one) =>
    events.push(one),
  );
  onTestFinished(() => link.unsubscribe());
  await until(() => events.some(({ type }) => type === 'advice'));
  expect(events.find(({ type }) => type === 'advice').message).toMatch(/position is no site/);
  expect(caster.requests[0].text).not.toMatch(/GGA/);
  expect(caster.requests[1].text).toMatch(/^\$GPGGA,[\d.]+,5529\.61\d+,N,00827\.40\d+,E,1,12,.*\r\n$/);
  expect(decode(Buffer.from(caster.requests[1].text)).of('discarded')).toEqual([]);
});

it.each(['ntrip://me:hunter2@host', 'http://me:hunter2@host/M', 'me:hunter2@host/M'])(
  'refuses the navigation source %s without quoting it',
  async (navigation) => {
    const options = { source: 'tcp://127.0.0.1:9', db: join(scratch(), 'live.db'), navigation };
    await expect(startStation(options)).rejects.toThrow(/^(?!.*hunter).*navigation/);
  },
);
