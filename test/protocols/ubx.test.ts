import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { distance } from '../../src/gnss/vector.ts';
import { ubxFrame, ubxPayload } from '../../src/protocols/ubx/frame.ts';
import { navPvt } from '../../src/protocols/ubx/nav-pvt.ts';
import { rxmRawx } from '../../src/protocols/ubx/rxm-rawx.ts';
import { rxmSfrbx } from '../../src/protocols/ubx/rxm-sfrbx.ts';
import { writeFix } from '../../src/simulator/output/ubx.ts';
import { decode, SITE_M, START } from './fixtures.ts';

const SIGNAL = {
  ...{ gnssId: 0, svId: 5, sigId: 0, freqId: 0, lockTimeMs: 5_000, tracking: 0b111 },
  ...{ pseudorangeM: 2.1e7, carrierCycles: 1.1e8, dopplerHz: -500.5, cn0DbHz: 44 },
};

const rawx = (signals, head = {}) =>
  rxmRawx.serialise(
    { secondOfWeek: 100, week: 2300, leapSeconds: 18, count: signals.length, status: 1, version: 1, ...head },
    signals.map((signal) => ({ ...SIGNAL, ...signal })),
  );

const measured = (...frames) => decode(...frames).events.at(-1).measurements;

describe('RXM-RAWX', () => {
  it.each([
    ['GLONASS satellite 255', { gnssId: 6, svId: 255 }],
    ['SBAS', { gnssId: 1, svId: 123 }],
    ['an unknown signal', { sigId: 15 }],
    ['an invalid range', { tracking: 0b110 }],
    ['a range that is no number', { pseudorangeM: Number.NaN }],
  ])('leaves out %s', (_, signal) => {
    expect(measured(rawx([signal, signal, { svId: 7 }])).map(({ satellite }) => satellite)).toEqual(['G07']);
  });

  it('names BeiDou up to C63, and GLONASS channels', () => {
    const signals = [
      { gnssId: 3, svId: 63, sigId: 1 },
      { gnssId: 6, svId: 10, freqId: 0 },
    ];
    expect(measured(rawx(signals))).toMatchObject([
      { satellite: 'C63', code: '2I', channel: null },
      { satellite: 'R10', code: '1C', channel: -7 },
    ]);
  });

  it('keeps the range where the phase is invalid', () => {
    expect(measured(rawx([{ tracking: 1 }]))).toMatchObject([{ pseudorangeM: 2.1e7, carrierCycles: null }]);
  });

  it.each([
    ['a lock that goes on', { lockTimeMs: 6_000 }, {}, false],
    ['a lock that began again', { lockTimeMs: 400 }, {}, true],
    ['a gap longer than the lock', { lockTimeMs: 6_000 }, { secondOfWeek: 130 }, true],
    ['a half cycle taken off', { lockTimeMs: 6_000, tracking: 0b1111 }, {}, true],
    ['a clock reset', { lockTimeMs: 6_000 }, { status: 3 }, true],
  ])('tells whether the phase slipped after %s', (_, signal, head, slipped) => {
    expect(measured(rawx([{}]), rawx([signal], { secondOfWeek: 101, ...head }))).toMatchObject([{ slipped }]);
  });

  it('takes no notice of the leap seconds, which are wrong after a cold start', () => {
    const { events } = decode(rawx([], { leapSeconds: 15, status: 0 }), rawx([], { secondOfWeek: 101 }));
    expect(events[1].time - events[0].time).toBe(1);
  });

  it.each([{ count: 2 }, { secondOfWeek: Number.NaN }, { secondOfWeek: 7e5 }])(
    'is corrupt with %o',
    (head) => {
      expect(decode(rawx([{}], head)).events).toEqual([
        { type: 'skipped', reason: 'corrupt', kind: 'ubx-02-15' },
      ]);
    },
  );
});

