import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { formatGpsAsUtc } from '../../src/gnss/leap-seconds.ts';
import { validUntil } from '../../src/gnss/orbits/validity.ts';
import { gpsTime, WEEK_S } from '../../src/gnss/time.ts';
import { distance } from '../../src/gnss/vector.ts';
import { Demultiplexer } from '../../src/protocols/demultiplexer.ts';
import { ephemerisFrame } from '../../src/protocols/rtcm3/ephemeris-writer.ts';
import { rtcm3Frame, rtcm3Payload } from '../../src/protocols/rtcm3/frame.ts';
import {
  MSM_FORMATS,
  MSM7,
  msmHeader,
  parseMsm,
  serialiseMsm,
} from '../../src/protocols/rtcm3/msm-layout.ts';
import { Msm7Writer } from '../../src/protocols/rtcm3/msm-writer.ts';
import { assessFiles } from '../../src/sources/files/assess.ts';
import { decode } from '../protocols/fixtures.ts';
import { expectSameDigits } from '../support/compare.ts';
import { describeWith } from '../support/needs.ts';
import { replayed } from '../support/replay.ts';
import { epochsIn, navigationIn } from '../support/rtklib.ts';
import { scratch } from '../support/scratch.ts';
import { capturePath } from '../support/stations.ts';

const STROMLO = 'stromlo-2018-07-12.rtcm3';
const JAPAN = 'japan-2022-12-13.rtcm3';
const LEGACY = 'legacy-2009-12-18.rtcm3';
const BEIDOU = 'beidou-day-2026-06-26.rtcm3';
const PAIR = ['stromlo-a-2018-07-14.rtcm3', 'stromlo-b-2018-07-14.rtcm3'];

const bytesOf = (name) => readFileSync(capturePath(name));
const replay = (name, options) => replayed(capturePath(name), options);

/** convbin slips a week at each BeiDou tag that has wrapped below zero, as 14 in stromlo-a have. */
function withoutWrappedTags(bytes) {
  const frames = new Demultiplexer().push(bytes).filter(({ protocol }) => protocol === 'rtcm3');
  const isWrapped = ({ number, tag }) => number === 1127 && tag >= 1000 * WEEK_S;
  return Buffer.concat(
    frames.map(({ bytes }) => bytes).filter((frame) => !isWrapped(msmHeader.read(rtcm3Payload(frame)))),
  );
}

/** The capture with each MSM7 as another kind of MSM. */
function recast(bytes, kind) {
  const frames = new Demultiplexer().push(bytes).filter(({ protocol }) => protocol === 'rtcm3');
  const recastFrames = frames.map(({ bytes: frame }) => {
    const { number } = msmHeader.read(rtcm3Payload(frame));
    if (number < 1071 || number > 1137 || number % 10 !== 7) return frame;
    const { header, cells, ...rest } = parseMsm(MSM7, rtcm3Payload(frame));
    return rtcm3Frame(
      serialiseMsm(MSM_FORMATS[kind], {
        ...rest,
        header: { ...header, number: number - 7 + kind },
        cells: cells.map((cell) => ({ ...cell, lock: 15 })),
      }),
    );
  });
  expect(Buffer.concat(recastFrames).length).toBeLessThan(0.95 * bytes.length);
  return Buffer.concat(recastFrames);
}

async function convbin(bytes, start) {
  const folder = scratch();
  const [input, obs, nav] = ['rtcm3', 'obs', 'nav'].map((extension) => join(folder, `capture.${extension}`));
  writeFileSync(input, Buffer.concat([bytes, Buffer.alloc(2_048)]));
  const when = formatGpsAsUtc(start).slice(0, 19).replaceAll('-', '/').split('T');
  const options = ['-r', 'rtcm3', '-tr', ...when, '-v', '3.04', '-od', '-os', '-o', obs, '-n', nav];
  execFileSync('convbin', [...options, input], { stdio: 'ignore' });
  return { epochs: await epochsIn(obs), ephemerides: (await navigationIn(nav)).ephemerides };
}

/** RINEX rounds to 0.001. Returns how many signals were compared. */
function expectSameObservations(ours, theirs) {
  const byTime = new Map(ours.map((epoch) => [epoch.time, epoch.measurements]));
  const faults = [];
  let count = 0;
  for (const { time, measurements = [] } of theirs) {
    const signals = new Map(byTime.get(time)?.map((one) => [one.satellite + one.code, one]));
    for (const other of measurements) {
      const one = signals.get(other.satellite + other.code);
      count++;
      for (const name of ['pseudorangeM', 'carrierCycles', 'dopplerHz', 'cn0DbHz']) {
        // convbin reads the file twice, so it knows the GLONASS channels from the start.
        const lacksChannel = one?.satellite[0] === 'R' && one.channel === null && one[name] === null;
        if (other[name] === null || lacksChannel || Math.abs(one?.[name] - other[name]) < 0.0011) continue;
        faults.push(
          `${time} ${other.satellite} ${other.code} ${name}: ${one?.[name]} against ${other[name]}`,
        );
      }
    }
  }
  expect(faults.slice(0, 5)).toEqual([]);
  return count;
}

const nameOf = ({ message, satellite, toe, issue }) => `${message} ${satellite} ${toe} ${issue}`;

