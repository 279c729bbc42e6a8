import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toGps } from '../../src/gnss/leap-seconds.ts';
import { gpsFromCalendar, gpsTime, utcFromCalendar, WEEK_S } from '../../src/gnss/time.ts';
import { NavigationDecoder } from '../../src/navigation/decoder.ts';
import { ReceiverDecoder } from '../../src/protocols/decoder.ts';
import { Rtcm3Decoder } from '../../src/protocols/rtcm3/decoder.ts';
import { ephemerisFrame } from '../../src/protocols/rtcm3/ephemeris-writer.ts';
import { rtcm3Frame, rtcm3Payload } from '../../src/protocols/rtcm3/frame.ts';
import { LEGACY } from '../../src/protocols/rtcm3/legacy.ts';
import { MSM_FORMATS, MSM7, parseMsm, serialiseMsm } from '../../src/protocols/rtcm3/msm-layout.ts';
import { Msm7Writer } from '../../src/protocols/rtcm3/msm-writer.ts';
import { LIGHT_MS_M } from '../../src/protocols/rtcm3/signals.ts';
import { siteFrame } from '../../src/protocols/rtcm3/site.ts';
import { tagBits } from '../../src/protocols/rtcm3/time-tag.ts';
import { readFiles } from '../../src/sources/files/read.ts';
import { describeWith } from '../support/needs.ts';
import { scratch } from '../support/scratch.ts';
import { stationFiles } from '../support/stations.ts';
import { decode, decodeChunks, SITE_M, START, simulate } from './fixtures.ts';

const signal = (satellite, code = '1C', more = {}) => ({
  satellite,
  code,
  pseudorangeM: 21e6,
  carrierCycles: 1e8,
  dopplerHz: 100,
  cn0DbHz: 45,
  slipped: false,
  channel: satellite[0] === 'R' ? -3 : null,
  ...more,
});

const SKY = [signal('G01'), signal('E02'), signal('R03'), signal('R04'), signal('C05', '2I')];

const glonassSet = (toe, satellite = 'R03') => ({
  message: 'glonass-fdma',
  satellite,
  toe,
  channel: -3,
  // No two data sets have the same elements.
  positionM: [25_500_000, 0, 1_000 * (Math.round(toe / 1_800) % 100)],
  velocityMPerS: [0, -187.5, 3_562.5],
  accelerationMPerS2: [0, 0, 0],
  tauS: 0,
  gamma: 0,
  l2DelayS: 0,
});

/** The frames of each epoch. */
function epochs(times, measurements = SKY) {
  const writer = new Msm7Writer();
  return times.map((time) => writer.frames({ time, measurements }));
}

const run = (start, count) => Array.from({ length: count }, (_, index) => start + index);
const decodeNear = (near, ...frames) => decodeChunks(frames.flat(2), { near });
const timesOf = ({ of }) => of('measurements').map(({ time }) => time);
const DATING = ephemerisFrame(glonassSet(START + 918));

function asLevel(level, frame) {
  const message = parseMsm(MSM7, rtcm3Payload(frame));
  const header = { ...message.header, number: message.header.number - 7 + level };
  return rtcm3Frame(serialiseMsm(MSM_FORMATS[level], { ...message, header }));
}

it.each([4, 5, 6, 7])('follows the cell mask of MSM%i', (level) => {
  const sent = [signal('G01'), signal('G01', '1W'), signal('G07', '2W', { pseudorangeM: 23e6 })];
  const [frame] = epochs([START], sent).flat();
  const [{ measurements }] = decodeNear(START, asLevel(level, frame)).of('measurements');
  expect(measurements).toMatchObject(
    sent.map(({ satellite, code, pseudorangeM }) => ({
      satellite,
      code,
      pseudorangeM: expect.closeTo(pseudorangeM, 1),
      dopplerHz: level % 2 ? expect.closeTo(100, 2) : null,
    })),
  );
});

it('leaves the channel of GLONASS MSM4 unknown until a 1020 comes', () => {
  const [first, second] = [START, START + 1].map((time) => asLevel(4, epochs([time], [signal('R03')])[0][0]));
  const [before, after] = decode(first, DATING, second).of('measurements');
  expect(before.measurements).toMatchObject([{ channel: null, carrierCycles: null }]);
  expect(after.measurements).toMatchObject([{ channel: -3, carrierCycles: expect.any(Number) }]);
});

