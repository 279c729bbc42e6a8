import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, it } from 'vitest';
import { SITE_M, START, simulate } from '../protocols/fixtures.ts';
import { sismon, sismonJson, startLive, subscribe, until } from '../support/cli.ts';
import { describeWith } from '../support/needs.ts';
import { ptyPair } from '../support/pty.ts';
import { fromAnyInput } from '../support/replay.ts';
import { scratch } from '../support/scratch.ts';
import { capturePath, NORWAY_SITE } from '../support/stations.ts';

/** A monitor on one end of a pseudo-terminal pair, and a client of it. */
async function station(db, site = String(SITE_M)) {
  const pty = await ptyPair();
  const monitor = await startLive(
    'monitor',
    '--port',
    pty.monitor,
    '--baud',
    '115200',
    '--db',
    db,
    '--site',
    site,
  );
  await monitor.logged(/Reading/);
  const client = await subscribe(monitor.url);
  async function send(bytes, epochs) {
    await writeFile(pty.receiver, bytes);
    await until(() => client.of('epoch').length >= epochs);
  }
  return { monitor, client, send };
}

function query(db, sql) {
  const database = new Sqlite(db, { readonly: true });
  try {
    return database.prepare(sql).pluck().all();
  } finally {
    database.close();
  }
}

const storedTimes = (db) => query(db, "SELECT time FROM seconds WHERE service = 'gps-l1' ORDER BY second");

describeWith(['shared', 'socat'], 'a real capture through a serial port', () => {
  it('reaches the WebSocket and the database, and gives the report of a replay', async () => {
    const db = join(scratch(), 'live.db');
    const { monitor, client, send } = await station(db, NORWAY_SITE);
    expect((await fetch(`${monitor.url}/healthz`)).status).toBe(503);
    await send(readFileSync(capturePath('norway-static.ubx')), 351);
    expect((await fetch(`${monitor.url}/healthz`)).status).toBe(200);
    expect(client.messages[0].type).toBe('snapshot');
    expect(storedTimes(db)).toEqual(client.of('epoch').map(({ time }) => time));

    const replayed = sismonJson('replay', capturePath('norway-static.ubx'), '--site', NORWAY_SITE);
    expect(replayed.services['gps-l1'].samples).toBe(351);
    // The end of a run closes the events whose fault has stopped.
    const events = replayed.events.map(({ time, kind, satellite }) =>
      expect.objectContaining({ time, kind, satellite }),
    );
    expect(await (await fetch(`${monitor.url}/api/report`)).json()).toEqual({
      ...fromAnyInput(replayed),
      events,
    });
    expect(client.of('epoch').at(-1).services['gps-l1'].today.seconds).toEqual(
      replayed.services['gps-l1'].seconds,
    );
    expect(await monitor.stop()).toBe(0);
    expect(sismonJson('report', '--db', db)).toEqual(fromAnyInput(replayed));
  });
});

describeWith(['socat'], 'the monitor', () => {
  it('holds all but the last two seconds after kill -9, and then carries its counters on', async () => {
    const db = join(scratch(), 'live.db');
    const first = await station(db);
    await first.send(simulate(60, { warmStart: true }), 60);
    await first.monitor.stop('SIGKILL');
    expect(query(db, 'PRAGMA integrity_check')).toEqual(['ok']);
    const kept = storedTimes(db).length;
    expect(kept).toBeGreaterThanOrEqual(58);

    const second = await station(db);
    await second.send(simulate(10, { warmStart: true, start: START + 100 }), 10);
    const seconds = { noCoverage: 0, missed: 100 - kept, unavailable: 0, unreliable: 0, good: kept + 10 };
    expect(second.client.of('epoch').at(-1).services['gps-l1'].today.seconds).toEqual(seconds);
    await second.monitor.stop();
    expect(sismonJson('report', '--db', db).services['gps-l1'].seconds).toEqual(seconds);
  });

  it('refuses a second writer, and lets a reader in', async () => {
    const db = join(scratch(), 'live.db');
    const { send } = await station(db);
    await send(simulate(5, { warmStart: true }), 5);
    const { status, stderr } = sismon('demo', '--db', db, '--listen', '127.0.0.1:0');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^sismon: .*another sismon is writing.*\n$/)]);
    expect(sismonJson('report', '--db', db).services['gps-l1'].samples).toBe(5);
  });
});

it('the demo shows a position error from its first second, and answers bad requests clearly', async () => {
  const demo = await startLive('demo');
  await until(() => demo.output.stdout.endsWith(' m\n'));
  expect(demo.output.stdout).toContain(`The dashboard is at ${demo.url}\n`);
  expect(demo.output.stdout).toMatch(/^UTC +gps-l1 .*\n\d\d:\d\d:\d\d( +\d\.\d\d( \/ \d+)? m){5}$/m);
  const answer = await fetch(`${demo.url}/api/report?day=someday`);
  expect([answer.status, (await answer.json()).error]).toEqual([400, expect.stringMatching(/UTC date/)]);
  expect((await fetch(`${demo.url}/nothing`)).status).toBe(404);
  expect((await fetch(`${demo.url}/api/report`, { method: 'POST' })).status).toBe(405);
  expect(await demo.stop('SIGINT')).toBe(0);
});
