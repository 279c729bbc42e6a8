import { describe, expect, it } from 'vitest';
import { DEGREE } from '../../src/gnss/constants.ts';
import { toEcef } from '../../src/gnss/geodesy.ts';
import { orbitPositionM } from '../../src/gnss/orbits/state.ts';
import { gpsTime, utcFromCalendar } from '../../src/gnss/time.ts';
import { distance } from '../../src/gnss/vector.ts';
import { decode, SITE_M, START, simulate } from '../protocols/fixtures.ts';
import { expectSameDataSets } from '../support/compare.ts';
import { describeWith } from '../support/needs.ts';
import { convbin, navigationIn, rnx2rtkp } from '../support/rtklib.ts';

const galileo = (seconds, options) => simulate(seconds, { systems: ['E'], warmStart: true, ...options });

const site = (latitudeDeg, longitudeDeg, heightM) =>
  toEcef({ latitudeRad: latitudeDeg * DEGREE, longitudeRad: longitudeDeg * DEGREE, heightM });

describe('the virtual Galileo', () => {
  it.each([0, 7, 24, 56, 100, 607])('starts warm at +%i s, with valid sets and all 36 slots', (offsetS) => {
    const { of } = decode(galileo(1, { start: START + offsetS }));
    const sets = new Map(of('ephemeris').map(({ ephemeris }) => [ephemeris.satellite, ephemeris]));
    const almanacs = new Map(of('almanac').map(({ almanac }) => [almanac.satellite, almanac]));
    const [{ time, measurements }] = of('measurements');
    expect(new Set(sets.keys())).toEqual(new Set(measurements.map(({ satellite }) => satellite)));
    expect(almanacs.size).toBe(24);
    expect(new Set(of('almanac-vacancy').map(({ satellite }) => satellite)).size).toBe(12);
    for (const [satellite, set] of sets) {
      expect(set.toe).toBeLessThan(time);
      const positionsM = [set, almanacs.get(satellite)].map((orbit) => orbitPositionM(orbit, time));
      expect(distance(...positionsM)).toBeLessThan(5_000);
    }
  });

  it("sends its fleet's leap second and UTC offset", () => {
    const leap = { from: utcFromCalendar(2028, 1, 1), offsetS: 19 };
    const wrongUtc = { kind: 'utc-offset', at: -3_600, system: 'E', nanoseconds: 1e9 * 2 ** -22 };
    const { of } = decode(galileo(1, { faults: [{ kind: 'leap-second', at: 3_600 }, wrongUtc] }));
    expect(of('leap-second').at(-1)).toMatchObject(leap);
    expect(of('time-offset').findLast(({ against }) => against === 'UTC').a0S).toBe(2 ** -22);
  });
});

describeWith(['convbin', 'rnx2rtkp'], 'RTKLIB on the virtual Galileo', () => {
  it.each([
    ['Denmark', SITE_M, START],
    ['the Andes, across a change of data set', site(-16.5, -68.1, 3_600), START + 3_540],
    ['Singapore at noon', site(1.3, 103.8, 20), START + 7_200],
    ['Svalbard, across the end of a week', site(78.2, 15.6, 50), gpsTime(2301, -60)],
  ])(
    'solves within 3 m in %s',
    async (_, siteM, start) => {
      const bytes = galileo(120, { siteM, start });
      const files = convbin(bytes);
      const solutions = rnx2rtkp(files, 'E');
      expect(solutions).toHaveLength(120);
      expect(Math.max(...solutions.map(({ ecefM }) => distance(ecefM, siteM)))).toBeLessThan(3);
      expect(
        expectSameDataSets(decode(bytes), await navigationIn(files.nav), 'galileo-inav'),
      ).toBeGreaterThan(4);
    },
    30_000,
  );
});