it('closes an epoch on its last message, or on the next epoch if that is lost', () => {
  const decoder = new ReceiverDecoder();
  const sizes = (...frames) =>
    decoder.push(Buffer.concat(frames)).flatMap(({ measurements }) => measurements?.length ?? []);
  const [first, second, third] = epochs(run(START, 3));
  expect(sizes(DATING, ...first)).toEqual([5]);
  expect(sizes(...second.slice(0, -1))).toEqual([]);
  expect(sizes(third[0])).toEqual([4]);
});

it('makes one epoch of 1004 and MSM, even where each says that it is the last', () => {
  const { header, block } = LEGACY.G;
  function legacy(time) {
    const payload = new Uint8Array(24);
    const l2 = { code: 0, rangeM: null, phaseM: null, lock: 0, cn0DbHz: null };
    header.write(payload, 0, { number: 1004, station: 0, tag: tagBits('G', time), more: false, count: 1 });
    block.write(payload, header.bits, { ...l2, prn: 1, restM: 0, wholeM: 70 * LIGHT_MS_M, l2 });
    return rtcm3Frame(payload);
  }
  const decoded = decodeNear(
    START,
    epochs(run(START, 3)).map((frames, index) => [legacy(START + index), ...frames]),
  );
  expect(timesOf(decoded)).toEqual(run(START, 3));
  const { measurements } = decoded.of('measurements')[1];
  expect(measurements).toHaveLength(SKY.length);
  expect(measurements[0].pseudorangeM).toBeCloseTo(21e6, 2);
});

it('tells a slip from the lock time', () => {
  const writer = new Msm7Writer();
  const slips = [true, false, false, true, false];
  const frames = slips.map((slipped, index) =>
    writer.frames({ time: START + index, measurements: [signal('G01', '1C', { slipped })] }),
  );
  expect(
    decodeNear(START, frames)
      .of('measurements')
      .map(({ measurements }) => measurements[0].slipped),
  ).toEqual(slips);
});

it.each([
  ['week 2047 to 2048', gpsTime(2048, -5)],
  ["the end of Galileo's 12-bit week", gpsTime(5120, -5)],
  ["the end of BeiDou's week", gpsTime(2300, 9)],
  ['midnight in Moscow', toGps(utcFromCalendar(2024, 2, 3, 21)) - 5],
  ['a leap second', toGps(utcFromCalendar(2017, 1, 1)) - 5],
])('has no gap and no repeat across %s', (_, start) => {
  const decoded = decodeNear(start, epochs(run(start, 10)));
  expect(timesOf(decoded)).toEqual(run(start, 10));
  const whole = decoded.of('measurements').filter(({ measurements }) => measurements.length === SKY.length);
  expect(whole.length).toBeGreaterThanOrEqual(9);
});

it('advances the GLONASS day once in 36 h of 1020', () => {
  const toes = run(0, 72).map((index) => toGps(utcFromCalendar(2024, 2, 5, 3, 15)) + 1_800 * index);
  const frames = toes.flatMap((toe) => [
    ephemerisFrame(glonassSet(toe)),
    ...epochs([toe], [signal('R03')])[0],
  ]);
  const decoded = decode(...frames);
  expect(decoded.of('ephemeris').map(({ ephemeris }) => ephemeris)).toEqual(
    toes.map((toe) => glonassSet(toe)),
  );
  expect(timesOf(decoded)).toEqual(toes);
});

it('gives the health first, and withholds a stored set that has run out', () => {
  const old = ephemerisFrame(glonassSet(START + 918 - 7_200, 'R04'), { bn: true });
  const { events } = decode(DATING, old, siteFrame(SITE_M), ...epochs([START])[0]);
  expect(events).toMatchObject([
    { type: 'health', satellite: 'R03', status: 'healthy' },
    { type: 'ephemeris' },
    { type: 'health', satellite: 'R04', status: 'unhealthy' },
    { type: 'site', ecefM: SITE_M.map((metres) => expect.closeTo(metres, 4)) },
    { type: 'measurements' },
  ]);
});

it('says once that it has no date, and loses nothing when one comes', () => {
  const frames = epochs(run(START, 200));
  const decoded = decodeNear(undefined, frames.slice(0, -1), DATING, frames.at(-1));
  expect(decoded.of('undated')).toHaveLength(1);
  expect(timesOf(decoded)).toEqual(run(START, 200));
});

it('finds the date anew after a gap of weeks', () => {
  const back = START + 3 * WEEK_S + 600;
  const sets = ['R03', 'R04'].map((satellite) => ephemerisFrame(glonassSet(back + 318, satellite)));
  const [first, second] = epochs([START, back], SKY.slice(2, 4));
  expect(timesOf(decode(DATING, ...first, ...sets, ...second))).toEqual([START, back]);
});

