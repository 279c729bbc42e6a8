// One hub and its broker on loopback: 500 stations in real time, a backlog, and then as many as that suggests.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect, createInbox } from '@nats-io/transport-node';
import { has, SISMON, show } from './measure.js';
import { loadSource, virtualStations } from './stations.js';

const TARGET = { stations: 500, seconds: 20 };
const BACKLOG = { stations: 1_500, seconds: 30 };
/** Of the rate at which the backlog drained. The publisher and the broker need their share of the cores. */
const TRIAL = { share: 0.7, seconds: 12 };
const LONGEST_LAG_S = 2;
/** Stations send at different moments of the second. */
const SLICES = 10;
const PAGE_ROUTES = ['stations?brief=true', 'constellation', 'events?limit=200'];

const nowS = () => performance.now() / 1000;
const proc = (pid, file) => readFileSync(`/proc/${pid}/${file}`, 'utf8');
const peakMb = (pid) => Number(proc(pid, 'status').match(/VmHWM:\s*(\d+)/)[1]) * 1.024e-3;
const cpuS = (pid) =>
  proc(pid, 'stat')
    .split(' ')
    .slice(13, 15)
    .reduce((sum, ticks) => sum + ticks / 100, 0);
const bytesIn = (folder) =>
  readdirSync(folder, { recursive: true }).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);

async function until(condition) {
  for (const endS = nowS() + 60; !(await condition()); await sleep(50)) {
    if (nowS() > endS) throw new Error(`Gave up waiting for ${condition}`);
  }
}

/** Runs `use` with a new broker, a new hub and a publisher, and adds the bytes that each has stored. */
async function withHub(parent, { startNats, messagesOf }, use) {
  const [folder, nats] = [mkdtempSync(join(parent, 'hub-')), await startNats()];
  const args = ['hub', '--nats', nats.url, '--db', join(folder, 'hub.db'), '--listen', '127.0.0.1:0'];
  const hub = spawn(process.execPath, [SISMON, ...args], { stdio: ['ignore', 'ignore', 'pipe'] });
  const closed = once(hub, 'close');
  const connection = await connect({ servers: nats.url });
  let log = '';
  try {
    hub.stderr.on('data', (text) => (log += text));
    await until(() => /Listening on/.test(log) || hub.exitCode !== null);
    const [, url] = log.match(/Listening on (http:\/\/[\d.:]+)/) ?? [];
    if (!url) throw new Error(log);
    const get = async (route) => (await fetch(`${url}/api/${route}`)).json();
    await until(async () => (await get('hub')).connected);

    const [reply, count] = [createInbox(), { sent: 0, stored: 0, bytes: 0 }];
    connection.subscribe(reply, { callback: () => count.stored++ });
    function send(stations, second, slice) {
      for (let index = slice; index < stations; index += SLICES) {
        for (const [subject, bytes] of messagesOf(index, second)) {
          connection.publish(subject, bytes, { reply });
          count.sent++;
          count.bytes += `PUB ${subject} ${reply} ${bytes.length}\r\n\r\n`.length + bytes.length;
        }
      }
    }
    const drained = () =>
      until(async () => {
        const { taken, lastSetAside } = await get('hub');
        if (lastSetAside.length > 0) throw new Error(`Set aside: ${JSON.stringify(lastSetAside[0])}`);
        return taken >= count.sent;
      });
    const result = await use({ hub, nats, get, send, count, drained });
    const [hubMb, brokerMb] = [peakMb(hub.pid), peakMb(nats.pid)];
    const { state } = await (await jetstreamManager(connection)).streams.info('SISMON');
    hub.kill();
    await closed;
    return { ...result, ...count, hubMb, brokerMb, streamBytes: state.bytes, hubBytes: bytesIn(folder) };
  } finally {
    for (const [, warning] of log.matchAll(/"level":"warn".*"msg":"(.*)"/g)) show('the hub warns', warning);
    hub.kill('SIGKILL');
    await connection.close();
    await nats.stop();
  }
}

