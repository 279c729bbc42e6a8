import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { Antennas } from '../../src/analysis/orbits/antennas.ts';
import { compareOrbits } from '../../src/analysis/orbits/compare-orbits.ts';
import { parseCcirMonth, parseModipGrid } from '../../src/formats/nequick-tables.ts';
import { nequickG } from '../../src/gnss/atmosphere/nequick/nequick-g.ts';
import { findOrbitProducts } from '../../src/sources/files/orbit-products.ts';
import { loadOrbits } from '../../src/sources/files/orbits.ts';
import { runStudy } from '../../src/studies/pool.ts';
import { studyOf } from '../analysis/coverage/studies.ts';
import { glonass, kepler, navigationHeader, observations, read, T0, text } from '../formats/fixtures.ts';
import { assessed, reportOf } from '../support/monitor.ts';
import { describeWith, shared } from '../support/needs.ts';
import { scratch } from '../support/scratch.ts';
import { faultsOf, zipped } from './files-mutations.ts';

const bytesOf = (sample) => Buffer.from(sample, 'latin1');

function real(name) {
  const bytes = readFileSync(shared(`data/${name}`));
  return (name.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString('latin1');
}

const upTo = (sample, pattern) => sample.slice(0, sample.search(pattern));

/** Fuzzes each of some files in turn, and hands `use` the paths of all. */
async function fuzzTogether(runs, samples, use, pack = (bytes) => bytes) {
  const folder = scratch();
  const paths = samples.map((_, index) => join(folder, `file${index}`));
  const faults = [];
  for (const [index, sample] of samples.entries()) {
    for (const [other, path] of paths.entries()) writeFileSync(path, samples[other], 'latin1');
    const useChanged = (changed) => {
      writeFileSync(paths[index], pack(bytesOf(changed)));
      return use(paths);
    };
    faults.push(...(await faultsOf(runs, [sample], useChanged)));
  }
  expect(faults).toEqual([]);
}

async function fuzzEach(runs, samples, use) {
  for (const sample of samples) await fuzzTogether(runs, [sample], use);
}

async function replay(paths) {
  const { items, of } = assessed((await read(paths)).events, {});
  return { services: of('epoch').map(({ services }) => services), report: await reportOf(items) };
}

async function cover(paths) {
  const orbits = (await loadOrbits(paths)).map(({ almanac }) => almanac);
  const study = studyOf({ orbits, start: orbits[0].toe, durationS: 600, stepS: 600 });
  return { orbits, result: await runStudy({ ...study, cells: study.cells.slice(0, 4) }) };
}

async function compare(paths) {
  const { navigation, precise, antennas } = await findOrbitProducts(
    paths,
    () => {},
    new AbortController().signal,
  );
  const messages = { G: 'gps-lnav', E: 'galileo-inav', R: 'glonass-fdma', C: 'beidou-d' };
  return compareOrbits([...navigation, ...precise], {
    stepS: 3_600,
    messages,
    antennas: new Antennas(antennas),
  });
}

const OBSERVATIONS = observations([0, 30, 60]);
const NAVIGATION = text([
  navigationHeader(),
  kepler('G05', 0),
  kepler('E05', 0),
  kepler('C20', 0),
  glonass('R05', 0),
]);

it('survives damaged RINEX', () => fuzzTogether(15, [OBSERVATIONS, NAVIGATION], replay));

it('survives damaged navigation records as orbits', async () => {
  await fuzzEach(50, [NAVIGATION], cover);
  await fuzzEach(30, [NAVIGATION], compare);
});

it.each([gzipSync, zipped])('survives damage outside and inside an archive (%#)', async (pack) => {
  await fuzzEach(25, [pack(bytesOf(OBSERVATIONS)).toString('latin1')], replay);
  await fuzzTogether(10, [OBSERVATIONS], replay, pack);
});

it('survives damaged NeQuick tables', async () => {
  const [ccir, modip] = [' 0.5E-01-0.25E-01\n'.repeat(1_429), `${' 12.50'.repeat(39)}\n`.repeat(39)];
  const place = { latitudeRad: 0.5, longitudeRad: 0.5, heightM: 0 };
  const content = (month, grid) => {
    const months = new Array(12).fill(parseCcirMonth('ccir', month));
    return nequickG(
      { months, modipDeg: parseModipGrid('modip', grid) },
      [100, 0, 0],
      place,
      T0,
    )([2e7, 1e7, 1e7]);
  };
  expect(await faultsOf(20, [ccir], (month) => content(month, modip))).toEqual([]);
  expect(await faultsOf(10, [modip], (grid) => content(ccir, grid))).toEqual([]);
});

describeWith(['shared'], 'real files, damaged', () => {
  const formats = (...names) => names.map((name) => real(`formats/${name}`));

  it('RINEX 2 and 3, Hatanaka 1 and 3, .Z and zip', () =>
    fuzzEach(
      6,
      formats('KOSG0010.95D', 'VLNS0010.22D', 'AJAC3550.21O', 'aber0440.16d.Z', 'ab430140.18o.zip'),
      replay,
    ));

  it('RINEX 2 observations with their orbits', () =>
    fuzzTogether(15, formats('14601736.18o', '14601736.18n'), replay));

  it('RINEX 4 in four systems', () => {
    const [compact, navigation] = formats(
      'KMS300DNK_R_20221591000_01H_30S_MO.crx',
      'KMS300DNK_R_20221591000_01H_MN.rnx.gz',
    );
    return fuzzTogether(4, [compact.slice(0, 20_000), navigation], replay);
  });

  it('RINEX 4 CNAV', () => {
    const file = real('modern/046r_rnx.nav.gz');
    const sample = upTo(file, /^>/m) + file.match(/^> EPH G(11|30) CNAV[^>]*/gm).join('');
    return fuzzEach(40, [sample], async (paths) => {
      const { events } = await read(paths);
      return {
        events,
        report: await reportOf(assessed(events, { services: ['gps-l1l2c', 'gps-l1l5'] }).items),
      };
    });
  });

  it('almanacs', () => {
    const names = ['current.alm', 'current.al3', 'MCCJ_180913.agl', '2020-01-03.xml'];
    return fuzzEach(
      25,
      names.map((name) => real(`almanacs/${name}`)),
      cover,
    );
  });

  it('SP3, ANTEX and navigation', () => {
    const navigation = upTo(real('orbits/gps-2010-182/brdc1820.10n'), /^.. 10 {2}7 {2}1 {2}2/m);
    const precise = upTo(real('orbits/gps-2010-182/igs15904.sp3'), /^\* {2}2010 {2}7 {2}1 {2}3/m);
    const antennas = real('orbits/antex/igs05.atx.gz')
      .slice(0, 40_000)
      .replace(/^ +NOAZI.*\n/gm, '');
    return fuzzTogether(10, [navigation, precise, antennas], compare);
  });
});
