import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { KNOWN_LEAP_SECONDS } from '../../src/gnss/leap-seconds.ts';
import { CorrectionReader } from '../../src/protocols/relay/corrections.ts';
import { correctionsMessage } from '../../src/server/corrections-message.ts';
import { cut, decode, START } from '../protocols/fixtures.ts';
import { secondsIn } from '../support/corrections.ts';
import { assessed, reportOf } from '../support/monitor.ts';
import { describeWith, shared } from '../support/needs.ts';
import { flawIn } from './flaws.ts';
import { diceOf, framesOf, runs, withBadBytes, withBadFrames } from './link-mutations.ts';

/** Takes mutated bytes all the way to the live messages and the report. */
async function fuzz(name, bytes) {
  const [frames, flaws] = [framesOf(bytes), []];
  let epochs = 0;
  for (let seed = 0; seed < runs(6); seed++) {
    const dice = diceOf(seed, name);
    const mutated = dice.chance(0.15) ? withBadBytes(dice, bytes) : withBadFrames(dice, frames);
    const read = (chunks) => {
      const reader = new CorrectionReader(START);
      return chunks.flatMap((chunk) => reader.push(chunk, START));
    };
    const events = read(cut(mutated, [1 + dice.below(5_000)]));
    expect(events.length).toBe(read([mutated]).length);
    const { items, of } = assessed(events);
    epochs += of('corrections').length;
    const messages = of('corrections').map((epoch) => correctionsMessage(epoch, KNOWN_LEAP_SECONDS));
    const flaw = flawIn({ decoded: decode(mutated).events, items, messages, report: await reportOf(items) });
    if (flaw) flaws.push(`seed ${seed}: ${flaw}`);
  }
  expect(flaws).toEqual([]);
  expect(epochs).toBeGreaterThan(0);
}

const TIMEOUT_MS = runs(60_000);

it.each(['ssr', 'igs-ssr'])(
  "the virtual provider's %s, mutated, gives finite figures",
  (format) => fuzz(format, Buffer.concat(secondsIn(format, 20, { systems: ['G', 'E', 'R', 'C'] }))),
  TIMEOUT_MS,
);

describeWith(['shared'], 'real corrections, mutated', () => {
  it.each(['has-idd-2023-229', 'igs-ssr-4076'])(
    'give finite figures from %s',
    (name) => fuzz(name, readFileSync(shared(`data/corrections/${name}.rtcm3`)).subarray(0, 25_000)),
    TIMEOUT_MS,
  );
});
