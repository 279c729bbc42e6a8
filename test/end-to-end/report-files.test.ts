import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { SITE_M, simulate } from '../protocols/fixtures.ts';
import { sismon, sismonJson } from '../support/cli.ts';
import { describeWith, shared } from '../support/needs.ts';
import { scratch } from '../support/scratch.ts';

function setUp() {
  const folder = scratch();
  const [capture, db, page, table] = ['capture.ubx', 'station.db', 'a.html', 'a.csv'].map((name) =>
    join(folder, name),
  );
  writeFileSync(capture, simulate(30, { warmStart: true }));
  const replay = ['replay', capture, `--site=${SITE_M}`, '--db', db];
  const read = () => [page, table].map((path) => readFileSync(path, 'utf8'));
  return { folder, capture, db, page, replay, read, files: ['--html', page, '--csv', table] };
}

it("writes the report's figures, the same from replay and from report", () => {
  const { db, replay, files, read } = setUp();
  const { days, services, findings } = sismonJson(...replay, '--station', '=1+1<script>', ...files);
  const [page, table] = read();
  const { horizontal95 } = services['gps-l1'].bestFour;
  expect(page).toContain(`95% of the period: ${horizontal95.toFixed(2)} m`);
  expect(page).toContain('<dd>=1+1&lt;script&gt;</dd>');
  expect(page).not.toMatch(/<script|src=|href=|url\(|NaN|undefined|Plots of single seconds cover/);
  expect(page).toContain(`<h2>The test for faults</h2><p>${findings.G.message}</p>`);
  const row = `\n'=1+1<script>,${days[0].day},gps-l1,`;
  expect(table).toContain(`${row},goodSeconds,30,s,,,,,observed\n`);
  const { judgedSeconds } = services['gps-l1'].integrity;
  expect(table).toContain(`${row},judgedSeconds,${judgedSeconds},s,,,,,excludingLocal\n`);
  expect(table).toContain(`${row}gps-sps-1995,horizontal95,${horizontal95},m,100,inconclusive,`);

  sismonJson('report', '--db', db, ...files);
  expect(read()).toEqual([page, table]);
  sismonJson('report', '--db', db, '--day', '2001-01-01', ...files);
  expect(read()).toEqual([expect.stringContaining('No samples'), expect.stringMatching(/^station,.*\n$/)]);
});

it('refuses a bad path before any work, and overwrites no input', () => {
  const { folder, capture, db, page, replay } = setUp();
  const expectRefusal = (args, cause) =>
    expect(sismon(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  expectRefusal([...replay, '--html', join(folder, 'none', 'a.html')], /folder does not exist/);
  expectRefusal([...replay, '--csv', capture], /not be overwritten/);
  expectRefusal([...replay, '--html', page, '--csv', page], /not be overwritten/);
  expect(sismonJson('report', '--db', db).from).toBeNull();

  const report = sismonJson(...replay);
  for (const path of [db, `${db}-wal`])
    expectRefusal(['report', '--db', db, '--html', path], /not be overwritten/);
  expect(sismonJson('report', '--db', db)).toEqual(report);
});

describeWith(['shared'], 'a capture with fixes', () => {
  it("shows the receiver's own fix beside the services, in the terminal and on the page", () => {
    const page = join(scratch(), 'a.html');
    const { stdout } = sismon('replay', shared('data/captures/galway-static.ubx'), '--full', '--html', page);
    expect(stdout).toMatch(/^As observed .* receiver$/m);
    expect(readFileSync(page, 'utf8')).toContain('Receiver&#39;s own fix, errors over time');
  });
});
