import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { unpack } from '../../src/formats/compression/unpack.ts';
import { inMemory, UNHEARD } from '../../src/formats/content.ts';
import { parseCcirMonth } from '../../src/formats/nequick-tables.ts';
import { loadSettings } from '../../src/settings/settings.ts';
import { unpackByProgram } from '../../src/sources/files/programs.ts';
import { observations, play } from '../formats/fixtures.ts';
import { describeWith } from '../support/needs.ts';

const RINEX = observations([0, 30]);

/** A gzip file of this start and then 4 GiB of one character. */
const bomb = (start, fill) =>
  Buffer.concat([gzipSync(start), ...new Array(4_096).fill(gzipSync(Buffer.alloc(2 ** 20, fill)))]);

it.each([
  ['\n', /over 4 MiB of blank lines/],
  [' ', /over 16384 characters/],
  ['\0', /over 384 MiB of one repeated byte/],
])('refuses RINEX that goes on with gigabytes of %j', (fill, cause) =>
  expect(play(gzipSync(bomb(RINEX, fill)))).rejects.toThrow(cause),
);

it('stops unpacking gigabytes of zeros', async () => {
  const [content] = await unpack(inMemory('bomb', bomb('start', 0)));
  const drain = async () => {
    for await (const _ of content.open(UNHEARD));
  };
  await expect(drain()).rejects.toThrow(/bomb: unpacks to over 384 MiB of one repeated byte/);
});

const PATTERN = Buffer.alloc(2 ** 20, 'a pattern of some length\n');
const endless = (pack) => Buffer.concat(new Array(4_096).fill(pack(PATTERN)));
const by = (program) => (input) => execFileSync(program, ['-1c'], { input });

async function expectRefused(bytes) {
  let unpackedBytes = 0;
  const drain = async () => {
    for (const content of await unpack(inMemory('bomb', bytes), { foreign: unpackByProgram })) {
      for await (const chunk of content.open(UNHEARD)) unpackedBytes += chunk.length;
    }
  };
  await expect(drain()).rejects.toThrow(/unpacks to over 100 times its size/);
  expect(unpackedBytes).toBeLessThan(2 ** 27);
}

it('refuses gigabytes of any pattern, packed once or twice', async () => {
  await expectRefused(endless(gzipSync));
  await expectRefused(gzipSync(endless(gzipSync)));
});

describeWith(['bzip2', 'xz', 'zstd'], 'gigabytes of a pattern', () => {
  it.each(['bzip2', 'xz', 'zstd'])('are refused from %s inside gzip', (program) =>
    expectRefused(gzipSync(endless(by(program)))),
  );
});

it('names tabs and lower case as what is wrong with RINEX', async () => {
  await expect(play(RINEX.replaceAll('        ', '\t'))).rejects.toThrow(/has tabs in place of blanks/);
  await expect(play(RINEX.toLowerCase())).rejects.toThrow(/labels in lower case/);
});

it('asks for quotes when the shell has split a site', () =>
  expect(loadSettings({ site: '-33.9,' })).rejects.toThrow(/in quotes if it has spaces/));

it('refuses a NeQuick coefficient that would overflow the model', () => {
  expect(() => parseCcirMonth('ccir11', `1e308${' 1'.repeat(2_857)}`)).toThrow(/too large for a CCIR table/);
});
