import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { VirtualReceiver } from '../../src/simulator/receiver.ts';
import { SITE_M, START } from '../protocols/fixtures.ts';
import { sismonJson, startLive, subscribe, until } from '../support/cli.ts';
import { describeWith } from '../support/needs.ts';
import { ptyPair } from '../support/pty.ts';
import { fromAnyInput } from '../support/replay.ts';
import { scratch } from '../support/scratch.ts';

const SITE = ['--site', String(SITE_M)];

/** A monitor whose receiver starts 42 s before 03:00 UTC. */
async function station() {
  const db = join(scratch(), 'live.db');
  const pty = await ptyPair();
  const port = ['--port', pty.monitor, '--baud', '115200', '--passive'];
  const monitor = await startLive('monitor', ...port, '--db', db, ...SITE);
  await monitor.logged(/Reading/);
  const client = await subscribe(monitor.url);
  const receiver = new VirtualReceiver({ siteM: SITE_M, start: START - 24, seed: 1, warmStart: true });
  const sent = [];
  async function send(seconds) {
    for (let second = 0; second < seconds; second++) {
      sent.push(receiver.next());
      await writeFile(pty.receiver, sent.at(-1));
    }
    await until(() => client.of('epoch').length >= sent.length);
  }
  const files = () =>
    (existsSync(`${db}-raw`) ? readdirSync(`${db}-raw`) : []).map((name) => join(`${db}-raw`, name));
  const archived = () =>
    Buffer.concat(files().map((file) => gunzipSync(readFileSync(file), { finishFlush: 2 })));
  const isAllArchived = () => archived().equals(Buffer.concat(sent));
  const health = async () => {
    const response = await fetch(`${monitor.url}/healthz`);
    return { status: response.status, ...(await response.json()) };
  };
  return { db, monitor, send, files, isAllArchived, health };
}

describeWith(['socat'], 'storage', () => {
  it('archives every byte across an hour, and after kill -9 the replay gives the live report', async () => {
    const { monitor, send, files, isAllArchived } = await station();
    await send(20);
    await send(70);
    const live = await (await fetch(`${monitor.url}/api/report`)).json();
    await until(isAllArchived);
    await monitor.stop('SIGKILL');
    expect(files().map((file) => file.slice(-10))).toEqual(['02Z.raw.gz', '03Z.raw.gz']);
    expect(live.services['gps-l1'].samples).toBe(90);
    expect(sismonJson('replay', ...files(), ...SITE)).toEqual(fromAnyInput(live));
  });

  it('goes on while no file can grow, says so, and resumes with nothing lost', async () => {
    const { db, monitor, send, isAllArchived, health } = await station();
    const limitFiles = (bytes) =>
      execFileSync('prlimit', ['--pid', String(monitor.pid), `--fsize=${bytes}:`]);
    await send(5);
    limitFiles(1000);
    await send(10);
    await monitor.logged(/raw archive is not being written/);
    await send(1);
    expect(await health()).toMatchObject({
      status: 503,
      reason: expect.stringMatching(/Nothing is being stored/),
    });
    limitFiles('unlimited');
    await until(async () => {
      await send(1);
      return (await health()).status === 200;
    });
    const live = await (await fetch(`${monitor.url}/api/report`)).json();
    expect(await monitor.stop()).toBe(0);
    expect(isAllArchived()).toBe(true);
    expect(live.services['gps-l1'].seconds.missed).toBe(0);
    expect(sismonJson('report', '--db', db)).toEqual(live);
  });

  it('keeps no archive of the demo, whatever the configuration says', async () => {
    const folder = scratch();
    writeFileSync(join(folder, 'sismon.toml'), 'archive = "raw"\n');
    const demo = await startLive('demo', '--config', join(folder, 'sismon.toml'));
    await until(() => demo.output.stdout !== '');
    expect(await demo.stop()).toBe(0);
    expect(readdirSync(folder)).toEqual(['sismon.toml']);
  });
});
