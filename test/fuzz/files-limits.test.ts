import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { unpack } from '../../src/formats/compression/unpack.ts';
import { inMemory, UNHEARD } from '../../src/formats/content.ts';
import { parseCcirMonth } from '../../src/formats/nequick-tables.ts';
import { loadSettings } from '../../src/settings/settings.ts';
import { observations, play } from '../formats/fixtures.ts';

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

it('names tabs and lower case as what is wrong with RINEX', async () => {
  await expect(play(RINEX.replaceAll('        ', '\t'))).rejects.toThrow(/has tabs in place of blanks/);
  await expect(play(RINEX.toLowerCase())).rejects.toThrow(/labels in lower case/);
});

it('asks for quotes when the shell has split a site', () =>
  expect(loadSettings({ site: '-33.9,' })).rejects.toThrow(/in quotes if it has spaces/));

it('refuses a NeQuick coefficient that would overflow the model', () => {
  expect(() => parseCcirMonth('ccir11', `1e308${' 1'.repeat(2_857)}`)).toThrow(/too large for a CCIR table/);
});
