import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it, onTestFinished, vi } from 'vitest';
import { tarMembers } from '../../src/formats/compression/tar.ts';
import { head, inMemory } from '../../src/formats/content.ts';
import { labelled, observations, play, read } from '../formats/fixtures.ts';
import { describeWith } from '../support/needs.ts';
import { scratch } from '../support/scratch.ts';

const WEATHER = labelled('     3.04           METEOROLOGICAL DATA', 'RINEX VERSION / TYPE');
const LONG_NAME = `${'long'.repeat(30)}.txt`;
const STATION = {
  'a.obs': observations([0, 1]),
  'day/b.obs.gz': gzipSync(observations([2, 3])),
  empty: '',
  [LONG_NAME]: 'Notes on the station\n',
  'weather.met': WEATHER,
};
const STRAYS = [/empty: is empty/, /(long){30}\.txt: is not RINEX/, /weather\.met: is a meteorological/].map(
  (cause) => expect.stringMatching(cause),
);

function folderOf(files) {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

const tar = (files, ...flags) =>
  execFileSync('tar', ['-c', ...flags, '-C', folderOf(files), ...Object.keys(files)]);

it('reads a folder, and names what it leaves out', async () => {
  const { times, warnings } = await read([folderOf({ ...STATION, '.hidden': 'x' })]);
  expect(times).toEqual([0, 1, 2, 3]);
  expect(warnings).toEqual(STRAYS);
});

it('plays the RINEX of a folder that keeps its capture too', async () => {
  const { times, warnings } = await read([
    folderOf({ a: observations([0]), b: Buffer.from('b5620a0400000e34', 'hex') }),
  ]);
  expect([times, warnings]).toEqual([
    [0],
    [expect.stringMatching(/b: is a capture among RINEX observations/)],
  ]);
});

it('follows no link round in a circle, and refuses a folder with nothing of use', async () => {
  const folder = folderOf({ 'a.obs': observations([0]) });
  symlinkSync(folder, join(folder, 'loop'));
  expect((await read([folder])).warnings).toEqual([expect.stringMatching(/loop: is a link to a folder/)]);
  await expect(read([folderOf({ weather: WEATHER })])).rejects.toThrow(/weather: is a meteorological/);
});

it('reads the other files of a folder when one is corrupt', async () => {
  const corrupt = gzipSync(observations([2]));
  corrupt[corrupt.length - 6] ^= 1;
  const { times, warnings } = await read([
    folderOf({ a: observations([0]), b: corrupt, c: observations([4]) }),
  ]);
  expect(times).toEqual([0, 4]);
  expect(warnings).toEqual([expect.stringMatching(/b: the gzip data is corrupt/)]);
});

describeWith(['tar', 'bzip2', 'xz', 'zstd'], 'files packed by other programs', () => {
  it.each([['--format=gnu'], ['--format=pax', '-z'], ['-j'], ['-J'], ['--zstd']])(
    'reads tar %s',
    async (...flags) => {
      const { times, warnings } = await play(tar(STATION, ...flags));
      expect(times).toEqual([0, 1, 2, 3]);
      expect(warnings).toEqual(STRAYS);
    },
  );

  it('loses one member to a damaged tar header', async () => {
    const archive = tar({ first: observations([0]), second: observations([1]), third: observations([2]) });
    const at = archive.indexOf('second');
    archive[at] ^= 1;
    const { times, warnings } = await play(archive);
    expect(times).toEqual([0, 2]);
    expect(warnings).toEqual([expect.stringContaining(`byte ${at}: a damaged member`)]);
  });

  it('finds members again that there was no room to keep', async () => {
    const files = { a: 'a'.repeat(70_000), b: 'bc'.repeat(40_000) };
    const texts = [];
    const stream = { ...inMemory('x', tar(files)), slice: undefined };
    for await (const member of tarMembers(stream, { bytes: 0 }, expect.unreachable))
      texts.push(String(await head(member, 1e6)));
    expect(texts).toEqual(Object.values(files));
  });

  it.each(['bzip2', 'xz', 'zstd'])(
    'keeps what %s gives before a cut, and refuses a flipped bit',
    async (program) => {
      const input = observations(Array.from({ length: 3_000 }, (_, index) => index));
      const packed = execFileSync(program, ['-1'], { input });
      expect((await play(packed)).times).toHaveLength(3_000);
      const { times, warnings } = await play(packed.subarray(0, -200));
      expect(times.length).toBeGreaterThan(900);
      expect(warnings[0]).toMatch(/file0: the \w+ data is cut short/);
      packed[packed.length - 3] ^= 1;
      await expect(play(packed)).rejects.toThrow(/file0: the \w+ data is corrupt/);
    },
  );

  it('says which program is missing', async () => {
    const packed = execFileSync('xz', { input: observations([0]) });
    vi.stubEnv('PATH', scratch());
    onTestFinished(() => vi.unstubAllEnvs());
    await expect(play(packed)).rejects.toThrow(/needs the program xz.*apt install xz-utils/);
  });
});
