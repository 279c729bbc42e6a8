import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { PreciseOrbits } from '../../src/analysis/orbits/precise.ts';
import { orbitPositionM } from '../../src/gnss/orbits/state.ts';
import { distance } from '../../src/gnss/vector.ts';
import { findOrbitProducts } from '../../src/sources/files/orbit-products.ts';
import { saveDataSet } from '../../src/store/data-sets.ts';
import { openForWriting } from '../../src/store/database.ts';
import { Queries } from '../../src/store/queries.ts';
import { sismon, sismonJson } from '../support/cli.ts';
import { describeWith, shared } from '../support/needs.ts';

const data = (path) => shared(`data/${path}`);
const NIST = [
  'BRDC00IGS_R_20223650000_01D_MN.rnx.gz',
  'BRDC00IGS_R_20230010000_01D_MN.rnx.gz',
  'COD0MGXFIN_20230010000_01D_05M_ORB.SP3.gz',
].map((name) => data(`stations/nist-2023-001/${name}`));
const [BROADCAST, PRECISE] = ['brdc1820.10n', 'igs15904.sp3'].map((name) =>
  data(`orbits/gps-2010-182/${name}`),
);
const RINEX_4 = data('formats/BRD400DLR_S_20230710000_01D_MN.rnx.gz');

const onlyMisfiled = (warning) => expect(warning).toMatch(/left out: \d+ with another satellite's orbit$/);
const products = (...paths) => findOrbitProducts(paths, onlyMisfiled, new AbortController().signal);

function temporary(name) {
  const folder = mkdtempSync(join(tmpdir(), 'sismon-orbits-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, name);
}

describeWith(['shared'], 'sismon orbits', () => {
  it.each([
    ['nist-2023-001, no ANTEX', NIST],
    ['nist-2023-001, igs20_pasa_scoa_gps.atx', [...NIST, data('orbits/antex/igs20_pasa_scoa_gps.atx.gz')]],
    ['gps-2010-182, igs05.atx', [data('orbits/antex/igs05.atx.gz'), PRECISE, BROADCAST]],
  ])(
    'agrees with an independent program: %s',
    (name, files) => {
      const expected = JSON.parse(readFileSync(shared('expected/orbit-errors.json'), 'utf8'))[name];
      const { systems } = sismonJson('orbits', ...files);
      for (const [system, { samples, over100m, over100mSatellites, ...lengths }] of Object.entries(
        expected,
      )) {
        expect(systems[system]).toMatchObject({ samples, over100m, over100mSatellites });
        for (const [figure, value] of Object.entries(lengths))
          expect(Math.abs(systems[system][figure] - value), `${system} ${figure}`).toBeLessThan(0.002);
      }
    },
    60_000,
  );

  it('opens every SP3 and ANTEX file', async () => {
    const names = readdirSync(data(''), { recursive: true }).filter((name) => /\.(sp3|atx)/i.test(name));
    expect(names.length).toBeGreaterThanOrEqual(10);
    for (const name of names) {
      const { precise, antennas } = await findOrbitProducts(
        [data(name)],
        () => {},
        new AbortController().signal,
      );
      const points = (await precise[0]?.read())?.precise.points;
      expect(points?.size ?? antennas.length, name).toBeGreaterThan(6);
      const radiiM = [...(points?.values() ?? [])].flat().map(({ positionM }) => Math.hypot(...positionM));
      expect(
        radiiM.every((radiusM) => radiusM > 2e7 && radiusM < 4.3e7),
        name,
      ).toBe(true);
    }
  }, 60_000);

  it('restores the epochs taken out of an SP3 file', async () => {
    const { precise: file } = await (await products(NIST[2])).precise[0].read();
    const thinned = new Map(
      [...file.points].map(([name, all]) => [name, all.filter(({ time }) => time % 900 === 0)]),
    );
    const orbits = new PreciseOrbits();
    orbits.add({ ...file, intervalS: 900, points: thinned });
    for (const satellite of ['G01', 'R01', 'E01', 'C06']) {
      const missesM = file.points
        .get(satellite)
        .map(({ time, positionM }) => distance(orbits.stateAt(satellite, time).positionM, positionM));
      expect(Math.max(...missesM.slice(12, -12))).toBeLessThan(0.005);
      expect(Math.max(...missesM)).toBeLessThan(0.05);
    }
  });

  it('finds CNAV within a metre of LNAV, and only with its two rates', async () => {
    const { cnavAgainstLnav } = sismonJson('orbits', RINEX_4);
    expect(cnavAgainstLnav.samples).toBeGreaterThan(2000);
    expect(cnavAgainstLnav.over100m).toBe(0);
    expect(cnavAgainstLnav.error3d95).toBeLessThan(1);
    const { dataSets } = await (await products(RINEX_4)).navigation[0].read();
    const set = dataSets.find(({ ephemeris }) => ephemeris.message === 'gps-cnav');
    const bare = { ephemeris: { ...set.ephemeris, axisRateMPerS: 0, deltaNRateRadPerS2: 0 } };
    const [one, other] = [set, bare].map((each) => orbitPositionM(each.ephemeris, set.broadcastAt));
    expect(distance(one, other)).toBeGreaterThan(10);
  }, 60_000);

  it('lists the GLONASS failure of 2014', () => {
    const { outliers } = sismonJson(
      'orbits',
      data('orbits/glonass-failure-2014/BRDC00GOP_R_20140920000_01D_MN.rnx.gz'),
    );
    expect(
      new Set(outliers.filter(({ largest }) => largest > 1e5).map(({ satellite }) => satellite)).size,
    ).toBe(17);
  });

  it("gives the same figures from a station's database", async () => {
    const path = temporary('station');
    const opened = openForWriting(path);
    const { dataSets } = await (await products(BROADCAST)).navigation[0].read();
    for (const { broadcastAt, ...set } of dataSets)
      saveDataSet(new Queries(opened.database), { time: broadcastAt, ...set });
    opened.close();
    const { systems } = sismonJson('orbits', BROADCAST, PRECISE);
    expect(sismonJson('orbits', path, PRECISE).systems).toEqual(systems);
    expect(sismonJson('orbits', '--db', path, PRECISE).systems).toEqual(systems);
  }, 60_000);

  it('writes a table, a page and CSV', () => {
    const [page, csv] = [temporary('a.html'), temporary('a.csv')];
    const { stdout } = sismon('orbits', BROADCAST, PRECISE, '--html', page, '--csv', csv);
    expect(stdout).toMatch(/G01 +orbit +2010-07-01 04:44:45/);
    expect(stdout).not.toMatch(/^2010-06-30 GPS/m);
    expect(stdout).toContain('8 of the samples over 100 m come from records that hold');
    expect(stdout).toContain('2887 of 2887 samples have no ANTEX offset');
    expect(readFileSync(page, 'utf8')).toContain('aria-label="GPS by satellite"');
    expect(readFileSync(page, 'utf8')).not.toContain('NaN');
    expect(readFileSync(csv, 'utf8')).toMatch(/^scope,name,day,samples,.*\nsystem,G,,2887,/);
  });

  it.each([
    [[PRECISE], /no broadcast data/],
    [[data('formats/14601736.18n'), data('formats/co108870.sp3')], /share no epoch/],
    [[data('formats/demo.10o')], /is not a RINEX navigation, SP3 or ANTEX file/],
    [[BROADCAST, '--step', '0'], /--step must be a whole number/],
  ])('refuses bad input in one line: %#', (args, message) => {
    const { status, stderr } = sismon('orbits', ...args);
    expect([status, stderr.trim().split('\n')]).toEqual([2, [expect.stringMatching(message)]]);
  });
});
