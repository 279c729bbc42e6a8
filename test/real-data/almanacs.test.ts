import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { unpack } from '../../src/formats/compression/unpack.ts';
import { inMemory, UNHEARD } from '../../src/formats/content.ts';
import { readNavigation } from '../../src/formats/rinex/navigation/read.ts';
import { orbitPositionM } from '../../src/gnss/orbits/state.ts';
import { gpsFromCalendar, gpsTime, HOUR_S, weekOf } from '../../src/gnss/time.ts';
import { distance } from '../../src/gnss/vector.ts';
import { loadOrbits } from '../../src/sources/files/orbits.ts';
import { describeWith, shared } from '../support/needs.ts';
import { scratch } from '../support/scratch.ts';

const ESBC = shared('data/stations/esbc-2020-177/ESBC00DNK_R_20201770000_01D_MN.rnx.gz');
const NIST = shared('data/stations/nist-2023-001/BRDC00IGS_R_20230010000_01D_MN.rnx.gz');
const almanac = (name) => shared(`data/almanacs/${name}`);
const textOf = (name) => readFileSync(almanac(name), 'latin1').replaceAll('\r', '');
const unhealthy = (orbits) => orbits.filter(({ healthy }) => !healthy).map((one) => one.almanac.satellite);

/** Satellites, and the GPS week. */
const FILES = {
  '001.ALM': [31, 2086],
  '2020-01-03.xml': [22, 2086],
  'MCCJ_180913.agl': [24, 2018],
  'current.al3': [31, 2910],
  'current.alm': [31, 2910],
};

function saved(bytes) {
  const path = join(scratch(), 'saved');
  writeFileSync(path, bytes);
  return path;
}

/** How far healthy orbits lie from each data set of a navigation file at its toe, sorted. */
async function errorsKm(orbits, path, reachS = Infinity) {
  const [content] = await unpack(inMemory(path, readFileSync(path)));
  const { ephemerides } = await readNavigation(content, UNHEARD);
  return orbits
    .filter(({ healthy }) => healthy)
    .flatMap(({ almanac }) =>
      ephemerides
        .filter(
          ({ satellite, toe }) => satellite === almanac.satellite && Math.abs(toe - almanac.toe) <= reachS,
        )
        .map((set) => distance(orbitPositionM(almanac, set.toe), orbitPositionM(set, set.toe)) / 1000),
    )
    .sort((a, b) => a - b);
}

describeWith(['shared'], 'orbits from files', () => {
  it('opens every almanac, in its week', async () => {
    for (const name of readdirSync(almanac(''))) {
      const orbits = await loadOrbits([almanac(name)]);
      expect([orbits.length, weekOf(orbits[0].almanac.toe)], name).toEqual(FILES[name]);
    }
    expect(unhealthy(await loadOrbits([almanac('001.ALM')]))).toEqual(['G04']);
  });

  it('finds the same constellation in YUMA and SEM, in the era of `near`', async () => {
    const near = gpsFromCalendar(2013, 1, 1);
    const yuma = await loadOrbits([almanac('current.alm')], near);
    const sem = await loadOrbits([almanac('current.al3')], near);
    expect(unhealthy(sem)).toEqual(unhealthy(yuma));
    for (const [index, { almanac }] of yuma.entries()) {
      expect(almanac.toe).toBe(gpsTime(1886, 319_488));
      const [one, other] = [almanac, sem[index].almanac].map((orbit) =>
        orbitPositionM(orbit, almanac.toe + HOUR_S),
      );
      expect(distance(one, other)).toBeLessThan(10);
    }
  });

  it('puts GLONASS where its ephemerides had it 46 days before', async () => {
    const errors = await errorsKm(
      await loadOrbits([almanac('MCCJ_180913.agl')]),
      shared('data/formats/p1462100.18g.Z'),
    );
    expect(errors.length).toBeGreaterThan(100);
    expect(errors.at(-1)).toBeLessThan(50);
  });

  // An almanac drifts along its track by a few degrees in that time, and some GPS satellites were moved.
  it.each(['001.ALM', '2020-01-03.xml'])('%s still fits the ephemerides of 174 days later', async (name) => {
    const errors = await errorsKm(await loadOrbits([almanac(name)]), ESBC);
    expect(errors[errors.length >> 1]).toBeLessThan(1_500);
  });

  it('follows all four systems for 12 h from one data set each', async () => {
    const orbits = await loadOrbits([NIST]);
    expect(orbits).toHaveLength(125);
    expect(unhealthy(orbits)).toEqual(['E14', 'E18', 'R25']);
    expect((await errorsKm(orbits, NIST, 12 * HOUR_S)).at(-1)).toBeLessThan(2.5);
  });

  it('takes the data set nearest to `near`, across files', async () => {
    const near = gpsFromCalendar(2020, 6, 25, 4);
    const orbits = await loadOrbits([ESBC, almanac('001.ALM')], near);
    expect(orbits.find((one) => one.almanac.satellite === 'G01').almanac.toe).toBe(near);
  });

  it.each(Object.keys(FILES))('reads %s however it was saved', async (name) => {
    const text = textOf(name);
    const expected = await loadOrbits([almanac(name)]);
    const forms = [
      gzipSync(text),
      Buffer.from(`\ufeff${text}`, 'utf16le'),
      `\ufeff${text.replaceAll('\n', ' \r\n\r\n')}`,
      text.replaceAll('\n', '\r'),
    ];
    for (const form of forms) expect(await loadOrbits([saved(form)])).toEqual(expected);
  });

  it('reads XML almanacs end to end, with entities, comments and CDATA', async () => {
    const text = textOf('2020-01-03.xml');
    const spelt = text.replace('>01<', '><!-- <SVID>99</SVID> -->&#48;<![CDATA[1]]><');
    expect(await loadOrbits([saved(spelt + spelt)])).toEqual(await loadOrbits([saved(text)]));
  });

  it.each([
    ['current.alm', (text) => text.replace('5153.602539', '5153,602539'), /line 8: .* decimal point/],
    ['current.alm', (text) => text.trimEnd().slice(0, -1), /the week is 86, but/],
    ['current.alm', (text) => text.replace(/Mean Anom.*/, ''), /line 2: .*G01 has no "Mean Anom"/],
    ['current.al3', (text) => text.slice(0, 3_000), /ends after \d+ of its 31 entries/],
    [
      'MCCJ_180913.agl',
      (text) => text.replace('0.4005432E-03', '0.4'),
      /line 3: the eccentricity .* impossible/,
    ],
    ['2020-01-03.xml', (text) => text.slice(0, 9_000), /ends before <\/signalData>/],
    ['2020-01-03.xml', (text) => text.replace('>01<', '>99<'), /line 33: Galileo has no satellite "99"/],
    ['2020-01-03.xml', (text) => text.replace('</SVID>', '</ecc>'), /line 33: the XML is malformed/],
    ['current.alm', () => '<html>', /saved: is a web page/],
  ])('names the fault in a damaged %s', async (name, damage, message) => {
    await expect(loadOrbits([saved(damage(textOf(name)))])).rejects.toThrow(message);
  });
});
