import { expect, it } from 'vitest';
import { sbfFrame } from '../../src/protocols/sbf/frame.ts';
import { parseSource } from '../../src/sources/link/network/address.ts';
import { attempt } from '../../src/sources/link/network/attempt.ts';
import { PositionSender } from '../../src/sources/link/network/position.ts';
import { ublox, wire } from '../sources/wire.ts';
import { CHUNKED, chunk, mockCaster } from '../support/caster.ts';
import { diceOf, framesOf, runs, withBadBytes, withBadFrames } from './link-mutations.ts';

const TABLE =
  'STR;OTHER;;RTCM 3;;2;GPS;;DNK;55;8;0;0\r\nSTR;BASE;;RTCM 3;;2;GPS;;DNK;55;8;1;0\r\nENDSOURCETABLE\r\n';
const ANSWERS = [
  `${CHUNKED}${chunk('some data')}${chunk('more data')}0\r\n\r\n`,
  'ICY 200 OK\r\nServer: caster\r\n\r\nsome data',
  `SOURCETABLE 200 OK\r\n\r\n${TABLE}`,
  `HTTP/1.1 200 OK\r\nContent-Type: gnss/sourcetable\r\n\r\n${TABLE}`,
  'HTTP/1.1 401 Unauthorized\r\nContent-Type: text/html\r\n\r\n<p>user:secret</p>',
  'HTTP/1.1 404 Not Found\r\n\r\n',
];

const ONE_LINE = /^[ -~]{1,1000}$/;

it("a caster's mutated answer ends in one line that names the cause", { timeout: runs(30_000) }, async () => {
  const dice = diceOf(1, 'caster');
  const { name } = await mockCaster((socket) => {
    const answer = Buffer.from(dice.pick(ANSWERS));
    socket.end(dice.chance(0.1) ? answer : withBadBytes(dice, answer));
  });
  const source = parseSource(`ntrip://user:secret@${name}/BASE`);
  const outcomes = new Set();
  const position = new PositionSender(() => undefined);
  for (let left = runs(150); left > 0; left--) {
    const events = [];
    const patience = { answerMs: 20_000, silenceMs: 20_000 };
    outcomes.add(
      await attempt(source, patience, new AbortController().signal, (event) => events.push(event), position),
    );
    expect(events.at(-1)).toMatchObject({ state: 'down', message: expect.stringMatching(ONE_LINE) });
    expect(events.at(-1).message).not.toMatch(/secret|unknown cause|undefined|NaN/);
  }
  expect(outcomes).toEqual(new Set(['data', 'no data']));
});

function garbledUblox(dice) {
  const device = ublox({ generation: dice.pick([8, 9]), baud: 115_200 });
  return {
    next: (baud) => device.next(baud),
    receive(bytes, baud) {
      const answer = device.receive(bytes, baud);
      const frames = framesOf(answer);
      if (frames.length === 0 || dice.chance(0.3)) return answer;
      return dice.chance(0.2) ? withBadBytes(dice, answer) : withBadFrames(dice, frames);
    },
  };
}

const garbledSeptentrio = (dice) => ({
  next: () => sbfFrame(4007, new Uint8Array(8)),
  receive(bytes) {
    const line = Buffer.from(bytes).toString().trim();
    if (!/^(SSS|set)/.test(line)) return [];
    const answer = Buffer.from(line.startsWith('set') ? `$R: ${line}\r\nCOM2>` : '\r\nCOM2>');
    return dice.chance(0.5) ? answer : withBadBytes(dice, answer);
  },
});

it.each(Array.from({ length: runs(12) }, (_, seed) => seed))(
  "a receiver's mutated answers leave the port open, and the questions few (seed %i)",
  async (seed) => {
    const link = wire((seed % 3 ? garbledUblox : garbledSeptentrio)(diceOf(seed, 'set-up')));
    await link.run(60);
    expect(link.opened).toHaveLength(1);
    expect(link.written.length).toBeGreaterThan(0);
    expect(link.written.length).toBeLessThan(100);
    for (const text of link.news.flatMap(({ message, description }) => message ?? description ?? [])) {
      expect(text).toMatch(ONE_LINE);
      expect(text).not.toMatch(/undefined|NaN/);
    }
  },
);
