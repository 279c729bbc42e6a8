import { copyFileSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { unpack } from '../../src/formats/compression/unpack.ts';
import { inMemory, UNHEARD } from '../../src/formats/content.ts';
import { openStorage } from '../../src/station/storage.ts';
import { cut, decodeChunks, SITE_M, START, simulate } from '../protocols/fixtures.ts';
import { spoilPage } from '../support/damage.ts';
import { assessed } from '../support/monitor.ts';
import { scratch } from '../support/scratch.ts';
import { diceOf, framesOf, runs, withBadBytes, withBadFrames } from './link-mutations.ts';

/** Several times what these small inputs need, and far less than a length read from damage would take. */
const MOST_GROWTH_BYTES = 200e6;

const inUse = () => {
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
};

/** A few seconds on each of four days, so that days are summed up and pruned. */
const days = [0, 1, 2, 3].map((day) =>
  framesOf(simulate(6, { warmStart: true, start: START + day * 86_400 })),
);

/** One run of both stores under caps that keep retention at work. Returns what they complained of. */
async function record(db, streams) {
  const storage = openStorage({ db, archive: `${db}-raw`, keepMb: 0.1, archiveMb: 0.1 });
  const problems = [];
  storage.onAdvice((topic, message) => topic === 'storage' && message && problems.push(message));
  for (const bytes of streams) {
    const { events } = decodeChunks(cut(bytes, [4_096]), { near: START });
    storage.archive.add(bytes, events);
    for (const item of assessed(events, { siteM: SITE_M, services: ['gps-l1'] }).items)
      storage.recorder.add(item);
    await storage.archive.flush();
    await storage.recorder.finish();
  }
  await storage.archive.close();
  const integrity = storage.queries.database.pragma('quick_check', { simple: true });
  storage.closeDatabase();
  return { integrity, problems: problems.filter((problem) => !/pruned and final/.test(problem)) };
}

async function fuzz(name, count, trial) {
  const before = inUse();
  for (let seed = 0; seed < runs(count); seed++) {
    await trial(diceOf(seed, name), `seed ${seed}`);
    expect(inUse() - before, `memory after seed ${seed}`).toBeLessThan(MOST_GROWTH_BYTES);
  }
}

it(
  'stores, prunes and archives damaged streams, and reads the archive back damaged too',
  () =>
    fuzz('streams', 8, async (dice, seed) => {
      const db = join(scratch(), 'station.db');
      const streams = days.map((frames) => withBadBytes(dice, withBadFrames(dice, frames)));
      expect(await record(db, streams), seed).toEqual({ integrity: 'ok', problems: [] });
      const files = readdirSync(`${db}-raw`).map((name) => [name, readFileSync(join(`${db}-raw`, name))]);
      expect(
        files.reduce((sum, [, { length }]) => sum + length, 0),
        seed,
      ).toBeLessThanOrEqual(0.1e6);
      const [name, packed] = files.at(-1);
      const unpacked = async (bytes) => {
        const chunks = [];
        for (const content of await unpack(inMemory(name, bytes)))
          for await (const chunk of content.open(UNHEARD)) chunks.push(chunk);
        return Buffer.concat(chunks);
      };
      const tail = await unpacked(packed);
      expect(Buffer.concat(streams).subarray(-tail.length).equals(tail), seed).toBe(true);
      const afterDamage = await unpacked(Buffer.concat([withBadBytes(dice, Buffer.from(packed)), packed]));
      expect(afterDamage.subarray(-tail.length).equals(tail), seed).toBe(true);
    }),
  runs(60_000),
);

it(
  'goes on storing in a database with pages of noise',
  async () => {
    const sound = join(scratch(), 'sound.db');
    await record(
      sound,
      days.slice(0, 3).map((frames) => withBadFrames(diceOf(0, 'sound'), frames)),
    );
    const last = simulate(3, { warmStart: true, start: START + 5 * 86_400 });
    await fuzz('pages', 15, async (dice, seed) => {
      const db = join(scratch(), 'station.db');
      copyFileSync(sound, db);
      for (let count = 0; count < 3; count++) {
        // Some keep the first byte of a tree's page, and so are read further.
        const noise = Buffer.alloc(4096).map((_, at) =>
          at === 0 ? [2, 5, 10, 13, 0][dice.below(5)] : dice.below(256),
        );
        spoilPage(db, 2 + dice.below(statSync(sound).size / 4096 - 1), noise);
      }
      expect(await record(db, [last]), seed).toEqual({ integrity: 'ok', problems: [] });
    });
  },
  runs(60_000),
);
