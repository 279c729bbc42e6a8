import { execFileSync } from 'node:child_process';
import { getHeapStatistics } from 'node:v8';
import { crc32, deflateRawSync, gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { unpack } from '../../src/formats/compression/unpack.ts';
import { inMemory, UNHEARD } from '../../src/formats/content.ts';
import { parseCcirMonth } from '../../src/formats/nequick-tables.ts';
import { loadSettings } from '../../src/settings/settings.ts';
import { unpackByProgram } from '../../src/sources/files/programs.ts';
import { labelled, observationHeader, observations, play, saved, text } from '../formats/fixtures.ts';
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

/** A zip archive whose directory names one deflated member so many times. */
function zipOf(bytes, count = 1) {
  const packed = deflateRawSync(bytes);
  const [local, entry, end] = [30, 47, 22].map((length) => Buffer.alloc(length));
  local.write('PK\x03\x04');
  entry.write('PK\x01\x02');
  entry.writeUInt16LE(8, 10);
  entry.writeUInt32LE(crc32(bytes), 16);
  entry.writeUInt32LE(packed.length, 20);
  entry.writeUInt16LE(1, 28);
  entry.write('a', 46);
  end.write('PK\x05\x06');
  end.writeUInt16LE(count, 10);
  end.writeUInt32LE(count * entry.length, 12);
  end.writeUInt32LE(local.length + packed.length, 16);
  return Buffer.concat([local, packed, ...new Array(count).fill(entry), end]);
}

const LARGE = Buffer.alloc(2 ** 24, `${'a long line '.repeat(8)}\n`);

it('refuses a zip member of a pattern, and thousands of names for it', async () => {
  await expectRefused(zipOf(LARGE));
  await expect(play(gzipSync(zipOf(PATTERN, 20_000)))).rejects.toThrow(/over 100 times|more files than/);
});

it.each([
  ['nothing', ''],
  ['sound RINEX', RINEX],
])('refuses zip within zip, with millions of members of %s', async (_, member) => {
  const nested = [200, 200, 200].reduce((bytes, count) => zipOf(bytes, count), Buffer.from(member));
  await expect(play(nested)).rejects.toThrow(/holds more files than its size can account for/);
});

describeWith(['compress', 'zip'], 'a pattern without end', () => {
  it('is refused from .Z', () =>
    expectRefused(execFileSync('compress', ['-c'], { input: Buffer.alloc(2 ** 24, 'ab') })));

  it('costs a zip archive only that member', async () => {
    const members = saved(RINEX, Buffer.concat([Buffer.from(observations([60])), LARGE]));
    const { times, warnings } = await play(execFileSync('zip', ['-qj', '-', ...members]));
    expect(times.slice(0, 2)).toEqual([0, 30]);
    expect(warnings.join()).toMatch(/file1: unpacks to over 100 times/);
  });
});

it('refuses Hatanaka differences without end', async () => {
  const start = text([
    labelled('3.0                 COMPACT RINEX FORMAT', 'CRINEX VERS   / TYPE'),
    labelled('', 'CRINEX PROG / DATE'),
    observationHeader(),
    ['> 2024 01 03 00 00  0.0000000  0  1      G05', '', '3&21000000000 3&110000000 3&0 3&45000'],
  ]);
  const epochs = gzipSync(`\n\n${'0'.repeat(200)} 0 0 0\n`.repeat(5_000));
  const bytes = gzipSync(Buffer.concat([gzipSync(start), ...new Array(4_096).fill(epochs)]));
  await expect(play(bytes)).rejects.toThrow(/unpacks to over 100 times its size/);
});

it('runs under a limit on the heap', () => expect(getHeapStatistics().heap_size_limit).toBeLessThan(2 ** 30));

it('names tabs and lower case as what is wrong with RINEX', async () => {
  await expect(play(RINEX.replaceAll('        ', '\t'))).rejects.toThrow(/has tabs in place of blanks/);
  await expect(play(RINEX.toLowerCase())).rejects.toThrow(/labels in lower case/);
});

it('asks for quotes when the shell has split a site', () =>
  expect(loadSettings({ site: '-33.9,' })).rejects.toThrow(/in quotes if it has spaces/));

it('refuses a NeQuick coefficient that would overflow the model', () => {
  expect(() => parseCcirMonth('ccir11', `1e308${' 1'.repeat(2_857)}`)).toThrow(/too large for a CCIR table/);
});
