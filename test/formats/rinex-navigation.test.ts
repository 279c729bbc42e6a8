import { describe, expect, it } from 'vitest';
import { utcFromCalendar } from '../../src/gnss/time.ts';
import {
  glonass,
  kepler,
  labelled,
  navigationHeader,
  play,
  record,
  T0,
  T0_OF_WEEK,
  text,
} from './fixtures.ts';

const file = (...records) => text([navigationHeader(), records]);
const statuses = async (lines) =>
  (await play(file(lines))).of('health').map(({ flags, status }) => `${flags} ${status}`);

describe('RINEX navigation', () => {
  const clean = file(kepler('G05', 7_200), glonass('R02', 900));

  it.each([
    ['D exponents', clean.replace(/e([+-])/g, 'D$1')],
    ['spare fields cut off', clean.replace(/ 4\.0{12}e\+00.*/, '')],
    ['spare fields blank', clean.replace(' 2.470000000000e+02', ' '.repeat(19))],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['a fifth GLONASS line', `${clean}                         .999999999999e+09 1.500000000000e+01\n`],
  ])('reads a file with %s like the clean one', async (_, variant) => {
    expect(variant).not.toBe(clean);
    const { events, warnings } = await play(variant);
    expect(events).toEqual((await play(clean)).events);
    expect(warnings).toEqual([]);
  });

  it('converts every time to GPS time, in order of broadcast', async () => {
    const { of } = await play(
      file(kepler('G05', 7_200), kepler('C11', 3_600, { sentS: T0_OF_WEEK + 3_630 }), glonass('R02', 900)),
    );
    expect(of('time').map(({ time }) => time - T0)).toEqual([18, 3_600, 3_644]);
    expect(of('ephemeris').map(({ ephemeris }) => ephemeris)).toMatchObject([
      { toe: T0 + 918, tauS: -2e-5, channel: -4, positionM: [14e6, -20.5e6, 5.5e6], l2DelayS: null },
      { toe: T0 + 7_200, toc: T0 + 7_200, issue: 17, groupDelayS: { L1: -5e-9 } },
      { toe: T0 + 3_614, toc: T0 + 3_614, groupDelayS: { B1I: -5e-9 } },
    ]);
  });

  it.each([
    [0.9999e9, 0, -7_200],
    [0, 0, -7_200],
    [-600, 345_600, 345_000],
    [604_200, 345_600, 345_000],
  ])('makes sense of the transmission time %d', async (sentS, toeS, expectedS) => {
    expect((await play(file(kepler('G05', toeS, { sentS })))).of('time')[0].time - T0).toBe(expectedS);
  });

  it('reports health by the rules of each system', async () => {
    expect(await statuses(kepler('G05', 0, { accuracyM: 48 }))).toEqual(['gps healthy']);
    expect(await statuses(kepler('G05', 0, { accuracyM: 64 }))).toEqual(['gps marginal']);
    expect(await statuses(kepler('G05', 0, { health: 63 }))).toEqual(['gps unhealthy']);
    expect(await statuses(kepler('C11', 0, { health: 1 }))).toEqual(['beidou unhealthy']);
    expect(await statuses(kepler('C11', 0, { accuracyM: 8_192 }))).toEqual(['beidou marginal']);
    expect(await statuses(kepler('E11', 0, { sources: 517, health: 0b010_000_001 }))).toEqual([
      'galileo-e1b marginal',
      'galileo-e5b unhealthy',
      'galileo-sisa-e5b healthy',
    ]);
    expect(await statuses(kepler('E11', 0, { sources: 258, health: 0b110_000, accuracyM: -1 }))).toEqual([
      'galileo-e5a unhealthy',
      'galileo-sisa-e5a marginal',
    ]);
    for (const [flags, status] of [
      [0, 'healthy'],
      [3, 'healthy'],
      [2, 'marginal'],
      [7, 'unhealthy'],
    ]) {
      expect(await statuses(glonass('R02', 900, [[179, 0, 2, flags]]))).toEqual([`glonass ${status}`]);
    }
  });

  it('drops impossible, garbled and cut records with a warning', async () => {
    const garbled = kepler('G02', 0).map((line) => line.replace('9.600000000000e-01', '               NaN'));
    const { of, warnings } = await play(
      file(kepler('G01', 0, { sqrtA: 0 }), garbled, kepler('G03', 0), kepler('G04', 0).slice(0, 7)),
    );
    expect(of('ephemeris').map(({ ephemeris }) => ephemeris.satellite)).toEqual(['G03']);
    expect(warnings).toEqual([
      expect.stringMatching(/file0, line 11: .*not a number \(2 records/),
      expect.stringMatching(/file0: .*left out: 1 with an orbit that the system does not have/),
    ]);
  });

  it('reads offsets and a leap second from the header', async () => {
    const header = navigationHeader([
      labelled('BDUT -5.0000000000E-09 1.000000000E-15  86400  939', 'TIME SYSTEM CORR'),
      labelled('GAGP  3.0000000000E-09 0.000000000E+00 259200  247', 'TIME SYSTEM CORR'),
      labelled('    17    18  1929     7', 'LEAP SECONDS'),
    ]);
    const { of } = await play(text([header, kepler('G05', 0)]));
    expect(of('time-offset')).toMatchObject([
      { system: 'C', against: 'UTC', a0S: -5e-9, a1SPerS: 1e-15, reference: T0 - 2 * 86_400 + 14 },
      { system: 'E', against: 'G', a0S: 3e-9, reference: T0 },
    ]);
    expect(of('leap-second')).toMatchObject([{ from: utcFromCalendar(2017, 1, 1), offsetS: 18 }]);
  });

  it('keeps CNAV-2 apart from LNAV in RINEX 4', async () => {
    const { of } = await play(
      text([
        navigationHeader([], '4.00'),
        [
          '> EPH G05 CNV2',
          kepler('G05', 0),
          '> EPH G06 LNAV',
          kepler('G06', 0),
          '> EPH J02 LNAV',
          kepler('J02', 0),
        ],
        ['> ION G06 LNAV', record('   ', 60, [[1, 2, 3], [4, 5, 6, 7], [8]])],
      ]),
    );
    expect(of('ephemeris').map(({ ephemeris }) => ephemeris.satellite)).toEqual(['G06']);
    expect(of('skipped').map(({ kind }) => kind)).toEqual(['rinex-cnv2', 'rinex-qzss']);
    expect(of('ionosphere')[0]).toMatchObject({ system: 'G', alpha: [1, 2, 3, 4], beta: [5, 6, 7, 8] });
  });
});
