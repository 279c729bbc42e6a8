import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, it, onTestFinished } from 'vitest';
import WebSocket, { WebSocketServer } from 'ws';
import { SITE_M } from '../protocols/fixtures.ts';
import { startLive, subscribe, until } from '../support/cli.ts';
import { secondsOf } from '../support/feed.ts';
import { describeWith } from '../support/needs.ts';
import { scratch } from '../support/scratch.ts';

const TOKEN = 'a-long-secret';
const { code } = transformSync(readFileSync('clients/follow.ts', 'utf8'), { loader: 'ts' });

/** Both clients, each with what it has printed. */
const startClients = (url, token = TOKEN) =>
  [
    [process.execPath, '--input-type=module', '-e', code, 'follow'],
    ['python3', 'clients/follow.py'],
  ].map(([program, ...args]) => {
    const child = spawn(program, [...args, url], { env: { ...process.env, SISMON_TOKEN: token } });
    onTestFinished(() => void child.kill('SIGKILL'));
    const client = { printed: '', closed: once(child, 'close') };
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (client.printed += text));
    return client;
  });

const allPrint = (clients, pattern) =>
  Promise.all(
    clients.map((client) => expect.poll(() => client.printed, { timeout: 60_000 }).toMatch(pattern)),
  );

/** A receiver on TCP that sends only when told to, and never hangs up. */
async function startReceiver() {
  const [next, sockets] = [secondsOf({ warmStart: true }), []];
  const server = createServer((socket) => sockets.push(socket.on('error', () => {}).resume())).listen(
    0,
    '127.0.0.1',
  );
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  async function send(seconds) {
    const socket = await until(() => sockets.findLast(({ writable }) => writable));
    for (let second = 0; second < seconds; second++) socket.write(next());
  }
  return { source: `tcp://127.0.0.1:${server.address().port}`, send };
}

/** As a server behind a cut cable: it says one thing, and then nothing. */
async function startSilentServer() {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => void server.close());
  const seen = { pongs: 0 };
  server.on('connection', (socket) => {
    socket.on('pong', (data) => (seen.pongs += Number(String(data) === 'there?'))).ping('there?');
    socket.send(JSON.stringify({ type: 'of a later release', padding: 'x'.repeat(70_000) }));
    socket.send('{"type":"heartbeat",', { fin: false });
    socket.send('"stale":false,"reason":null}');
  });
  await once(server, 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, seen };
}

describeWith(['python3'], 'a program that follows the counters', () => {
  it('hears when the receiver dies, the monitor restarts or the server falls silent', async () => {
    // Its wait passes while the rest runs.
    const silent = await startSilentServer();
    const abandoned = startClients(silent.url);

    const { source, send } = await startReceiver();
    const options = [
      '--source',
      source,
      '--passive',
      '--site',
      SITE_M.join(),
      '--db',
      join(scratch(), 'a.db'),
      '--token',
      TOKEN,
      '--json',
    ];
    const monitor = await startLive('monitor', ...options);
    const live = async () => (await fetch(`${monitor.url}/api/live?token=${TOKEN}&services=gps-l1`)).json();
    const clients = startClients(monitor.url);
    const released = await subscribe(monitor.url, `/ws?types=epoch&token=${TOKEN}`);
    await allPrint(clients, /^stale: No epoch has arrived yet/);

    await send(30);
    await allPrint(clients, /\nlive\n.*gps-l1 availability 1\.000000\n/s);
    expect(await live()).toMatchObject({ type: 'epoch', stale: false, link: 'up' });

    await allPrint(clients, /\nstale: No epoch for \d+ s/);
    const last = released.messages.at(-1);
    const answer = await live();
    expect(answer).toMatchObject({ stale: true, time: last.time });
    expect(answer.services).toEqual({ 'gps-l1': last.services['gps-l1'] });
    expect(answer.age).toBeGreaterThan(5);
    expect(new Set(released.messages.map(({ type }) => type))).toEqual(new Set(['snapshot', 'epoch']));
    await until(() => /^{"type":"heartbeat".*"age":[\d.]+,"stale":true/m.test(monitor.output.stdout));

    const misspelt = new WebSocket(`ws://${new URL(monitor.url).host}/ws?service=gps-l1&token=${TOKEN}`);
    const [{ headers }] = await once(
      misspelt.on('error', () => {}),
      'upgrade',
    );
    expect(headers['sismon-ignored-parameters']).toBe('service');

    for (const client of startClients(monitor.url, 'a-wrong-secret')) {
      expect((await client.closed)[0]).toBe(2);
      expect(client.printed).toMatch(/^Refused with 401: .*token is missing or wrong/);
    }

    expect(await monitor.stop()).toBe(0);
    await startLive('monitor', ...options, '--listen', new URL(monitor.url).host);
    await allPrint(clients, /\nlost: .*\nstale: No epoch has arrived yet/);
    await send(30);
    await allPrint(clients, /\nlost: .*\nlive\n.*gps-l1 availability/s);

    await allPrint(abandoned, /^live\nlost: The server is silent\.\nlive\n/);
    expect(silent.seen.pongs).toBeGreaterThanOrEqual(2);
  });
});
