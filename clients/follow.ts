// Follows one service's counters, and says when they can no longer be trusted. It needs the package `ws`.
//
//   npx tsx follow.ts [http://127.0.0.1:8750] [gps-l1]
//
// A token is read from SISMON_TOKEN.
import { setTimeout as sleep } from 'node:timers/promises';
import type { LiveMessage, ServiceName } from 'sismon';
import WebSocket from 'ws';

/** Three heartbeats. A cut cable closes no connection, so only silence shows it. */
const SILENCE_MS = 15_000;
const RETRY_MS = { first: 1_000, longest: 30_000 };

const [address = 'http://127.0.0.1:8750', service = 'gps-l1'] = process.argv.slice(2);
const token = process.env.SISMON_TOKEN;
const query = new URLSearchParams({ types: 'epoch,heartbeat', services: service, satellites: 'false' });
const url = `${address.includes('://') ? '' : 'http://'}${address.replace(/\/+$/, '')}/ws?${query}`;

let state = '';
let retryMs = RETRY_MS.first;

function enter(next: 'live' | 'stale' | 'unwell' | 'lost', reason: string | null): void {
  if (next !== state) console.log(reason ? `${next}: ${reason}` : next);
  state = next;
}

function handle(message: LiveMessage): void {
  if (message.type === 'snapshot') handle(message.heartbeat);
  if (message.type === 'heartbeat')
    enter(message.stale ? 'stale' : message.reason ? 'unwell' : 'live', message.reason);
  if (message.type === 'epoch') {
    if (state === 'stale') enter('live', null);
    const today = message.services[service as ServiceName]?.today;
    const share = today?.availability?.toFixed(6) ?? 'unknown';
    console.log(`${message.time} ${service} availability ${share}`);
  }
}

/** Resolves, when the connection has ended, to why. */
const follow = (): Promise<string> =>
  new Promise((resolve) => {
    const socket = new WebSocket(url, { headers: token ? { Authorization: `Bearer ${token}` } : {} });
    const silence = setTimeout(() => end('The server is silent.'), SILENCE_MS);
    function end(reason: string): void {
      clearTimeout(silence);
      resolve(reason);
      socket.terminate();
    }
    socket.on('message', (data) => {
      silence.refresh();
      retryMs = RETRY_MS.first;
      handle(JSON.parse(String(data)) as LiveMessage);
    });
    socket.on('unexpected-response', async (_, response) => {
      const { statusCode = 0 } = response;
      if (statusCode === 429 || statusCode >= 500) return end(`The server answered ${statusCode}.`);
      // A wrong token or service stays wrong.
      console.error(`Refused with ${statusCode}: ${(await response.toArray()).join('')}`);
      process.exit(2);
    });
    socket.on('error', (error) => end(error.message));
    socket.on('close', () => end('The connection closed.'));
  });

for (;;) {
  enter('lost', await follow());
  await sleep(retryMs);
  retryMs = Math.min(2 * retryMs, RETRY_MS.longest);
}
