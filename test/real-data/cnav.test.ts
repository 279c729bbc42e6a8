import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { gpsTime } from '../../src/gnss/time.ts';
import { writePage } from '../../src/protocols/ubx/rxm-sfrbx.ts';
import { loadOrbits } from '../../src/sources/files/orbits.ts';
import { read } from '../formats/fixtures.ts';
import { decode } from '../protocols/fixtures.ts';
import { rawCnavBlock } from '../support/cnav.ts';
import { describeWith, shared } from '../support/needs.ts';
import { replayed } from '../support/replay.ts';
import { scratch } from '../support/scratch.ts';

const NAVIGATION = shared('data/modern/046r_rnx.nav.gz');
const unpacked = (path) => gunzipSync(readFileSync(path)).toString('latin1');

const cnavIn = (events) =>
  new Map(
    events
      .filter(({ ephemeris }) => ephemeris?.message === 'gps-cnav')
      .map(({ ephemeris }) => [`${ephemeris.satellite} ${ephemeris.toe}`, ephemeris]),
  );

const flat = ({ iscS, groupDelayS, ...terms }) => ({ ...terms, ...iscS, ...groupDelayS });

const flagsIn = (events) =>
  new Set(
    events
      .filter(({ flags }) => flags === 'gps-l2c' || flags === 'gps-l5')
      .map(({ satellite, flags, status, reason }) => [satellite, flags, status, reason].join()),
  );

async function eventsOf(text) {
  const path = join(scratch(), 'cnav.rnx');
  writeFileSync(path, text);
  return { path, ...(await read([path])) };
}

describeWith(['shared'], 'real CNAV', () => {
  const pages = () =>
    unpacked(shared('data/modern/046r_gpscnav.txt.gz'))
      .trim()
      .split('\n')
      .map((line) => {
        const [week, second, prn, signal, , hex] = line.trim().split(/\s+/);
        return {
          kind: 'gps-cnav',
          satellite: `G${prn.padStart(2, '0')}`,
          signal: signal === '4' ? 'L5' : 'L2C',
          bits: Buffer.from(hex, 'hex'),
          time: gpsTime(Number(week), Number(second)),
        };
      });

  it.each([
    ['UBX', writePage],
    ['SBF', (page) => rawCnavBlock(page, page.time)],
  ])('in %s gives the records of the RINEX 4 file of that hour', async (_, frameOf) => {
    const { events, of } = decode(Buffer.concat(pages().map(frameOf)));
    const file = (await read([NAVIGATION])).events;
    const [heard, filed] = [
      cnavIn(events),
      file.filter(({ ephemeris }) => ephemeris?.message === 'gps-cnav'),
    ];
    expect(of('skipped')).toEqual([]);
    expect(filed).toHaveLength(18);
    const keyOf = ({ satellite, toe }) => `${satellite} ${toe}`;
    expect([...heard.keys()].filter((key) => !cnavIn(file).has(key))).toEqual([]);
    // Two records are of the hour before: G11 has set since, and G14 has had an upload.
    const sets = filed.map(({ ephemeris }) => ephemeris);
    expect(sets.map(keyOf).filter((key) => !heard.has(key))).toEqual(['G11 1423675800', 'G14 1423675800']);
    for (const set of sets.filter((one) => heard.has(keyOf(one)))) {
      const key = keyOf(set);
      const ours = flat(heard.get(key));
      expect(Object.keys(ours).sort()).toEqual(Object.keys(flat(set)).sort());
      for (const [name, value] of Object.entries(flat(set))) {
        // RINEX prints 13 digits. The finest step broadcast, that of the axis, is 4e-11 of its root.
        if (typeof value === 'number' && !Number.isInteger(value))
          expect(Math.abs(ours[name] / value - 1), `${key} ${name}`).toBeLessThan(1e-12);
        else expect(ours[name], `${key} ${name}`).toBe(value);
      }
    }
    expect(flagsIn(events)).toEqual(flagsIn(file.filter(({ satellite }) => satellite !== 'G11')));
    expect(flagsIn(events)).toContain('G05,gps-l5,unknown,sends no L5');
    expect(flagsIn(events)).toContain('G30,gps-l5,unhealthy,L5 health bit set');
  });

  it.each(['-1.192092895508E-07', ' 9.999999999990E+08', ' '.repeat(19)])(
    'takes "%s" in RINEX for a delay that is not available',
    async (written) => {
      const { events } = await eventsOf(unpacked(NAVIGATION).replaceAll('-2.968590706587E-09', written));
      const { iscS } = [...cnavIn(events).values()].find(({ satellite }) => satellite === 'G30');
      expect(iscS).toMatchObject({ l2c: null, l5q5: 3.608874976635e-9 });
      expect(flagsIn(events)).toContain('G30,gps-l2c,unknown,no group delays are broadcast for L2C');
    },
  );

  it('leaves the orbits for coverage as they are without it', async () => {
    const { path } = await eventsOf(unpacked(NAVIGATION).replace(/^> EPH G\d\d CNAV[^>]*/gm, ''));
    expect(await loadOrbits([NAVIGATION])).toEqual(await loadOrbits([path]));
  });

  it('gives a position within 3 m on L1 and L5 from a signal generator', async () => {
    const options = { site: '30,95,0', services: ['gps-l1l5'] };
    const { services } = await replayed([shared('data/captures/signal-generator.ubx')], options);
    const { seconds, bestFour, allInView } = services['gps-l1l5'];
    expect(seconds.good).toBeGreaterThan(600);
    for (const { horizontal95, vertical95 } of [bestFour, allInView])
      expect(Math.max(horizontal95, vertical95)).toBeLessThan(3);
  }, 30_000);
});