/** Those of theirs that are still valid at `time` must all be ours. */
function expectSameEphemerides(ours, theirs, time) {
  const byName = new Map(ours.map((one) => [nameOf(one), one]));
  const wanted = theirs.filter(
    (one) => byName.has(nameOf(one)) || (validUntil(one) > time && one.toe < time + 86_400),
  );
  expect(wanted.length).toBeGreaterThan(5);
  for (const other of wanted) {
    const one = byName.get(nameOf(other));
    expect(one, nameOf(other)).toBeDefined();
    // RINEX 3.04 has no place for the delay of L2.
    expectSameDigits({ ...one, l2DelayS: null }, { ...other, l2DelayS: null }, nameOf(other));
  }
}

describeWith(['shared', 'convbin'], 'RTCM 3 against RTKLIB', () => {
  it.each([STROMLO, JAPAN, LEGACY, BEIDOU, ...PAIR])(
    '%s gives the same observations and ephemerides',
    async (name) => {
      const { of } = decode(bytesOf(name));
      const epochs = of('measurements');
      const theirs = await convbin(withoutWrappedTags(bytesOf(name)), epochs[0].time);
      expect(expectSameObservations(epochs, theirs.epochs)).toBeGreaterThan(3_000);
      expectSameEphemerides(
        of('ephemeris').map(({ ephemeris }) => ephemeris),
        theirs.ephemerides,
        epochs.at(-1).time,
      );
    },
  );

  it.each([4, 5, 6])('reads MSM%i as RTKLIB does', async (kind) => {
    const bytes = recast(bytesOf(JAPAN), kind);
    const epochs = decode(bytes).of('measurements');
    const theirs = await convbin(bytes, epochs[0].time);
    expect(expectSameObservations(epochs, theirs.epochs)).toBeGreaterThan(3_000);
  });

  it('writes what RTKLIB reads back', async () => {
    const { of } = decode(bytesOf(JAPAN));
    const [epochs, sets] = [of('measurements'), of('ephemeris').map(({ ephemeris }) => ephemeris)];
    const writer = new Msm7Writer();
    const bytes = Buffer.concat([
      ...epochs.flatMap((epoch) => writer.frames(epoch)),
      ...sets.map((set) => ephemerisFrame(set)),
    ]);
    const [again, theirs] = [decode(bytes), await convbin(bytes, epochs[0].time)];
    expect(expectSameObservations(again.of('measurements'), epochs)).toBeGreaterThan(3_000);
    expect(expectSameObservations(epochs, theirs.epochs)).toBeGreaterThan(3_000);
    expect(again.of('ephemeris').map(({ ephemeris }) => ephemeris)).toEqual(sets);
    expect(new Set(theirs.ephemerides.map(({ message }) => message)).size).toBe(5);
    expectSameEphemerides(sets, theirs.ephemerides, epochs[0].time);
  });
});

describeWith(['shared'], 'replays of RTCM 3', () => {
  it('takes the antenna from 1006, and keeps E14 out of every solution', async () => {
    const ranged = new Set();
    let tracked = 0;
    let siteM = null;
    for await (const batch of assessFiles([capturePath(STROMLO)])) {
      for (const { services, site } of batch.filter(({ type }) => type === 'epoch')) {
        const { tracks, ranges } = services.find(({ service }) => service.system === 'E');
        if (tracks.some(({ satellite }) => satellite === 'E14')) tracked++;
        for (const { satellite, track } of ranges) if (track.status === 'healthy') ranged.add(satellite);
        siteM = site?.ecefM;
      }
    }
    expect(distance(siteM, [-4467074.358, 2683011.904, -3667008.284])).toBeLessThan(0.001);
    expect(tracked).toBeGreaterThan(100);
    expect(ranged).toContain('E05');
    expect(ranged).not.toContain('E14');
  });

  it.each(PAIR)('%s crosses the end of the week with no gap', (name) => {
    const { of } = decode(bytesOf(name));
    const epochs = of('measurements');
    expect(epochs.map(({ time }) => time)).toEqual(epochs.map((_, index) => epochs[0].time + index));
    const turn = epochs.findIndex(({ time }) => time === gpsTime(2010, 0));
    for (const { measurements } of epochs.slice(turn - 5, turn + 30)) {
      expect(new Set(measurements.map(({ satellite }) => satellite[0])).size).toBe(4);
    }
  });

  it.each([
    [STROMLO, ['C11', 'E14', 'E18']],
    [LEGACY, ['G25']],
    [PAIR[1], ['E18']],
  ])('%s blames only %s', async (name, unhealthy) => {
    const { events } = await replay(name);
    expect(events.map(({ kind, satellite }) => `${kind} ${satellite}`).sort()).toEqual(
      unhealthy.map((one) => `status-change ${one}`),
    );
  });

  it('gives the same figures under a --date that is a week out', async () => {
    expect((await replay(LEGACY, { date: '2009-12-25' })).services).toEqual((await replay(LEGACY)).services);
  });

  it('replays a day of BeiDou whole', async () => {
    const { from, to, services } = await replay(BEIDOU);
    expect([from, to]).toEqual(['2026-06-26T16:00:12Z', '2026-06-27T16:00:12Z']);
    expect(services['beidou-b1i'].seconds).toMatchObject({ unavailable: 0, unreliable: 0 });
    expect(services['beidou-b1i'].seconds.good).toBeGreaterThan(80_000);
  });
});
