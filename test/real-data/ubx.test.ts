import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { DEGREE } from '../../src/gnss/constants.ts';
import { toEcef } from '../../src/gnss/geodesy.ts';
import { orbitPositionM } from '../../src/gnss/orbits/state.ts';
import { distance } from '../../src/gnss/vector.ts';
import { cut, decode, decodeChunks } from '../protocols/fixtures.ts';
import { expectSameDataSets, expectSameDigits } from '../support/compare.ts';
import { describeWith, shared } from '../support/needs.ts';
import { convbin, epochsIn, navigationIn } from '../support/rtklib.ts';

/** The messages that are compared with RTKLIB, and how many data sets of each the Norway capture holds. */
const NORWAY_DATA_SETS = { 'gps-lnav': 11 };

const capture = (name) => readFileSync(shared(`data/captures/${name}.ubx`));

describeWith(['shared'], 'real u-blox captures', () => {
  it.each(Object.entries(NORWAY_DATA_SETS))(
    'give the %s data sets of the reference',
    async (message, count) => {
      const file = await navigationIn(shared('expected/norway-static.rtklib.nav'));
      expect(expectSameDataSets(decode(capture('norway-static')), file, message)).toBe(count);
    },
  );

  // At Galway two separate uploads both put G09 some 27 km from its ephemeris, so that offset is broadcast.
  it.each([
    ['galway-static', ['G09']],
    ['subframes-only', []],
  ])('%s has an almanac within 20 km of the ephemerides', (name, far) => {
    const { of } = decode(capture(name));
    const almanacs = new Map(
      of('almanac')
        .filter(({ almanac }) => almanac.satellite[0] === 'G')
        .map(({ almanac }) => [almanac.satellite, almanac]),
    );
    expect(almanacs.size).toBeGreaterThanOrEqual(30);
    const ephemerides = of('ephemeris')
      .map(({ ephemeris }) => ephemeris)
      .filter(({ message }) => message === 'gps-lnav');
    const isFar = (one) =>
      distance(orbitPositionM(almanacs.get(one.satellite), one.toe), orbitPositionM(one, one.toe)) > 20_000;
    expect(ephemerides.length).toBeGreaterThan(100);
    expect([...new Set(ephemerides.filter(isFar).map(({ satellite }) => satellite))]).toEqual(far);
  });

  it.each(['norway-static', 'subframes-only'])('%s has CNAV beside LNAV, and nothing corrupt', (name) => {
    const { of } = decode(capture(name));
    expect(
      of('ephemeris').filter(({ ephemeris }) => ephemeris.message === 'gps-cnav').length,
    ).toBeGreaterThan(50);
    expect(of('skipped').filter(({ reason }) => reason === 'corrupt')).toEqual([]);
  });

  it('a damaged link gives only data sets that its sound neighbour heard too, and blames no satellite', () => {
    const bytes = capture('galway-corrupt-link');
    const damaged = decode(bytes);
    const distinct = ({ of }) => [...new Set(of('ephemeris').map((event) => JSON.stringify(event)))];
    expect(distinct(damaged).length).toBeGreaterThan(8);
    expect(distinct(decode(capture('galway-static')))).toEqual(expect.arrayContaining(distinct(damaged)));
    expect(new Set(damaged.of('health').map(({ status }) => status))).toEqual(new Set(['healthy']));
    expect(damaged.of('discarded').reduce((sum, event) => sum + event.bytes, 0) / bytes.length).toBeCloseTo(
      0.25,
      1,
    );
    expect(decodeChunks(cut(bytes, [1, 61, 7, 509])).events).toEqual(damaged.events);
  });

  it('NAV-PVT gives the place of the antenna, at the times of the measurements', () => {
    const { of } = decode(capture('measurements-only'));
    const antennaM = toEcef({
      latitudeRad: 44.06881 * DEGREE,
      longitudeRad: -121.314033 * DEGREE,
      heightM: 1_110,
    });
    expect(of('fix')).toHaveLength(299);
    for (const [index, { time, ecefM }] of of('fix').entries()) {
      expect(distance(ecefM, antennaM)).toBeLessThan(10);
      expect(time).toBeCloseTo(of('measurements')[index].time, 1);
    }
  });
});

describeWith(['shared', 'convbin'], "real u-blox captures against RTKLIB's convbin", () => {
  it.each(['norway-static', 'galway-static', 'signal-generator'])(
    '%s has the same GPS data sets, ionosphere and UTC offset',
    async (name) => {
      const decoded = decode(capture(name));
      const file = await navigationIn(convbin(capture(name)).nav);
      expect(expectSameDataSets(decoded, file, 'gps-lnav')).toBeGreaterThan(5);
      // The header holds the last page heard, to four and to nine digits.
      for (const [type, relative] of Object.entries({ ionosphere: 5e-4, 'time-offset': 5e-9 })) {
        const isWanted = (data) => data.type === type && data.system === 'G';
        const [ours, theirs] = [decoded.events.findLast(isWanted), file.header.find(isWanted)];
        expectSameDigits(ours, theirs, type, relative);
        expect([ours.type, ours.reference]).toEqual([type, theirs.reference]);
      }
    },
    30_000,
  );

  it.each(['norway-static', 'galway-static', 'japan-35s'])(
    '%s has the same measurements',
    async (name) => {
      const keyed = (epochs) =>
        new Map(
          epochs.flatMap(({ time, measurements }) =>
            measurements.map((one) => [`${time.toFixed(3)} ${one.satellite} ${one.code}`, one]),
          ),
        );
      const ours = keyed(decode(capture(name)).of('measurements'));
      const theirs = keyed(await epochsIn(convbin(capture(name)).obs));
      expect(theirs.size).toBeGreaterThan(1_000);
      expect([...theirs.keys()].filter((key) => !ours.has(key))).toEqual([]);
      expect([...ours.keys()].filter((key) => !theirs.has(key))).toEqual([]);
      // RINEX prints three decimals, and convbin leaves out a noisy phase.
      const agree = (a, b) => b === null || Math.abs(a - b) <= 0.000_501;
      const faults = [...theirs].flatMap(([key, other]) =>
        ['pseudorangeM', 'carrierCycles', 'dopplerHz', 'cn0DbHz']
          .filter((field) => !agree(ours.get(key)[field], other[field]))
          .map((field) => `${key} ${field}: ${ours.get(key)[field]} against ${other[field]}`),
      );
      expect(faults).toEqual([]);
    },
    30_000,
  );
});
