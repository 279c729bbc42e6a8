import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DEGREE } from '../../src/gnss/constants.ts';
import { toEcef } from '../../src/gnss/geodesy.ts';
import { distance } from '../../src/gnss/vector.ts';
import { removeChecks } from '../../src/navigation/beidou/bch.ts';
import { D2 } from '../../src/navigation/beidou/format.ts';
import { d2PageNumber, header } from '../../src/navigation/beidou/subframes.ts';
import { copyBits } from '../../src/navigation/bits.ts';
import { Demultiplexer } from '../../src/protocols/demultiplexer.ts';
import { STAMP_BYTES, stamp } from '../../src/protocols/sbf/block.ts';
import { sbfBody, sbfFrame, sbfNumber } from '../../src/protocols/sbf/frame.ts';
import { RAW_BLOCKS, readPage } from '../../src/protocols/sbf/raw-pages.ts';
import { cut, decode, decodeChunks } from '../protocols/fixtures.ts';
import { sismonJson } from '../support/cli.ts';
import { expectSameDataSets } from '../support/compare.ts';
import { describeWith, shared } from '../support/needs.ts';
import { epochsIn, navigationIn } from '../support/rtklib.ts';
import { scratch } from '../support/scratch.ts';
import { expectSameMeasurements } from './convbin-agreement.ts';

const BELGIUM = shared('data/captures/belgium-12s.sbf');
const DUMMY_WORDS = shared('data/captures/galileo-dummy-words.sbf');
const NAV_BLOCKS = [5891, 4002, 4004, 4081];

const blocksIn = (bytes) => new Demultiplexer().push(bytes).flatMap((frame) => frame.bytes ?? []);
const belgium = (numbers) =>
  blocksIn(readFileSync(BELGIUM)).filter((block) => numbers.includes(sbfNumber(block)));
const setsOf = (decoded) => decoded.of('ephemeris').map(({ ephemeris }) => ephemeris);

function edited(block, edit) {
  const body = sbfBody(block).slice();
  edit(body);
  return sbfFrame(sbfNumber(block), body);
}

describeWith(['shared', 'convbin'], "a Septentrio capture against RTKLIB's convbin", () => {
  function convbin() {
    const folder = scratch();
    const [obs, nav] = [join(folder, 'obs'), join(folder, 'nav')];
    execFileSync('convbin', ['-r', 'sbf', '-v', '3.03', '-od', '-os', '-o', obs, '-n', nav, BELGIUM], {
      stdio: 'ignore',
    });
    return { obs, nav };
  }

  it('has the same measurements', async () => {
    // RTKLIB 2.4.3 knows SVIDs only up to E32 and C37.
    const isKnown = ({ satellite }) => !['E34', 'C38', 'C43'].includes(satellite);
    // It holds the Doppler in single precision.
    const inSingle = (one) => ({ ...one, dopplerHz: Math.fround(one.dopplerHz) });
    const ours = decode(readFileSync(BELGIUM))
      .of('measurements')
      .map(({ time, measurements }) => ({ time, measurements: measurements.filter(isKnown).map(inSingle) }));
    // It also writes quarters of a decibel as thousandths.
    const { obs } = convbin();
    const unit = `${'DBHZ'.padEnd(60)}SIGNAL STRENGTH UNIT\n`;
    writeFileSync(obs, readFileSync(obs, 'latin1').replace('\n', `\n${unit}`));
    const theirs = (await epochsIn(obs)).map(({ time, measurements }) => ({
      time,
      measurements: measurements.map((one) => ({ ...one, cn0DbHz: 250 * one.cn0DbHz })),
    }));
    expect(expectSameMeasurements(ours, theirs)).toBe(788);
  });

  it('has the same GPS and Galileo data sets', async () => {
    const { nav } = convbin();
    // RTKLIB leaves SBF's code for I/NAV, 2, where RINEX wants 517.
    const sourceField = /^(E\d\d .*\n(?:.*\n){4}.{23}) {2}\.200000000000D\+01/gm;
    writeFileSync(nav, readFileSync(nav, 'utf8').replace(sourceField, '$1  .517000000000D+03'));
    const [ours, theirs] = [decode(...belgium(NAV_BLOCKS)), await navigationIn(nav)];
    expect(expectSameDataSets(ours, theirs, 'gps-lnav')).toBe(18);
    expect(expectSameDataSets(ours, theirs, 'galileo-inav')).toBe(16);
  });

  it('has the same GLONASS data sets', async () => {
    // RTKLIB turns the velocity into metres in single precision, and RINEX 3.03 has no place for the L2 delay.
    const ours = setsOf(decode(...belgium([4004]))).map((set) => ({
      ephemeris: { ...set, velocityMPerS: set.velocityMPerS.map(Math.fround), l2DelayS: null },
    }));
    expect(expectSameDataSets({ of: () => ours }, await navigationIn(convbin().nav), 'glonass-fdma')).toBe(
      10,
    );
  });
});