it("takes the receiver's time, and leaves epochs and site to a protocol that measures", () => {
  const navigation = new NavigationDecoder();
  const decoder = new Rtcm3Decoder(navigation, START - 9 * WEEK_S);
  const read = (frames) =>
    frames
      .flat()
      .flatMap((frame) => decoder.decode(frame))
      .filter(({ type }) => type !== 'skipped');
  navigation.setTime(START);
  expect(read(epochs(run(START, 10))).map(({ time }) => time)).toEqual(run(START, 10));
  decoder.overhear(decode(simulate(2)).events);
  expect(read([siteFrame(SITE_M), DATING, ...epochs([START + 10])]).map(({ type }) => type)).toEqual([
    'health',
    'ephemeris',
  ]);
});

it('survives any payload under a sound CRC', () => {
  const numbers = fc.constantFrom(
    1004,
    1005,
    1012,
    1019,
    1020,
    1042,
    1045,
    1046,
    1074,
    1087,
    1095,
    1126,
    1137,
  );
  const frame = fc
    .tuple(numbers, fc.uint8Array({ maxLength: 90, size: 'max' }))
    .map(([number, rest]) => rtcm3Frame(Uint8Array.of(number >> 4, number << 4, ...rest)));
  fc.assert(
    fc.property(fc.array(frame), (frames) => {
      expect(timesOf(decodeNear(START, frames)).every(Number.isFinite)).toBe(true);
    }),
  );
});

async function replayed(start, ...others) {
  const path = join(scratch(), 'capture');
  writeFileSync(path, Buffer.concat(epochs(run(start, 3)).flat()));
  const times = [];
  for await (const batch of readFiles([path, ...others])) {
    times.push(...batch.filter(({ type }) => type === 'measurements').map(({ time }) => time));
  }
  return times;
}

it('asks for --date in the replay of an undated capture', async () => {
  await expect(replayed(START)).rejects.toThrow(/does not say its date.*--date/);
});

describeWith(['shared'], 'an undated capture', () => {
  it('takes the date of the navigation files', async () => {
    const start = gpsFromCalendar(2020, 6, 25, 1);
    expect(await replayed(start, ...stationFiles('esbc-2020-177', /SP3|MO\b/))).toEqual(run(start, 3));
  });
});

const wholeSky = (time) => [time, SKY.length, undefined];
const sizesOf = ({ of }) =>
  of('measurements').map(({ time, measurements, isPartial }) => [time, measurements.length, isPartial]);

it('reassembles an epoch whose last message overtakes the others, and whose messages come twice', () => {
  const frames = epochs(run(START, 6));
  frames[3] = frames[3].toReversed().flatMap((frame) => [frame, frame]);
  expect(sizesOf(decodeNear(START, DATING, frames))).toEqual(run(START, 6).map(wholeSky));
});

it('marks an epoch that lost messages as partial, and takes their late coming for no jump', () => {
  const times = run(0, 6).map((index) => START + 15 * index);
  const frames = epochs(times);
  frames[4].push(...frames[3].splice(0, 3));
  expect(sizesOf(decodeNear(START, DATING, frames))).toEqual(
    times.map(wholeSky).with(3, [times[3], 1, true]),
  );
});

it.each([
  ['its own', 20, undefined, true],
  ["a distant base's", 5_000, undefined, false],
  ["a near base's, which gives it RTK", 20, true, false],
])("takes RTCM beside a receiver's fixes for %s", (_, apartM, isRtk, isOwn) => {
  const navigation = new NavigationDecoder();
  const decoder = new Rtcm3Decoder(navigation);
  const types = epochs(run(START, 10)).flatMap((frames, index) => {
    navigation.setTime(START + index);
    // A fix that is dragged away later changes nothing.
    const ecefM = SITE_M.with(0, SITE_M[0] + apartM + (index > 6 ? 500 : 0));
    decoder.overhear([{ type: 'fix', time: START + index, ecefM, isRtk }]);
    return [siteFrame(SITE_M), ...frames]
      .flatMap((frame) => decoder.decode(frame))
      .map(({ type, kind }) => kind ?? type);
  });
  expect([...new Set(types)]).toEqual(isOwn ? ['site', 'measurements'] : ['rtcm3-of-base']);
  expect(types.filter((type) => type === 'measurements')).toHaveLength(isOwn ? 10 : 0);
});
