import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import WebSocket from 'ws';
import { SISMON, sismon } from './measure.js';

export const SITE = '1.35,103.82,40';

async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 3_000) throw new Error(`Gave up waiting for ${condition}`);
    await sleep(10);
  }
}

/** A virtual capture's frames, each second's up to and including its measurements, and then the rest. */
export function simulatedSeconds(folder, count, startMs) {
  const path = join(folder, 'live.ubx');
  const start = startMs === undefined ? [] : ['--start', new Date(startMs).toISOString()];
  sismon('simulate', ...start, '--duration', String(count), '--out', path);
  const bytes = readFileSync(path);
  const seconds = [];
  for (let at = 0, from = 0; at < bytes.length; ) {
    const isEpoch = bytes.readUInt16BE(at + 2) === 0x0215;
    const start = at;
    at += 8 + bytes.readUInt16LE(at + 4);
    if (!isEpoch) continue;
    seconds.push({ before: bytes.subarray(from, start), epoch: bytes.subarray(start, at) });
    from = at;
  }
  return seconds;
}

/** `sismon monitor` with its database and archive, on a pseudo-terminal. */
export async function withMonitor(folder, name, flags, use) {
  const [receiver, port] = ['receiver', 'port'].map((end) => join(folder, `${name}-${end}`));
  const socat = spawn(
    'socat',
    [receiver, port].map((link) => `pty,raw,echo=0,link=${link}`),
  );
  const args = [
    'monitor',
    '--port',
    port,
    '--passive',
    '--site',
    SITE,
    '--db',
    join(folder, `${name}.db`),
    '--listen',
    '127.0.0.1:0',
    ...flags,
  ];
  const child = spawn(process.execPath, [SISMON, ...args], { stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  try {
    await until(() => /Reading/.test(log));
    const [, address] = log.match(/Listening on http:\/\/([\d.:]+)/);
    const proc = (file) => readFileSync(`/proc/${child.pid}/${file}`, 'utf8');
    await use({
      receiver,
      address,
      until,
      pid: child.pid,
      memoryMb: () => Number(proc('status').match(/VmRSS:\s*(\d+)/)[1]) * 1.024e-3,
      cpuS: () =>
        proc('stat')
          .split(' ')
          .slice(13, 15)
          .reduce((sum, ticks) => sum + ticks / 100, 0),
      async client(onEpoch) {
        const socket = new WebSocket(`ws://${address}/ws`).on('error', () => {});
        socket.on('message', (data) => data.toString('latin1', 9, 14) === 'epoch' && onEpoch(data));
        await once(socket, 'open');
        return socket;
      },
    });
  } finally {
    child.kill();
    await once(child, 'close');
    socat.kill();
  }
}
