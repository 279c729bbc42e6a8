import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { describeWith, shared } from '../support/needs.ts';
import {
  epoch,
  glonass,
  kepler,
  labelled,
  navigationHeader,
  observationHeader,
  play,
  T0,
  text,
  values,
} from './fixtures.ts';

const TIMES = [0, 1, 2, 3, 4];
const NAMES = ['G05', 'G06', 'G07'];
const rangeM = (name, sinceS) => 2e7 + 1e5 * Number(name.slice(1)) + sinceS;
const AT_A_LINE = expect.stringMatching(/file0, line \d+: /);

const rinex3 = () =>
  [
    observationHeader(),
    TIMES.map((sinceS) =>
      epoch(
        sinceS,
        NAMES.map((name) => name + values(rangeM(name, sinceS))),
      ),
    ),
  ].flat(3);

const rinex2 = (types = '     6    C1    L1    D1    S1    P2    L2') =>
  [
    observationHeader({ version: '2.11', more: [labelled(types, '# / TYPES OF OBSERV')] }),
    TIMES.map((sinceS) => [
      ` 24  1  3  0  0${sinceS.toFixed(7).padStart(11)}  0  3${NAMES.join('')}`,
      NAMES.map((name) => [values(rangeM(name, sinceS), 1e8, 5, 45), values(8e7)]),
    ]),
  ].flat(4);

/** The differences start anew at second 3. */
const hatanaka = () =>
  [
    labelled('3.0                 COMPACT RINEX FORMAT', 'CRINEX VERS   / TYPE'),
    observationHeader(),
    TIMES.map((sinceS) =>
      sinceS % 3 === 0
        ? [
            epoch(sinceS, NAMES)[0].padEnd(41) + NAMES.join(''),
            '',
            NAMES.map((name) => `1&${1000 * rangeM(name, sinceS)}`),
          ]
        : [String(sinceS).padStart(21), '', NAMES.map(() => '1000')],
    ),
  ].flat(3);

/** What is left of each epoch, once every range has proved to be its own satellite's at its own time. */
async function survivors(lines) {
  const { of, warnings } = await play(text(lines));
  expect(warnings).toContainEqual(AT_A_LINE);
  const left = of('measurements').map(({ time, measurements }) => {
    for (const one of measurements) expect(one.pseudorangeM).toBe(rangeM(one.satellite, time - T0));
    return `${time - T0}:${measurements.length}`;
  });
  return left.join(' ');
}

describe.each([
  ['RINEX 2', rinex2(), 7],
  ['RINEX 3', rinex3(), 4],
])('a damaged epoch of %s', (_, lines, length) => {
  const at = lines.length - 3 * length;
  it.each([
    ['a line short', lines.toSpliced(at + 1, 1)],
    ['a line long', lines.toSpliced(at + 1, 0, lines[at + 1])],
    ['without its first line', lines.toSpliced(at, 1)],
    ['with noise for its first line', lines.with(at, '#?!')],
    ['with a block of zeros', lines.toSpliced(at + 1, 2, '\0'.repeat(70_000))],
    [
      'cut in the middle of a line',
      lines.toSpliced(at + 1, length, lines[at + 1].slice(0, 9) + lines[at + length]),
    ],
    ['dated a year ahead', lines.with(at, lines[at].replace('24', '25'))],
  ])('%s costs that epoch', async (_, damaged) => expect(await survivors(damaged)).toBe('0:3 1:3 3:3 4:3'));

  it('with a bad value costs that record', async () =>
    expect(await survivors(lines.with(at + 1, lines[at + 1].replace('205', '2?5')))).toBe(
      '0:3 1:3 2:2 3:3 4:3',
    ));
});

it('sees a line too many or too few in RINEX 2 among blank lines and events', async () => {
  const lines = rinex2().map((line) => (line === values(8e7) ? '' : line));
  const at = lines.length - 3 * 7;
  expect(await survivors(lines.toSpliced(at + 1, 0, lines[at + 1]))).toBe('0:3 1:3 3:3 4:3');
  const event = ['4  1'.padStart(32), labelled('', 'COMMENT')];
  expect(await survivors(lines.toSpliced(at + 7, 0, ...event).toSpliced(at + 1, 1))).toBe('0:3 1:3 3:3 4:3');
});

describe('a damaged epoch of a Hatanaka file', () => {
  const lines = hatanaka();
  const at = lines.length - 4 * 5;
  it.each([
    ['a line short', lines.toSpliced(at + 2, 1), '0:3 3:3 4:3'],
    ['a line long', lines.toSpliced(at + 2, 0, '77'), '0:3 3:3 4:3'],
    ['short before a fresh start', lines.toSpliced(at + 7, 1), '0:3 1:3 3:3 4:3'],
    ['with a bad value', lines.with(at + 2, '1?00'), '0:3 1:2 2:2 3:3 4:3'],
  ])('%s costs what builds on it', async (_, damaged, left) => expect(await survivors(damaged)).toBe(left));
});

it.each([
  ['     4    C1    L1    D1    S1    P2    L2', '0:3 1:3 2:3 3:3 4:3'],
  ['    11    C1    L1    D1    S1    P2    L2', '0:3 1:3 2:3 3:3 4:3'],
  ['          C1    L1    D1    S1    P2    L2', '0:3 1:3 2:3 3:3 4:3'],
  ['     6    C1    L1    D1    S1', '1:3 2:3 3:3 4:3'],
])('reads RINEX 2 whose types are "%s"', async (types, left) =>
  expect(await survivors(rinex2(types))).toBe(left),
);

describe('a damaged navigation record', () => {
  const lines = [
    navigationHeader(),
    kepler('G05', 0),
    kepler('G06', 0, { sqrtA: 5153.7 }),
    glonass('R05', 0),
  ].flat(3);
  it.each([
    ['a line short', lines.toSpliced(13, 1)],
    ['a line long', lines.toSpliced(16, 0, lines[16])],
    ['without its first line', lines.toSpliced(10, 1)],
  ])('%s costs that record', async (_, damaged) => {
    const { of, warnings } = await play(text(damaged));
    expect(of('ephemeris').map(({ ephemeris }) => ephemeris.satellite)).toEqual(['G05', 'R05']);
    expect(warnings).toEqual([expect.stringMatching(/line 11: a record is left out/)]);
  });
});

describeWith(['shared'], 'damaged files from the field', () => {
  const bytesOf = (name) => readFileSync(shared(`data/field/one-bad-epoch/${name}`));

  it("keeps 39 of japan's 40 epochs, and hubu's first 25", async () => {
    const japan = await play(gunzipSync(bytesOf('japan-one-record-short.obs.gz')));
    expect(japan.times).toHaveLength(39);
    expect(japan.warnings).toEqual([
      expect.stringMatching(/line 11\d\d: the epoch before this line is cut short/),
    ]);
    const hubu = await play(bytesOf('hubu00DEU_R_20230931500_01H_30S_MO.crx'));
    expect(hubu.times).toHaveLength(25);
    expect(hubu.warnings).toEqual([expect.stringMatching(/line 1263: .*the rest of the file is left out/)]);
  });
});
