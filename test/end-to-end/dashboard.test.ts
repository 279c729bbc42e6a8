import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { withBrowser } from '../support/browser.ts';
import { sismon, startLive } from '../support/cli.ts';
import { describeWith } from '../support/needs.ts';
import { scratch } from '../support/scratch.ts';

const SITE = ['--site', '1.35,103.82,40'];

/** G09 is 200 m off from 12:00:30 to 12:01:30. A shorter run is the start of a longer one. */
function rangeStep(seconds, ...options) {
  const out = join(scratch(), 'capture.ubx');
  const run = sismon(
    'simulate',
    'config/scenarios/range-step.toml',
    '--duration',
    `${seconds}`,
    '--out',
    out,
    ...options,
  );
  expect(run.status, run.stderr).toBe(0);
  return out;
}

/** A monitor on a TCP source that sends only what the test plays. */
async function startMonitor(db = join(scratch(), 'sismon.db')) {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket.on('error', () => {})));
  await once(server, 'listening');
  const connected = once(server, 'connection');
  const source = `tcp://127.0.0.1:${server.address().port}`;
  const { url } = await startLive('monitor', '--source', source, '--db', db, '--no-archive', ...SITE);
  await connected;
  return { url, play: (bytes) => sockets.at(-1).write(bytes) };
}

describeWith(['chromium'], 'the dashboard', () => {
  const open = withBrowser();

  it('names a faulty satellite and its start, and goes stale when the data stops', async () => {
    const [sound, faulty] = [20, 45].map((seconds) => readFileSync(rangeStep(seconds)));
    const { url, play } = await startMonitor();
    const { page, errors, hosts, region, sees } = await open(url);
    await sees('Systems', 'Not being observed');

    play(sound);
    await sees('Systems', 'All services are good');
    await sees('Station', 'Receiving normally');

    play(faulty.subarray(sound.length));
    await sees('Systems', /G09 range error since 12:00:3\d/);
    await sees('Events', 'G09');
    expect(await region('Satellites').locator('tbody tr').first().innerText()).toMatch(
      /G09.*range error.*(199|20[01]) m/s,
    );
    expect(await region('Sky').locator('.ring').count()).toBe(4);
    await sees('Errors over time', 'G09');

    await sees('Station', 'No data from the receiver');
    await sees('Systems', 'Not being observed');
    expect(await page.locator('.stale').count()).toBe(1);
    expect([errors, [...hosts]]).toEqual([[], [new URL(url).host]]);
  });

  it('goes stale and recovers across a restart, with the station’s name as text', async () => {
    const name = '<script>alert(1)</script><img src=x>';
    const first = await startLive('demo', '--no-faults', '--station', name);
    const { host } = new URL(first.url);
    const { page, errors, hosts, sees } = await open(first.url);
    await sees('Station', 'Receiving normally');
    expect([await page.locator('h1').innerText(), await page.locator('body script, img').count()]).toEqual([
      name,
      0,
    ]);
    expect(errors).toEqual([]);

    await first.stop();
    await sees('Station', 'The monitor does not answer');
    expect(await page.locator('header').innerText()).toContain('Stale');

    await startLive('demo', '--no-faults', '--listen', host);
    await sees('Station', 'Receiving normally');
    expect(await page.locator('.stale').count()).toBe(0);
    // The browser itself logs each connection that failed while the server was away.
    expect([errors.filter((error) => !/net::ERR_|WebSocket connection/.test(error)), [...hosts]]).toEqual([
      [],
      [host],
    ]);
  });

  it('explains a cold start', async () => {
    const { url, play } = await startMonitor();
    const { sees } = await open(url);
    await sees('Systems', 'Not being observed');
    play(readFileSync(rangeStep(5, '--cold-start')));
    await sees('Systems', 'Waiting for ephemerides');
  });

  it('shows stored data on a phone, from the keyboard', async () => {
    const db = join(scratch(), 'sismon.db');
    expect(sismon('replay', rangeStep(180), '--db', db, ...SITE).status).toBe(0);
    const { url } = await startMonitor(db);
    const { page, errors, region, sees } = await open(url, { viewport: { width: 375, height: 700 } });
    await sees('Errors over time', 'G09');
    await region('Events').getByRole('link').first().press('Enter');
    await sees('Range error', 'G09');
    await page.goBack();
    await sees('Errors over time', '12:00:00 to 12:03:00');
    await page.getByRole('button', { name: 'Zoom in' }).press('Enter');
    await sees('Errors over time', '12:00:45 to 12:02:15');
    await sees('Horizontal error', '95% of these');
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375);
    expect(errors).toEqual([]);
  });
});
