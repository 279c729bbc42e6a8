import { execFileSync } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/gnss/input-error.ts';
import {
  epoch,
  kepler,
  labelled,
  navigationHeader,
  observationHeader,
  observations,
  play,
  read,
  saved,
  T0,
  T0_OF_WEEK,
  text,
  values,
} from '../formats/fixtures.ts';
import { scratch } from '../support/scratch.ts';

const DAY_S = 86_400;

/** A day's navigation file, whose first ionosphere coefficient is the day's number plus one. */
const day = (index) => {
  const coefficients = (name) =>
    labelled(
      `${name} ${[index + 1, 0, 0, 0].map((one) => one.toFixed(4).padStart(12)).join('')}`,
      'IONOSPHERIC CORR',
    );
  return text([navigationHeader(['GPSA', 'GPSB'].map(coefficients)), kepler('G05', index * DAY_S)]);
};

const story = ({ events }, ...types) =>
  events
    .filter(({ type }) => types.includes(type))
    .map((event) => `${event.type} ${event.alpha?.[0] ?? (event.time ?? event.ephemerides[0].toe) - T0}`);

describe('readFiles', () => {
  it('plays observation files in order of time, each epoch once', async () => {
    const { times, warnings } = await play(
      observations([60, 90, 120]),
      observations([0, 60, 150]),
      observations([30]),
    );
    expect(times).toEqual([0, 30, 60, 90, 120, 150]);
    expect(warnings).toEqual([]);
  });

  it('joins files that each hold a system', async () => {
    const more = [labelled('E    1 C1C', 'SYS / # / OBS TYPES')];
    const { of } = await play(
      observations([0]),
      text([observationHeader({ more }), epoch(0, [`E11${values(2e7)}`])]),
    );
    expect(of('measurements').map(({ measurements }) => measurements.map((one) => one.satellite))).toEqual([
      ['G05', 'E11'],
    ]);
  });

  it('leaves out epochs that go back, and says so', async () => {
    const { times, warnings } = await play(observations([0, 30, 30, 10, 60]));
    expect(times).toEqual([0, 30, 60]);
    expect(warnings).toEqual([expect.stringMatching(/go back in time/)]);
  });

  it('gives a record before the first epoch after its broadcast', async () => {
    const records = [45, -500, 30, 61, -900].map((sentS) =>
      kepler('G05', 3_600, { sentS: T0_OF_WEEK + sentS }),
    );
    const result = await play(text([navigationHeader(), records]), observations([0, 30, 60]));
    expect(story(result, 'time', 'measurements').join()).toBe(
      'time -900,time -500,measurements 0,measurements 30,time 30,time 45,measurements 60',
    );
  });

  it('loads navigation files two days ahead, and gives each day its own coefficients', async () => {
    const result = await play(
      day(3),
      day(0),
      day(9),
      day(1),
      observations([-30, DAY_S - 30, DAY_S, DAY_S + 30]),
    );
    expect(story(result, 'orbit-archive', 'ionosphere', 'measurements')).toEqual([
      'orbit-archive 0',
      'ionosphere 1',
      'orbit-archive 86400',
      'measurements -30',
      'measurements 86370',
      'ionosphere 2',
      'measurements 86400',
      'orbit-archive 259200',
      'measurements 86430',
    ]);
  });

  it('reports progress up to the whole', async () => {
    const shares = [];
    const long = observations(Array.from({ length: 3_000 }, (_, index) => index));
    await read(saved(long), { onProgress: (share) => shares.push(share) });
    expect(shares[0]).toBeLessThan(0.5);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(shares.at(-1)).toBe(1);
  });

  it('reads a pipe', async () => {
    const path = join(scratch(), 'pipe');
    execFileSync('mkfifo', [path]);
    const times = Array.from({ length: 9_000 }, (_, index) => index);
    const [result] = await Promise.all([
      read([path]),
      writeFile(path, gzipSync(observations(times), { level: 0 })),
    ]);
    expect(result.times).toEqual(times);
  });

  it.each([
    [[''], /file0: is empty/],
    [['#dP2023  1  1  0  0  0.00000000\n'], /file0: is an SP3 file/],
    [[labelled('     1.4            M', 'ANTEX VERSION / SYST')], /file0: is an ANTEX file/],
    [
      [labelled('     3.04           METEOROLOGICAL DATA', 'RINEX VERSION / TYPE')],
      /file0: is a meteorological/,
    ],
    [['<!DOCTYPE html>'], /file0: is a web page/],
    [['Rar!\x1a\x07'], /file0: RAR is not supported/],
    [['some notes\n'], /file0: is not RINEX, and holds no valid receiver frame/],
    [[observations([])], /file0: holds no whole epoch/],
    [[text(navigationHeader())], /file0: holds no record/],
    [
      [observations([0]), observations([30], { xM: 6_378_300 })],
      /file0 and .*file1 are from stations 163 m apart/,
    ],
    [
      [observations([0]), Buffer.from('b5620a0400000e34', 'hex')],
      /file0 is RINEX observations and .*file1 is a capture/,
    ],
  ])('refuses bad input %#', async (contents, message) => {
    const error = await play(...contents).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it('refuses an empty folder and a missing file', async () => {
    await expect(read([scratch()])).rejects.toThrow(/is a folder/);
    await expect(read([join(scratch(), 'gone')])).rejects.toThrow(/gone: no such file/);
  });
});