describe('NAV-PVT', () => {
  const { head } = navPvt.parse(
    ubxPayload(writeFix({ time: START, fix: { ecefM: SITE_M, satellites: 9, pdop: 1.75 } })),
  );
  const pvt = (changes) => navPvt.serialise({ ...head, ...changes });

  it('gives the fix in GPS time and ECEF', () => {
    const [fix] = decode(pvt({})).events;
    expect(fix).toMatchObject({ type: 'fix', time: START, satellites: 9, pdop: 1.75 });
    expect(distance(fix.ecefM, SITE_M)).toBeLessThan(0.01);
  });

  it.each([{ fixType: 2 }, { flags: 0 }])('has no position with %o', (changes) => {
    expect(decode(pvt(changes)).events).toMatchObject([{ ecefM: null }]);
  });

  it('has a held position in time mode', () => {
    const [fix] = decode(pvt({ fixType: 5 })).events;
    expect(fix.isHeld).toBe(true);
    expect(distance(fix.ecefM, SITE_M)).toBeLessThan(0.01);
  });

  it('waits for a date, from itself or from the measurements', () => {
    expect(decode(pvt({ valid: 0 })).events).toEqual([]);
    expect(decode(rawx([], { week: 0 }), pvt({ valid: 0 })).of('fix')).toEqual([]);
    expect(decode(rawx([]), pvt({ valid: 0 })).of('fix')).toMatchObject([{ time: START }]);
  });
});

describe('RXM-SFRBX', () => {
  const sfrbx = (gnssId, sigId, words) =>
    rxmSfrbx.serialise({ gnssId, svId: 5, sigId, freqId: 0, count: words.length, version: 2 }, words);
  const tenWords = (first) => [first, ...Array(9).fill(0x12345678)];

  it.each([
    ['galileo-e6', 2, 8, 0],
    ['beidou-cnav', 3, 6, 0],
    ['unknown-signal', 9, 0, 0],
  ])('counts %s (system %i, signal %i) apart from parity failures', (kind, gnssId, sigId, first) => {
    expect(decode(sfrbx(gnssId, sigId, tenWords(first))).events).toEqual([
      { type: 'skipped', reason: 'unsupported', kind },
    ]);
  });

  it.each([
    [4, 0x22c00000],
    [0, 0x8b14a000],
  ])('counts bad CNAV (signal %i) apart from bad LNAV', (sigId, first) => {
    expect(decode(sfrbx(0, sigId, tenWords(first))).events).toEqual([
      { type: 'skipped', reason: 'corrupt', kind: 'gps-cnav' },
    ]);
  });

  it('refuses a subframe of nine words', () => {
    expect(decode(sfrbx(0, 0, Array(9).fill(0x22c00000))).events).toMatchObject([{ reason: 'corrupt' }]);
  });
});

it('a sound frame with any payload gives events without NaN', () => {
  const message = fc.oneof(
    ...[
      [0x0215, 48, { 11: 1 }],
      [0x0213, 48, { 0: 0, 1: 5, 2: 0, 4: 10 }],
      [0x0107, 92, {}],
      [0x0210, 32, { 3: 0, 6: 1, 28: 5 }],
      [0x0211, 42, { 1: 5 }],
      [0x0a38, 28, { 1: 1 }],
      [0x0a09, 60, {}],
    ].map(([id, length, fixed]) =>
      fc
        .uint8Array({ minLength: length, maxLength: length })
        .map((payload) => ubxFrame(id, Object.assign(payload, fixed))),
    ),
    fc
      .tuple(fc.constantFrom(0x0215, 0x0213, 0x0107, 0x0210, 0x0211, 0x0a38, 0x0a09), fc.uint8Array())
      .map((pair) => ubxFrame(...pair)),
  );
  const leaves = (value) =>
    value && typeof value === 'object' ? Object.values(value).flatMap(leaves) : [value];
  fc.assert(
    fc.property(fc.array(message), (frames) => {
      expect(leaves(decode(...frames).events)).not.toContain(Number.NaN);
    }),
    { numRuns: 200 },
  );
});
