import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { SISMON, sismon, startLive, until } from './cli.ts';
import { startNats } from './nats.ts';
import { scratch } from './scratch.ts';

/** Retries an assertion, slowly enough for the server's rate limit. */
export const eventually = (check) => vi.waitFor(check, { timeout: 40_000, interval: 250 });

/** A broker, and the means to start hubs and stations on it. */
export async function startNetwork() {
  const [folder, nats] = [scratch(), await startNats()];
  onTestFinished(nats.stop);
  const path = (name) => join(folder, name);
  const monitor = (name, ...args) =>
    startLive(
      'monitor',
      '--db',
      path(`${name}.db`),
      '--station',
      name,
      '--nats',
      nats.url,
      '--no-archive',
      ...args,
    );
  return {
    nats,
    path,
    monitor,
    /** Sends what a station has stored. */
    upload: (name) => monitor(name, '--port', path('absent'), '--services', 'gps-l1'),
    async hub(name = 'hub', ...args) {
      const hub = await startLive('hub', '--nats', nats.url, '--db', path(`${name}.db`), ...args);
      // While a test blocks on a command, it does not see the server close an idle connection.
      const once = { headers: { connection: 'close' } };
      return { ...hub, get: async (route) => (await fetch(`${hub.url}/api/${route}`, once)).json() };
    },
    /** Stores a virtual station's run. */
    record(name, site, scenario) {
      writeFileSync(path(`${name}.toml`), scenario);
      for (const args of [
        ['simulate', path(`${name}.toml`), '--out', path(`${name}.ubx`)],
        ['replay', path(`${name}.ubx`), '--db', path(`${name}.db`)],
      ]) {
        const { status, stderr } = sismon(...args, '--site', site);
        expect(status, stderr).toBe(0);
      }
    },
  };
}

/** Serves a virtual receiver on loopback, and gives its address. */
export async function startReceiver(...args) {
  const child = spawn(process.execPath, [SISMON, 'simulate', '--listen', '127.0.0.1:0', ...args]);
  onTestFinished(() => void child.kill('SIGKILL'));
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  const [address] = await until(() => log.match(/127\.0\.0\.1:\d+/));
  return `tcp://${address}`;
}
