import { describe, expect, it } from 'vitest';
import { SIGNALS } from '../../src/gnss/signal.ts';
import {
  epoch,
  labelled,
  observationHeader,
  observations,
  play,
  read,
  saved,
  T0,
  text,
  values,
} from './fixtures.ts';

const types = (list) => labelled(list, 'SYS / # / OBS TYPES');
const measured = ({ of }) => of('measurements').flatMap(({ measurements }) => measurements);
const codes = (result) => measured(result).map(({ satellite, code }) => `${satellite} ${code}`);

describe('RINEX observations', () => {
  const clean = observations([0, 30, 60]);

  it('gives the antenna, then each epoch', async () => {
    const more = [labelled('        1.5000        0.2500       -0.1250', 'ANTENNA: DELTA H/E/N')];
    const { events } = await play(observations([0, 30], { more }));
    expect(events[0]).toEqual({ type: 'site', ecefM: [6_378_138.5, 0.25, -0.125], origin: 'rinex-header' });
    expect(events[1]).toEqual({
      type: 'measurements',
      time: T0,
      intervalS: 30,
      measurements: [
        {
          satellite: 'G05',
          code: '1C',
          pseudorangeM: 21e6,
          carrierCycles: 110_000_000.125,
          dopplerHz: -1234.5,
          cn0DbHz: 45,
          slipped: false,
          channel: null,
        },
      ],
    });
    expect((await play(observations([0], { xM: 0 }))).of('site')).toEqual([]);
  });

  it.each([
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['CR', clean.replaceAll('\n', '\r')],
    ['a byte-order mark', `\ufeff${clean}`],
    ['UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le').swap16()],
    ['trailing blanks', clean.replaceAll('\n', '   \n')],
    ['no last line end', clean.trimEnd()],
    [
      'an event record',
      text([
        observationHeader(),
        epoch(0),
        `>${' '.repeat(30)}4  1`,
        labelled('> a note', 'COMMENT'),
        epoch(30),
        epoch(45, [], 5),
        epoch(50, undefined, 6),
        epoch(60),
      ]),
    ],
    ['a second header', observations([0]) + observations([30, 60])],
  ])('reads a file with %s like the clean one', async (_, variant) => {
    const { events, warnings } = await play(variant);
    expect(events).toEqual((await play(clean)).events);
    expect(warnings).toEqual([]);
  });

  it.each([10, 30, 68, 80])('leaves out a last epoch that lacks %i characters', async (count) => {
    const { times, warnings } = await play(clean.slice(0, -count));
    expect(times).toEqual([0, 30]);
    expect(warnings).toEqual([expect.stringMatching(/line \d+: the last epoch is cut short/)]);
  });

  it('names the line of a fault', async () => {
    expect((await play(clean.replace('21000030', '21OOOO30'))).warnings).toEqual([
      expect.stringMatching(/file0, line 8: "21OOOO30.000" is not a number/),
    ]);
    expect((await play(clean.replace('2024 01', '2024 13'))).warnings).toEqual([
      expect.stringMatching(/line 5: .* is not a date/),
    ]);
    await expect(play(clean.slice(0, 200))).rejects.toThrow(/ends before END OF HEADER/);
    await expect(play(clean.replace('3.04', '5.00'))).rejects.toThrow(/line 1: RINEX version "5.00"/);
    await expect(play(clean + 'x'.repeat(20_000))).rejects.toThrow(/line 11: is over 16384 characters/);
  });

  it('follows scale factors, channels, slips and a change of types', async () => {
    const more = [
      types('R    2 C1C L1C'),
      types('C    1 C1I'),
      types('J    1 C1C'),
      labelled('R   10   1 L1C', 'SYS / SCALE FACTOR'),
      labelled('  1 R02 -4', 'GLONASS SLOT / FRQ #'),
    ];
    const paths = saved(
      text([
        observationHeader({ version: '3.02', more }),
        epoch(0, [`R02${values(2e7, 1_000).trimEnd()}17`, `C11${values(3e7)}`, `J01${values(4e7)}`]),
        epoch(0, [types('R    1 C2P')], 4),
        epoch(1, [`R02${values(2.1e7)}`]),
      ]),
    );
    expect(measured(await read(paths))).toMatchObject([
      { code: '1C', pseudorangeM: 2e7, carrierCycles: 100, slipped: true, channel: -4, dopplerHz: null },
      { satellite: 'C11', code: '2I', carrierCycles: null },
      { code: '2P', pseudorangeM: 2.1e7 },
    ]);
    expect(codes(await read(paths, { signals: [SIGNALS.B1I] }))).toEqual(['C11 2I']);
  });

  it('gives RINEX 2 types the codes of RINEX 3', async () => {
    const more = [labelled('     6    C1    P1    P2    L1    L2    C5', '# / TYPES OF OBSERV')];
    const result = await play(
      text([
        observationHeader({ version: '2.11', more }),
        ' 24  1  3  0  0  0.0000000  0  3  5R 2E11',
        [values(1, 2, 3), '', values(1, 2, 3), '', values(1), values(5)],
      ]),
    );
    expect(codes(result).join()).toBe('G05 1C,G05 1W,G05 2W,R02 1C,R02 1P,R02 2P,E11 1X,E11 5X');
  });

  it.each([
    ['GAL', 0],
    ['BDT', 14],
    ['GLO', 18],
  ])('converts %s time', async (name, aheadS) => {
    const more = [labelled(name.padStart(51), 'TIME OF FIRST OBS')];
    expect((await play(observations([0], { more }))).times).toEqual([aheadS]);
  });

  it('takes the interval from the data, through gaps and a change of rate', async () => {
    const more = [labelled('    15.000', 'INTERVAL')];
    const intervals = async (times) =>
      (await play(observations(times, { more }))).of('measurements').map((one) => one.intervalS);
    expect(await intervals([0, 120, 150, 180, 181, 210, 240])).toEqual(Array(7).fill(30));
    expect(await intervals([0])).toEqual([15]);
    const times = Array.from({ length: 40 }, (_, index) => (index < 20 ? index * 30 : 580 + index));
    expect(await intervals(times)).toEqual([...Array(20).fill(30), ...Array(20).fill(1)]);
  });

  it('decodes Hatanaka differences, and trusts no line that is cut', async () => {
    const compact = text([
      labelled('3.0                 COMPACT RINEX FORMAT', 'CRINEX VERS   / TYPE'),
      observationHeader(),
      [`${epoch(0)[0]}      G05`, '', '2&20000000000 2&5000   &&1&&&&&'],
      [`${' '.repeat(20)}1`, '', '1000 -1000     &'],
      [`${' '.repeat(20)}2`, '', '500'],
      [`${' '.repeat(20)}3`, '', '250 2&7000'],
    ]);
    expect(
      measured(await play(compact)).map((one) => [one.pseudorangeM - 2e7, one.carrierCycles, one.slipped]),
    ).toEqual([
      [0, 5, true],
      [1, 4, false],
      [2.5, null, false],
      [4.25, 7, false],
    ]);
    expect((await play(compact.slice(0, -2))).times).toEqual([0, 1, 2]);
  });
});