/** The first second, with each station's sites and statuses, is not timed. One page is open meanwhile. */
const inRealTime =
  ({ stations, seconds }) =>
  async ({ hub, nats, get, send, count, drained }) => {
    for (let slice = 0; slice < SLICES; slice++) send(stations, 0, slice);
    await drained();
    const [startS, hubS, brokerS] = [nowS(), cpuS(hub.pid), cpuS(nats.pid)];
    const due = [];
    let [lagS, isSending] = [0, true];
    async function watch() {
      for (let turn = 0; isSending || due.length > 0; turn++) {
        if (turn % 10 === 0) await get(PAGE_ROUTES[(turn / 10) % PAGE_ROUTES.length]);
        const { taken } = await get('hub');
        lagS = Math.max(lagS, nowS() - (due[0]?.atS ?? nowS()));
        while (due[0]?.sent <= taken) due.shift();
        if (lagS > 60) throw new Error('The hub is over a minute behind');
        await sleep(100);
      }
    }
    async function publish() {
      for (let tick = 0; tick < seconds * SLICES; tick++) {
        const atS = startS + tick / SLICES;
        await sleep(Math.max(0, 1000 * (atS - nowS())));
        send(stations, 1 + Math.floor(tick / SLICES), tick % SLICES);
        due.push({ atS, sent: count.sent });
      }
      isSending = false;
    }
    await Promise.all([watch(), publish()]);
    return {
      lagS,
      hubCores: (cpuS(hub.pid) - hubS) / seconds,
      brokerCores: (cpuS(nats.pid) - brokerS) / seconds,
    };
  };

const fromBacklog =
  ({ stations, seconds }) =>
  async ({ hub, get, send, count, drained }) => {
    hub.kill('SIGSTOP');
    for (let second = 0; second < seconds; second++) {
      for (let slice = 0; slice < SLICES; slice++) send(stations, second, slice);
      await until(() => count.sent - count.stored < 10_000);
    }
    await until(() => count.stored === count.sent);
    const [startS, hubS] = [nowS(), cpuS(hub.pid)];
    hub.kill('SIGCONT');
    await drained();
    // The hub puts off summing samples into days, so that work is asked for and counted here.
    const total = stations * seconds;
    const summed = async () =>
      Object.values((await get('network')).services['gps-l1']?.service.seconds ?? {}).reduce(
        (sum, one) => sum + one,
        0,
      );
    const takenS = nowS() - startS;
    await until(async () => (await summed()) === total);
    return {
      consumer: total / takenS,
      rate: total / (nowS() - startS),
      ratePerCore: total / (cpuS(hub.pid) - hubS),
    };
  };

function showLive(stations, { lagS, hubCores, hubMb, brokerCores, brokerMb }, isTarget) {
  const keepsUp = lagS <= LONGEST_LAG_S;
  const lag = `${keepsUp ? 'keeps up' : 'falls behind'}, at most ${lagS.toFixed(1)} s late`;
  show(`${stations} stations at 1 Hz`, lag, `${LONGEST_LAG_S} s`, isTarget ? keepsUp : null);
  show('  hub', `${(100 * hubCores).toFixed(0)}% of a core, ${hubMb.toFixed(0)} MB`);
  show('  broker', `${(100 * brokerCores).toFixed(0)}% of a core, ${brokerMb.toFixed(0)} MB`);
}

export default async function (folder) {
  const source = await loadSource(folder);
  if (!has('nats-server')) return;
  const parts = { ...source, messagesOf: virtualStations(folder, BACKLOG.seconds, source) };
  showLive(TARGET.stations, await withHub(folder, parts, inRealTime(TARGET)), true);

  const backlog = await withHub(folder, parts, fromBacklog(BACKLOG));
  show(
    `a backlog of ${BACKLOG.stations} stations × ${BACKLOG.seconds} s`,
    `${backlog.rate.toFixed(0)} station-seconds a second`,
  );
  show('  for each second of CPU', `${backlog.ratePerCore.toFixed(0)} station-seconds`);
  show('  without summing them into days', `${backlog.consumer.toFixed(0)} station-seconds a second`);
  const each = (bytes) => `${(bytes / BACKLOG.stations / BACKLOG.seconds).toFixed(0)} bytes`;
  show('  a station-second on the wire', each(backlog.bytes));
  show("  in the broker's stream", each(backlog.streamBytes));
  show("  in the hub's database", each(backlog.hubBytes));

  const stations = 100 * Math.max(1, Math.floor((TRIAL.share * backlog.rate) / 100));
  showLive(stations, await withHub(folder, parts, inRealTime({ ...TRIAL, stations })), false);
}
