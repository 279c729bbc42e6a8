import { describe, expect, it } from 'vitest';
import { DEGREE } from '../../src/gnss/constants.ts';
import { gpsTime } from '../../src/gnss/time.ts';
import { FNAV_PAGE_BYTES, fnavPage } from '../../src/navigation/galileo/pages.ts';
import { stamp } from '../../src/protocols/sbf/block.ts';
import { gpsAlmanacBlock } from '../../src/protocols/sbf/decoded/gps.ts';
import { sbfFrame } from '../../src/protocols/sbf/frame.ts';
import { pvt } from '../../src/protocols/sbf/pvt.ts';
import { head, type1, type2 } from '../../src/protocols/sbf/sub-blocks.ts';
import { decode, SITE_M } from './fixtures.ts';

const block = (number, second, ...parts) =>
  sbfFrame(
    number,
    Buffer.concat([
      stamp.encode({ millisecondOfWeek: 1000 * second, week: 2300 }),
      ...parts.map((part) => Uint8Array.from(part)),
    ]),
  );

const L1 = {
  type: 0,
  svid: 5,
  codeHigh: 5,
  codeLow: 0,
  doppler: 15_400,
  carrierLow: 0,
  carrierHigh: 0,
  cn0: 140,
  lockS: 100,
  info: 0,
  type2Count: 1,
};
const L2 = {
  type: 2,
  lockS: 254,
  cn0: 140,
  offsetsHigh: 0b111,
  carrierHigh: 0,
  info: 0,
  codeLow: 65_000,
  carrierLow: 0,
  dopplerLow: 0,
};

const epoch = (second, first = {}, other = {}, flags = 0) =>
  block(
    4027,
    second,
    head.encode({ count: 1, type1Bytes: 20, type2Bytes: 12, flags }),
    type1.encode({ ...L1, ...first }),
    type2.encode({ ...L2, ...other }),
  );

const last = (...blocks) => decode(...blocks).events.at(-1).measurements;

describe('MeasEpoch', () => {
  it('gives a second signal from its offsets', () => {
    expect(last(epoch(0))).toMatchObject([
      { satellite: 'G05', code: '1C', pseudorangeM: 21_474_836.48, dopplerHz: 1.54, cn0DbHz: 45 },
      { code: '2W', pseudorangeM: 21_474_835.944, dopplerHz: expect.closeTo(1.2, 9), cn0DbHz: 35 },
    ]);
  });

  it.each([
    ['an unbroken lock', 1, { lockS: 101 }, [false, false]],
    ['a lock that began again', 1, { lockS: 0 }, [true, false]],
    ['one that began again in a gap', 200, { lockS: 150 }, [true, false]],
    ['a gap longer than type 2 can count', 300, { lockS: 400 }, [false, true]],
    ['a change of the half-cycle flag', 1, { lockS: 101, info: 4 }, [true, false]],
  ])('tells the slips of %s', (_, second, first, slips) => {
    expect(last(epoch(0), epoch(second, first)).map(({ slipped }) => slipped)).toEqual(slips);
  });

  it('leaves out what is marked as not to be used, other antennas and unknown slots', () => {
    expect(
      last(epoch(0, { carrierHigh: -128, doppler: -(2 ** 31), cn0: 255 }, { offsetsHigh: 4, codeLow: 0 })),
    ).toMatchObject([{ carrierCycles: null, dopplerHz: null, cn0DbHz: null }]);
    expect(last(epoch(0, { type: 32 }, { type: 34 }))).toEqual([]);
    expect(last(epoch(0, { svid: 62, type: 8 }, { type: 11 }))).toEqual([]);
    expect(last(epoch(0, { codeHigh: 0 }))).toEqual([]);
  });

  it('refuses scrambled measurements and a count that overruns, and waits for the time', () => {
    expect(decode(epoch(0, {}, {}, 0x80)).events).toMatchObject([
      { reason: 'unsupported', kind: 'sbf-4027' },
    ]);
    expect(decode(epoch(0, { type2Count: 2 })).events).toMatchObject([{ reason: 'corrupt' }]);
    expect(decode(epoch(4_294_967.295)).events).toEqual([]);
  });
});

describe('PVTCartesian', () => {
  const [first, second, third] = SITE_M;
  const fix = (changes) =>
    block(4006, 0, pvt.encode({ mode: 1, error: 0, first, second, third, satellites: 9, ...changes }));

  it('gives one fix for each time', () => {
    expect(decode(fix({}), fix({})).events).toMatchObject([{ type: 'fix', ecefM: SITE_M, satellites: 9 }]);
  });

  it('marks a fixed location as held', () => {
    expect(decode(fix({ mode: 3 })).events).toMatchObject([{ ecefM: SITE_M, isHeld: true }]);
  });

  it.each([{ mode: 0 }, { mode: 0x81 }, { error: 1 }, { first: -2e10 }])(
    'has no position with %o',
    (changes) => {
      expect(decode(fix(changes)).events).toMatchObject([{ ecefM: null }]);
    },
  );
});

it.each([
  [8, 'warning'],
  [2, 'none'],
  [0x48, 'none'],
])('RFStatus with a band in state %i means jamming: %s', (info, jamming) => {
  const overcurrent = block(4014, 0, [0, 0, 0, 0, 0, 0], [2, 0, 0, 0], [32, 0, 0, 0]);
  const interference = block(4092, 0, [1, 8, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, info, 0]);
  expect(decode(overcurrent, interference).events.at(-1)).toMatchObject({ jamming, antenna: 'short' });
});

it.each([
  [0, 'none'],
  [1, 'indicated'],
  [2, 'indicated'],
  [4, 'none'],
])('RFStatus with flags %i means spoofing: %s', (flags, spoofing) => {
  expect(decode(block(4092, 0, [0, 8, flags, 0, 0, 0])).events).toMatchObject([{ spoofing }]);
});

it('GALRawFNAV carries a page from the top of its first word', () => {
  const words = Buffer.alloc(FNAV_PAGE_BYTES + 1);
  words.set(fnavPage(Uint8Array.of(63 << 2, 1, 2, 3)));
  expect(decode(block(4022, 0, [75, 1, 0, 20, 0, 0], words.swap32())).of('health')).toMatchObject([
    { satellite: 'E05', flags: 'galileo-e5a', reason: 'dummy words' },
  ]);
});

it('GPSAlm gives an almanac and its health', () => {
  const orbit = {
    eccentricity: 2 ** -7,
    sqrtA: 5153.5,
    nodeRateRadPerS: 0,
    nodeRad: 1,
    perigeeRad: 2,
    meanAnomalyRad: 3,
  };
  const values = {
    ...orbit,
    toaS: 4096,
    deltaInclinationRad: DEGREE,
    af0S: 0,
    af1SPerS: 0,
    week: 2300 % 256,
    health: 0b11111111,
  };
  expect(decode(block(5892, 0, [7], gpsAlmanacBlock.encode(values))).events).toMatchObject([
    {
      almanac: {
        satellite: 'G07',
        toe: gpsTime(2300, 4096),
        sqrtA: 5153.5,
        inclinationRad: expect.closeTo(55 * DEGREE, 4),
      },
    },
    { type: 'almanac-health', status: 'unhealthy' },
  ]);
});
