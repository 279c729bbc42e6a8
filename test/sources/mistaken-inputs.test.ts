import { expect, it } from 'vitest';
import { examinePorts } from '../../src/sources/link/serial/scan.ts';
import { glonass, navigationHeader, observations, play, read, text } from '../formats/fixtures.ts';

it('reads RINEX round a block of erased flash', async () => {
  const rinex = observations([0, 1, 2, 3]);
  const at = rinex.lastIndexOf('>', rinex.lastIndexOf('>') - 1);
  const { times, warnings } = await play(
    Buffer.concat([
      Buffer.from(rinex.slice(0, at + 5)),
      Buffer.alloc(32_768, 0xff),
      Buffer.from(rinex.slice(at + 20)),
    ]),
  );
  expect(times).toEqual([0, 1, 3]);
  expect(warnings).toEqual([expect.stringMatching(/line \d+: .*left out/)]);
});

it.each([
  ['file', read],
  ['serial port', examinePorts],
])('does not quote a password where an address is given as a %s', async (what, open) => {
  const { message } = await open(['ntrip://me:hunter2@127.0.0.1/ROOF']).catch((error) => error);
  expect(message).toContain(`An address is no ${what}`);
  expect(message).not.toContain('hunter2');
});

it.each([
  [-86_400, [expect.stringMatching(/do not cover.*they stop at 2024-01-01/)]],
  [900, []],
  [86_400, [expect.stringMatching(/do not cover.*they start at 2024-01-03/)]],
])('warns of a navigation file only if it is of another day: %i s', async (sinceS, expected) => {
  const navigation = text([navigationHeader(), glonass('R01', sinceS)]);
  expect((await play(observations([0, 1]), navigation)).warnings).toEqual(expected);
});
