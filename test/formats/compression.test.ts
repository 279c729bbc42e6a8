import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { unpack } from '../../src/formats/compression/unpack.ts';
import { inMemory, UNHEARD } from '../../src/formats/content.ts';
import { readObservations } from '../../src/formats/rinex/observations/read.ts';
import { describeWith } from '../support/needs.ts';
import { observations, play, saved } from './fixtures.ts';

const seconds = (count, from = 0) => Array.from({ length: count }, (_, index) => from + index);
const compress = (input, ...flags) => execFileSync('compress', ['-cf', ...flags], { input, maxBuffer: 1e8 });
const zip = (flags, ...contents) => execFileSync('zip', ['-qj', ...flags, '-', ...saved(...contents)]);

const cut = (bytes, sizes) => ({
  name: 'cut',
  storedBytes: 0,
  async *open() {
    for (let at = 0, index = 0; at < bytes.length; at += sizes[index++ % sizes.length]) {
      yield bytes.subarray(at, at + sizes[index % sizes.length]);
    }
  },
});

async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

describe('gzip', () => {
  const plain = observations(seconds(3_000));

  it('reads several members, and padding after them', async () => {
    const members = [gzipSync(plain.slice(0, 999)), gzipSync(plain.slice(999)), Buffer.alloc(200_000)];
    expect((await play(Buffer.concat(members))).events).toEqual((await play(plain)).events);
  });

  it('keeps what came before a cut', async () => {
    const packed = gzipSync(plain);
    const { times, warnings } = await play(packed.subarray(0, packed.length - 200));
    expect(times.length).toBeGreaterThan(2_900);
    expect(times).toEqual(seconds(times.length));
    expect(warnings[0]).toMatch(/file0: the gzip data is cut short/);
  });

  it('keeps the start of a file that junk follows', async () => {
    const { times, warnings } = await play(Buffer.concat([gzipSync(plain), Buffer.from('some junk')]));
    expect(times.length).toBeGreaterThan(1_000);
    expect(times).toEqual(seconds(times.length));
    expect(warnings[0]).toMatch(/file0: the gzip data is followed by other bytes/);
  });

  it('refuses a wrong checksum, and packing without end', async () => {
    const packed = gzipSync(plain);
    packed[packed.length - 6] ^= 1;
    await expect(play(packed)).rejects.toThrow(/file0: the gzip data is corrupt/);
    await expect(play(seconds(5).reduce((bytes) => gzipSync(bytes), plain))).rejects.toThrow(
      /more than 4 times/,
    );
  });
});

describeWith(['compress', 'zip'], 'archives made by compress and zip', () => {
  it.each([10, 12, 16])('undoes LZW of %i bits, through a full table and its clearing', async (bits) => {
    const noise = seconds(8_000).map((index) => createHash('sha256').update(String(index)).digest());
    const original = Buffer.concat([
      Buffer.from(observations(seconds(5_000))),
      ...noise,
      Buffer.alloc(300_000),
    ]);
    const [content] = await unpack(inMemory('x', compress(original, `-b${bits}`)));
    expect(Buffer.concat(await all(content.open(UNHEARD))).equals(original)).toBe(true);
  });

  it.each([['-0'], ['-9'], ['-fd']])('takes each member of a zip %s for a file', async (flag) => {
    const archive = zip(
      [flag],
      compress(observations([2, 3])),
      gzipSync(observations([4])),
      observations([0, 1]),
    );
    expect((await play(archive)).times).toEqual([0, 1, 2, 3, 4]);
    expect((await play(gzipSync(archive))).times).toEqual([0, 1, 2, 3, 4]);
  });

  it('names what is wrong with an archive', async () => {
    const archive = zip(['-0'], observations([0, 1]));
    await expect(play(archive.subarray(0, -30))).rejects.toThrow(/file0: the zip archive is corrupt/);
    await expect(play(zip(['-P', 'x'], observations([0])))).rejects.toThrow(/encryption/);
    archive[archive.indexOf('21000001')] ^= 1;
    await expect(play(archive)).rejects.toThrow(/wrong checksum/);
    await expect(play(Buffer.from('1f9d90ffffffff', 'hex'))).rejects.toThrow(/\.Z data is corrupt/);
  });

  it('gives the same epochs however the bytes are cut', async () => {
    const plain = observations([...seconds(12), 40, 70, 100]);
    const epochsOf = async (content) =>
      (await all(readObservations((await unpack(content))[0], UNHEARD))).flat();
    const expected = await epochsOf(inMemory('x', Buffer.from(plain)));
    const windows = `\ufeff${plain.replaceAll('\n', '\r\n')}`;
    const forms = [
      Buffer.from(windows),
      Buffer.from(windows, 'utf16le'),
      gzipSync(plain),
      compress(plain),
      zip([], plain),
    ];
    expect(expected).toHaveLength(15);
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...forms),
        fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1 }),
        async (bytes, sizes) => {
          expect(await epochsOf(cut(bytes, sizes))).toEqual(expected);
        },
      ),
    );
  });
});
