import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect, nkeys } from '@nats-io/transport-node';
import Sqlite from 'better-sqlite3';
import { describe, expect, it, onTestFinished } from 'vitest';
import { decode } from '../../src/hub/decode.ts';
import { eventValues } from '../../src/store/event-row.ts';
import { acknowledge, aimAt, nextUnsent } from '../../src/store/unsent.ts';
import { STREAM } from '../../src/uplink/connection.ts';
import { bodiesOf } from '../../src/uplink/messages.ts';
import { encode, subjectOf, tokenOf } from '../../src/uplink/wire.ts';
import { sismon, startLive, until } from '../support/cli.ts';
import { assessed, eventsOver, recorded } from '../support/monitor.ts';
import { startNats } from '../support/nats.ts';
import { operatorFiles } from '../support/nats-operator.ts';
import { describeWith } from '../support/needs.ts';
import { scratch } from '../support/scratch.ts';

/** A busy machine may miss the broker's 2 s for logging in. The station then tries again. */
const OUTCOME = /caught up|No link(?!.*(too long|EPIPE|ECONNRESET)).*/;

const NAME = 'Tromsø roof.*';

async function broker(options) {
  const nats = await startNats(options);
  onTestFinished(nats.stop);
  return nats;
}

/** Every message in the stream, decoded. */
async function streamed({ url }) {
  const connection = await connect({ servers: url });
  const { streams } = await jetstreamManager(connection);
  const messages = [];
  for (let seq = 1, { state } = await streams.info(STREAM); seq <= state.last_seq; seq++) {
    const { data, subject } = await streams.getMessage(STREAM, { seq });
    const { message, reason } = decode(data);
    expect(reason).toBeUndefined();
    expect(subject).toBe(subjectOf('default', message));
    messages.push(message);
  }
  await connection.close();
  return messages;
}

function stored(db, sql) {
  const database = new Sqlite(db, { readonly: true });
  const rows = database.prepare(sql).raw().all();
  database.close();
  return rows;
}

async function expectAllSent(nats, db) {
  const messages = await streamed(nats);
  const of = (kind) => messages.filter((message) => message.kind === kind);
  const same = (table, columns, keys, rows) => {
    const keyed = (rows) => Object.fromEntries(rows.map((row) => [row.slice(0, keys), JSON.stringify(row)]));
    const own = stored(db, `SELECT ${columns} FROM ${table}`);
    expect(own.length, table).toBeGreaterThan(0);
    expect(keyed(rows)).toEqual(keyed(own));
  };
  same(
    'samples',
    '*',
    2,
    of('epochs').flatMap(({ rows }) => rows),
  );
  same(
    'status_changes',
    '*',
    3,
    of('statuses').flatMap(({ service, changes }) =>
      changes.map((c) => [service, c.satellite, c.time, c.status, c.reason]),
    ),
  );
  same(
    'events',
    '*',
    4,
    of('events').flatMap(({ events }) => events.map(eventValues)),
  );
  // The day that the demo is writing has a summary only between a replay and the next epoch.
  const [[lastSecond]] = stored(db, 'SELECT max(second) FROM samples');
  const longAgo = lastSecond - 2 * 86_400;
  same(
    `days, json_each(summary) WHERE second < ${longAgo}`,
    'second, key, value',
    2,
    of('day')
      .filter(({ day }) => day < longAgo)
      .map(({ day, service, summary }) => [day, service, JSON.stringify(summary)]),
  );
  same(
    'sites',
    'second, x_m, y_m, z_m',
    1,
    of('station')
      .at(-1)
      .sites.map(({ second, ecefM }) => [second, ...ecefM]),
  );
  expect(new Set(messages.map(({ station }) => station))).toEqual(new Set([NAME]));
  return of;
}

function replayInto(db, start) {
  const capture = join(scratch(), 'capture.ubx');
  const made = sismon('simulate', 'config/scenarios/range-step.toml', '--start', start, '--out', capture);
  expect(made.status, made.stderr).toBe(0);
  expect(sismon('replay', capture, '--db', db).status).toBe(0);
}