describeWith(['shared'], 'Septentrio captures', () => {
  it("give the same data, to the last bit, from raw pages as from the receiver's own decoding", () => {
    const raw = decode(...belgium([4027, ...Object.keys(RAW_BLOCKS).map(Number)]));
    const own = decode(...belgium([...NAV_BLOCKS, 4030, 4031, 4120]));
    for (const ionosphere of raw.of('ionosphere')) expect(own.events).toContainEqual(ionosphere);
    expect(setsOf(raw)).toHaveLength(9);
    for (const set of setsOf(raw)) expect(setsOf(own)).toContainEqual(set);
    expect(raw.of('health').length).toBeGreaterThan(20);
    for (const health of raw.of('health')) expect(own.of('health')).toContainEqual(health);
  });

  it('have pages 4 to 6 of D2 from C05, which agree with its decoded block', () => {
    const joined = new Uint8Array((D2.parts * D2.partBits) / 8);
    const heard = [];
    for (const block of belgium([4047])) {
      const page = readPage(RAW_BLOCKS[4047], sbfBody(block).subarray(STAMP_BYTES));
      const data = page.satellite === 'C05' && page.kind === 'beidou-d2' && removeChecks(page.bits);
      if (!data || header.read(data).subframe !== 1) continue;
      heard.push(d2PageNumber.read(data, header.bits));
      copyBits(data, D2.partAt, joined, (heard.at(-1) - 1) * D2.partBits, D2.partBits);
    }
    expect(heard).toEqual([4, 5, 6]);
    const raw = D2.dataSet.read(joined);
    const own = setsOf(decode(...belgium([4081]))).find(({ satellite }) => satellite === 'C05');
    for (const field of [
      'af2SPerS2',
      'issue',
      'deltaNRadPerS',
      'cucRad',
      'meanAnomalyRad',
      'cusRad',
      'eccentricity',
      'sqrtA',
    ]) {
      expect(raw[field], field).toBe(own[field]);
    }
  });

  it('give the place of the antenna, the leap seconds and the state of the radio, however they are cut', () => {
    const { of, events } = decode(readFileSync(BELGIUM));
    const antennaM = toEcef({
      latitudeRad: 50.848653 * DEGREE,
      longitudeRad: 4.732132 * DEGREE,
      heightM: 132.9,
    });
    expect(of('fix').map(({ time }) => time)).toEqual(of('measurements').map(({ time }) => time));
    expect(Math.max(...of('fix').map(({ ecefM }) => distance(ecefM, antennaM)))).toBeLessThan(10);
    expect(decode(...belgium([5894, 4031, 4121])).of('leap-second')).toEqual(
      Array(4).fill({ type: 'leap-second', from: Date.UTC(2017, 0, 1) / 1000, offsetS: 18 }),
    );
    expect(of('receiver-status').at(-1)).toMatchObject({ jamming: 'none', antenna: 'ok' });
    expect(decodeChunks(cut(readFileSync(BELGIUM), [1, 61, 7, 509])).events).toEqual(events);
  });

  it('show E18 and E20 unhealthy by their dummy words', () => {
    const { satellites } = sismonJson('replay', DUMMY_WORDS).services['galileo-e1'];
    const unwell = Object.entries(satellites).filter(([, { status }]) => status !== 'healthy');
    expect(Object.fromEntries(unwell)).toMatchObject({
      E18: { status: 'unhealthy', reason: 'dummy words' },
      E20: { status: 'unhealthy', reason: 'dummy words' },
    });
    expect(unwell).toHaveLength(2);
  }, 60_000);

  it('lose nothing by having each E5b page twice, from E5b and from E5 as a whole', () => {
    const blocks = blocksIn(readFileSync(DUMMY_WORDS).subarray(0, 200_000));
    const once = blocks.filter((block) => sbfBody(block)[STAMP_BYTES + 3] !== 22);
    expect(once.length).toBeLessThan(0.9 * blocks.length);
    const almanacs = decode(...once).of('almanac');
    expect(almanacs.length).toBeGreaterThan(50);
    expect(decode(...blocks).of('almanac')).toHaveLength(almanacs.length);
  });

  it("let no decoded block from the receiver's memory end dummy words", () => {
    const isDummy = (block) => decode(block).of('health')[0]?.reason === 'dummy words';
    const dummy = blocksIn(readFileSync(DUMMY_WORDS).subarray(0, 60_000)).find(isDummy);
    const own = belgium([4002])[0];
    const { millisecondOfWeek, week } = stamp.read(sbfBody(own));
    const after = (seconds) =>
      edited(dummy, (body) => {
        stamp.write(body, 0, { millisecondOfWeek: millisecondOfWeek + 1000 * seconds, week });
        body[STAMP_BYTES] = sbfBody(own)[STAMP_BYTES];
      });
    const statuses = (...blocks) =>
      decode(...blocks)
        .of('health')
        .filter(({ flags }) => flags === 'galileo-e1b')
        .map(({ status }) => status);
    expect(statuses(own, after(10), own)).toEqual(['healthy', 'unhealthy']);
    expect(statuses(after(-2), own)).toEqual(['unhealthy']);
    expect(statuses(after(-600), own)).toEqual(['unhealthy', 'healthy']);
    expect(setsOf(decode(after(10), own))).toEqual([]);
  });

  it("leave out a data set that has expired in the receiver's memory", () => {
    const names = (...blocks) => setsOf(decode(...blocks)).map(({ satellite }) => satellite);
    expect(names(...belgium([4002]))).toContain('E08');
    expect(names(...belgium([4027]), ...belgium([4002]))).toEqual(
      names(...belgium([4002])).filter((name) => name !== 'E08'),
    );
  });

  it('give no NaN, and never throw, with any bytes changed or cut inside sound blocks', () => {
    const kinds = [
      ...new Map(blocksIn(readFileSync(BELGIUM)).map((block) => [sbfNumber(block), block])).values(),
    ];
    const leaves = (value) =>
      value && typeof value === 'object' ? Object.values(value).flatMap(leaves) : [value];
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.nat(150), fc.nat(255))),
        fc.integer({ min: 1, max: 600 }),
        (changes, length) => {
          const damaged = kinds.flatMap((block) => [
            edited(block, (body) => Object.assign(body, Object.fromEntries(changes))),
            sbfFrame(sbfNumber(block), sbfBody(block).subarray(0, length)),
          ]);
          expect(leaves(decode(...damaged).events)).not.toContain(Number.NaN);
        },
      ),
      { numRuns: 150 },
    );
  });
});
