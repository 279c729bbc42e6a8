import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { startMonitor } from '../promises/source.ts';
import { withBrowser } from '../support/browser.ts';
import { sismon, startLive, until } from '../support/cli.ts';
import { describeWith, shared } from '../support/needs.ts';
import { replayed } from '../support/replay.ts';
import { scratch } from '../support/scratch.ts';
import { mockWebhook } from '../support/webhook.ts';

async function served(files, options) {
  const db = join(scratch(), 'a.db');
  await replayed(
    files.map((file) => shared(`data/${file}`)),
    { ...options, db },
  );
  return (await startLive('serve', '--db', db)).url;
}

const rowOf = (region, text) => region.getByRole('row').filter({ hasText: text }).first().innerText();

describeWith(['shared', 'chromium'], 'from an alert to the evidence', () => {
  const open = withBrowser();

  it('shows a real satellite fault against its limit, and leads on to the moment and the sky', async () => {
    const files = ['dgar0100.24o.gz', 'BRDC00IGS_R_20240100000_01D_MN.rnx.gz'];
    const url = await served(
      files.map((file) => `corpus/dgar-2024-010/${file}`),
      { services: ['glonass-l1'] },
    );
    const { page, errors, region, sees } = await open(url, { viewport: { width: 375, height: 700 } });
    await page.getByRole('link', { name: 'R11 range error' }).last().click();
    await sees('Event', 'Ended at 05:00:12');
    await page.getByText('limit ±25.0 m').waitFor();
    expect(await rowOf(region('Step by step'), 'start')).toMatch(/−4[45]\.\d\d m/);
    // R26, flagged and 55 km off, leaves the axis linear.
    await sees('Range error', 'off the axis: R26');
    expect(await region('Range error').innerText()).not.toContain('logarithmic');
    await sees('Data sets', 'after');
    await sees('Receiver’s gain', 'does not report');
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375);

    await page.getByLabel('UTC').fill('2024-01-10T02:00');
    await page.getByRole('button', { name: 'Show' }).click();
    await sees('Moment', '2024-01-10 02:00:00');
    expect(await rowOf(region('Satellites'), 'R11')).toMatch(/range error.*−45\.\d\d m/s);
    await region('Satellites').getByRole('link', { name: 'R11' }).click();
    await sees('Satellite', 'range error (cause: satellite)');
    await page.goBack();
    await page.getByRole('link', { name: 'Sky map of this day' }).click();
    await sees('Worst directions for their elevation', '°');
    expect(errors).toEqual([]);

    // The satellite's fault draws no wall across the sky.
    const { cells } = await (await fetch(`${url}/api/sky`)).json();
    expect(cells.length).toBeGreaterThan(200);
    expect(cells.filter((cell) => cell.elevation >= 20 && cell.rangeErrorRms > 12)).toEqual([]);
  });

  it('shows the fade and the drag of real interference', async () => {
    const url = await served(['captures/norway-jamming.ubx.gz'], {
      site: '69.275744,15.967951,29',
      services: ['gps-l1', 'galileo-e1'],
    });
    const { page, errors, region, sees } = await open(url);
    const answer = page.waitForResponse(/api\/traces/);
    await page.getByRole('link', { name: 'interference' }).last().click();
    await page.getByText('local cause: counts against no system').waitFor();
    await sees('Horizontal position error', 'logarithmic');
    const cn0 = async (stage) => Number((await rowOf(region('Step by step'), stage)).split('\t')[1]);
    expect((await cn0('before')) - (await cn0('start'))).toBeGreaterThan(20);
    const { time, step, local, horizontal, satellites } = await (await answer).json();
    const at = time.findLastIndex((start) => start <= Date.parse('2024-09-12T10:28:22Z') / 1000);
    for (const service of ['gps-l1', 'galileo-e1'])
      expect(Math.abs(horizontal[service][at] - 480)).toBeLessThan(10 * step);
    expect(local[at]).toBe(true);
    const e13 = await (await fetch(`${url}/api/satellite?satellite=E13`)).json();
    expect(Math.max(...e13.dataSets.map(({ orbitJump }) => orbitJump))).toBeGreaterThan(260_000);
    expect(
      Object.values(satellites).filter(({ rangeError }) => rangeError[at] !== null).length,
    ).toBeGreaterThan(4);
    expect(errors).toEqual([]);
  });

  it('follows a webhook’s link through the form for the token, and says when the fault cleared', async () => {
    const [hook, capture] = [await mockWebhook(), join(scratch(), 'a.ubx')];
    const scenario = ['config/scenarios/range-step.toml', '--constellations', 'gps', '--duration', '180'];
    expect(sismon('simulate', ...scenario, '--out', capture).status).toBe(0);
    const options = ['--db', join(scratch(), 'a.db'), '--site', '1.35,103.82,40', '--webhooks', hook.url];
    const monitor = await startMonitor(...options);
    await monitor.feed(readFileSync(capture));
    const { url } = await until(() => hook.taken.find(({ kind, end }) => kind === 'range-error' && end));
    const { page, sees } = await open(monitor.url);
    await sees('GPS L1', /has \d+ (s|min)/);
    await sees('Link and receiver', '1.350000°N, 103.820000°E');
    await sees('Events', /until 12:01:\d\d/);
    await page.goto(url);
    await sees('Event', /G09 is (199|20[01])/);
    await sees('Receiver’s gain', 'jamming level');
    const saved = page.waitForEvent('download');
    await page.getByRole('link', { name: 'RINEX observations' }).click();
    expect(readFileSync(await (await saved).path(), 'latin1')).toMatch(/OBSERVATION DATA.*^G09 /ms);
    await sees('Download', /Saved .*\.rnx, which covers 2025-01-15 12:00:00 to 12:0/);

    const guarded = await startLive('serve', ...options.slice(0, 2), '--token', 'open-sesame');
    await page.goto(guarded.url + url.slice(monitor.url.length));
    await page.getByLabel('Token').fill('wrong');
    await page.keyboard.press('Enter');
    await page.getByText('That token is wrong').waitFor();
    await page.getByLabel('Token').fill('open-sesame');
    await page.keyboard.press('Enter');
    await sees('Event', 'G09 range error');
    expect(page.url()).not.toContain('sesame');

    // The monitor has not finished this day.
    await page.getByRole('link', { name: 'Overview' }).click();
    await sees('GPS L1', /has \d+ (s|min)/);
    await sees('GPS L1', /availability\s*100%\s*100%/);
    await sees('Past days', '2025-01-15 so far');
  });
});
