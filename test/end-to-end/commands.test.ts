import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, it } from 'vitest';
import { SITE_M, simulate } from '../protocols/fixtures.ts';
import { sismon, sismonJson } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';

function setUp() {
  const folder = scratch();
  const capture = join(folder, 'capture.ubx');
  writeFileSync(capture, simulate(30, { warmStart: true }));
  return { folder, capture, db: join(folder, 'station.db'), site: `--site=${SITE_M}` };
}

function expectRefusal(args, cause) {
  const { status, stderr } = sismon(...args);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^sismon: [^\n]*\n$/)]);
  expect(stderr).toMatch(cause);
}

it('replaying twice doubles nothing', () => {
  const { capture, db, site } = setUp();
  const once = sismonJson('replay', capture, site, '--db', db);
  expect(once.services['gps-l1'].seconds.good).toBe(30);
  expect(sismonJson('replay', capture, site, '--db', db)).toEqual(once);
  expect(sismonJson('report', '--db', db)).toEqual(once);
});

it('reports a part of what is stored', () => {
  const { capture, db, site } = setUp();
  const { from, days } = sismonJson('replay', capture, site, '--db', db);
  const to = new Date(Date.parse(from) + 10_000).toISOString();
  expect(sismonJson('report', '--db', db, '--from', from, '--to', to).services['gps-l1'].samples).toBe(10);
  expect(sismonJson('report', '--db', db, '--day', days[0].day).services['gps-l1'].samples).toBe(30);
  expect(sismonJson('report', '--db', db, '--day', '2001-01-01').from).toBeNull();
});

it('prints a table and writes residuals', () => {
  const { folder, capture, site } = setUp();
  const csv = join(folder, 'residuals.csv');
  expect(sismon('replay', capture, site, '--full', '--residuals', csv).stdout).toMatch(
    /Availability +100\.000%/,
  );
  const [header, row] = readFileSync(csv, 'utf8').split('\n');
  expect(header).toBe(
    'time,service,satellite,azimuth_deg,elevation_deg,cn0_dbhz,status,residual_m,range_error_m',
  );
  expect(row).toMatch(/^\S+Z,gps-l1,G\d\d,[\d.]+,[\d.]+,[\d.]+,healthy,-?[\d.]+,-?\d\.\d+$/);
});

it('decodes to one typed object a line', () => {
  const lines = sismon('decode', setUp().capture).stdout.trim().split('\n');
  const types = new Set(lines.map((line) => JSON.parse(line).type));
  expect([...types]).toEqual(expect.arrayContaining(['measurements', 'ephemeris', 'health', 'fix']));
  expect(types).not.toContain(undefined);
});

it('refuses a database of a newer version, and leaves it as it is', () => {
  const { capture, db } = setUp();
  sismonJson('replay', capture, '--db', db);
  new Sqlite(db).exec('PRAGMA user_version = 999').close();
  const before = readFileSync(db);
  expectRefusal(['replay', capture, '--db', db], /newer sismon/);
  expectRefusal(['report', '--db', db], /newer sismon/);
  expect(readFileSync(db).equals(before)).toBe(true);
});

it('refuses bad usage and input in one line', () => {
  const { folder, capture } = setUp();
  expectRefusal(['replay', join(folder, 'absent')], /no such file/);
  expectRefusal(['replay', capture, '--sight', '1,2,3'], /unknown option/);
  expectRefusal(['replay', capture, '--db', capture], /not a database/);
  expectRefusal(['replay', capture, '--residuals', capture], /will not be overwritten/);
  expectRefusal(['report', '--db', join(folder, 'absent')], /no such database/);
  expectRefusal(['monitor'], /--port/);
});
