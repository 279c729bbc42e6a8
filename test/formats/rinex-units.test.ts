import { describe, expect, it } from 'vitest';
import {
  epoch,
  kepler,
  labelled,
  navigationHeader,
  observationHeader,
  play,
  text,
  values,
} from './fixtures.ts';

describe("GPS's accuracy field", () => {
  it.each([
    ['in metres', [2, 2.8, 4, 8, 32], [0, 1, 2, 4, 7]],
    ['in whole metres', [2, 3, 4, 6, 8], [0, 1, 2, 3, 4]],
    ['as the index', [0, 1, 2, 4, 7], [0, 1, 2, 4, 7]],
    ['as the index in some records', [7, 32, 2.8, 0, 5.7], [7, 7, 1, 0, 3]],
  ])('is read %s', async (_, written, indices) => {
    const records = written.map((accuracyM, index) => kepler(`G0${index + 1}`, 0, { accuracyM }));
    const { of } = await play(text([navigationHeader(), records]));
    expect(of('ephemeris').map(({ ephemeris }) => ephemeris.uraIndex)).toEqual(indices);
  });
});

it('leaves out what a navigation file has from weeks before', async () => {
  const header = navigationHeader([
    labelled('GPUT  1.0000000000E-09 1.000000000E-14  86400 2290', 'TIME SYSTEM CORR'),
  ]);
  const today = Array.from({ length: 25 }, (_, index) => kepler(`G${String(index + 2).padStart(2, '0')}`, 0));
  const { of, warnings } = await play(text([header, kepler('G01', -21 * 86_400), today]));
  expect([of('ephemeris').length, of('time-offset').length]).toEqual([25, 0]);
  expect(warnings).toEqual([expect.stringMatching(/file0: .*: 2 stored weeks ago/)]);
});

describe('signal strength', () => {
  const SOUND = [48, 45, 41, 36];
  const JAMMED = [17, 16, 14, 22];
  const NONE = [null, null, null, null];

  it.each([
    ["in Trimble's units", null, [[24, 13, 9, 6]], [NONE]],
    ["in Ashtech's units", null, [[166, 124, 170, 73]], [NONE]],
    ['in a unit that the header names', 'AMU', [SOUND], [NONE]],
    ['that is truly weak', null, [[31, 28, 24, 21]], [[31, 28, 24, 21]]],
    ['that is jammed later', null, [SOUND, JAMMED], [SOUND, JAMMED]],
    ['that is jammed at first, in dB-Hz by its header', 'DBHZ', [JAMMED], [JAMMED]],
    ['that is jammed at first, with no unit', null, [JAMMED, SOUND, JAMMED], [NONE, SOUND, JAMMED]],
  ])('%s', async (_, unit, written, read) => {
    const header = observationHeader({ more: unit ? [labelled(unit, 'SIGNAL STRENGTH UNIT')] : [] });
    const epochs = written.map((strengths, second) =>
      epoch(
        second,
        strengths.map((strength, index) => `G0${index + 1}${values(21e6, 110e6, 100, strength)}`),
      ),
    );
    const { of, warnings } = await play(text([header, epochs]));
    expect(of('measurements').map(({ measurements }) => measurements.map(({ cn0DbHz }) => cn0DbHz))).toEqual(
      read,
    );
    expect(warnings).toEqual(read.includes(NONE) ? [expect.stringMatching(/file0: .*own units/)] : []);
  });
});