describeWith(['nats-server', 'openssl'], 'the uplink', () => {
  it('sends all that is stored, through outages, kills, late data and a lost stream', async () => {
    const [nats, db] = [await broker(), join(scratch(), 'station.db')];
    const start = ({ url }) => startLive('demo', '--db', db, '--station', NAME, '--nats', url);
    const unsent = () => stored(db, "SELECT 1 FROM unsent WHERE source = 'samples'").length;
    replayInto(db, '2024-03-02T10:00:00Z');
    let station = await start(nats);
    await station.logged(/caught up/);

    await nats.kill();
    await station.logged(/"uplink".*No link to NATS/);
    await until(() => unsent() >= 2);
    await nats.restart();
    await station.logged(/caught up[\s\S]*caught up/);

    await nats.kill();
    await until(() => unsent() >= 2);
    await station.stop('SIGKILL');
    replayInto(db, '2024-03-01T10:00:00Z');
    station = await start(nats);
    await station.logged(/nothing listens there/);
    await nats.restart();
    await station.logged(/caught up/);
    expect(await station.stop()).toBe(0);
    const of = await expectAllSent(nats, db);
    expect(of('epochs').some(({ rows }) => rows.length > 10)).toBe(true);
    expect(stored(db, 'SELECT * FROM unsent')).toEqual([]);

    const fresh = await broker();
    station = await start(fresh);
    await station.logged(/caught up/);
    await station.stop();
    await expectAllSent(fresh, db);
  }, 120_000);

  it('logs in over TLS to the example broker, and logs no secret', async () => {
    const [key, cert, conf] = ['server.key', 'server.pem', 'conf'].map((name) => join(scratch(), name));
    const make = 'req -x509 -newkey ed25519 -nodes -subj /CN=nats -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...make.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
    const example = readFileSync('config/nats-server.conf', 'utf8')
      .replace(/^listen.*|store_dir.*/gm, '')
      .replace(/# (ca_file|verify)/g, '$1')
      .replace('/etc/nats/server.key', key)
      .replace(/\/etc\/nats\/\w+\.pem/g, cert);
    writeFileSync(conf, example);
    const env = { SISMON_HUB_PASSWORD: 'other', SISMON_STATION_PASSWORD: 'hush/hush' };
    const { port } = await broker({ args: ['-c', conf], env });
    const client = ['--nats-cert', cert, '--nats-key', key];
    for (const [password, flags, outcome] of [
      ['hush%2Fhush', ['--nats-ca', cert], /caught up/],
      ['hushed', ['--nats-ca', cert], /refuses these credentials/],
      ['hush%2Fhush', [], /not trusted/],
    ]) {
      const station = await startLive(
        'demo',
        '--nats',
        `tls://station:${password}@127.0.0.1:${port}`,
        ...client,
        ...flags,
      );
      const [said] = await station.logged(OUTCOME);
      expect(said).toMatch(outcome);
      expect(await station.stop()).toBe(0);
      expect(JSON.stringify(station.output)).not.toContain('hush');
    }
  }, 60_000);

  it('logs in with a token or an nkey', async () => {
    const [seed, conf] = ['seed', 'conf'].map((name) => join(scratch(), name));
    const user = nkeys.createUser();
    writeFileSync(seed, `${Buffer.from(user.getSeed())}\n`);
    writeFileSync(conf, `authorization { users: [{ nkey: ${user.getPublicKey()} }] }`);
    const [byKey, byToken] = [
      await broker({ args: ['-c', conf] }),
      await broker({ args: ['--auth', 'hush'] }),
    ];
    for (const flags of [[byKey.url, '--nats-nkey', seed], [byToken.url.replace('//', '//hush@')]]) {
      const station = await startLive('demo', '--nats', ...flags);
      expect((await station.logged(OUTCOME))[0]).toBe('caught up');
    }
  }, 60_000);

  it("logs in with a credentials file to an operator's broker", async () => {
    const { conf, creds } = operatorFiles(scratch());
    const { url } = await broker({ args: ['-c', conf] });
    const station = await startLive('demo', '--nats', url, '--nats-creds', creds);
    expect((await station.logged(OUTCOME))[0]).toBe('caught up');
  }, 60_000);

  it('refuses bad settings in one line', async () => {
    const { url, port } = await broker();
    for (const [args, cause] of [
      [
        ['monitor', '--source', `tcp://127.0.0.1:${port}`, '--db', join(scratch(), 'db'), '--nats', url],
        /needs --station/,
      ],
      [['demo', '--nats', url.replace('//', '//me:hush/hush@')], /percent-encode/],
      [['demo', '--nats', url, '--nats-creds', 'package.json'], /not a NATS credentials file/],
      [['demo', '--nats', url, '--nats-cert', 'package.json'], /go together/],
    ]) {
      const { status, stderr } = sismon(...args);
      expect(stderr).toMatch(cause);
      expect([status, stderr.trim().split('\n').length, stderr.includes('hush')]).toEqual([2, 1, false]);
    }
  }, 60_000);
});

describe('the outbox and the wire', () => {
  const queries = recorded(assessed(eventsOver(3)).items);
  const pending = () => nextUnsent(queries, 0, 1e9);
  aimAt(queries, 'a broker');
  const message = {
    station: NAME,
    ...bodiesOf(queries, pending(), []).find(({ kind }) => kind === 'epochs'),
  };

  it('keeps a correction that comes while its second is on its way', () => {
    acknowledge(queries, pending());
    const [second] = message.rows[0];
    const lasts = (seconds) =>
      queries.run(
        'UPDATE samples SET duration_s = ? WHERE second = ? AND service = ?',
        seconds,
        second,
        message.service,
      );
    lasts(5);
    const onItsWay = pending();
    lasts(2);
    acknowledge(queries, onItsWay);
    const { rows } = bodiesOf(queries, pending(), []).find(({ service }) => service === message.service);
    expect(rows.map((row) => [row[0], row[3]])).toEqual([[second, 2]]);
  });

  it('tells a malformed message from one of another version', () => {
    expect(decode(encode(message))).toEqual({ type: 'message', message });
    const sound = JSON.parse(Buffer.from(encode(message)).toString());
    const typeOf = (change) => decode(Buffer.from(JSON.stringify({ ...sound, ...change }))).type;
    expect(typeOf({ version: 3, kind: 'new' })).toBe('unknown-version');
    const column = (at, value) => ({ rows: [sound.rows[0].with(at, value)] });
    const changes = [{ version: '1' }, { kind: 'toString' }, { station: '' }, { extra: 1 }, { rows: null }];
    for (const change of [
      ...changes,
      column(1, 'galileo-e1'),
      column(3, 31),
      column(22, 'AAAA'),
      column(24, 'AAAA'),
      { version: 1 },
    ]) {
      expect(typeOf(change), JSON.stringify(change)).toBe('malformed');
    }
    for (const text of ['', 'null', '[]', '{']) expect(decode(Buffer.from(text)).type).toBe('malformed');
  });

  it('gives each name its own token', () => {
    const tokens = ['a.b', 'a b', 'a_b', '>', '*', '北京', '上海'].map(tokenOf);
    expect(new Set(tokens.filter((token) => /^[\w-]+$/.test(token))).size).toBe(7);
  });
});
