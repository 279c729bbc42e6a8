import { constants } from 'node:fs';
import { open } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { Demultiplexer } from '../../src/protocols/demultiplexer.ts';
import { VirtualReceiver } from '../../src/simulator/receiver.ts';
import { SITE_M, START } from '../protocols/fixtures.ts';
import { ptyPair } from './pty.ts';

/** Gives one second after another of a virtual receiver that starts cold. */
export function secondsOf(options = {}) {
  const receiver = new VirtualReceiver({ siteM: SITE_M, start: START, seed: 1, systems: ['G'], ...options });
  return () => receiver.next();
}

export const withoutFrames = (nextSecond, isDropped) => () =>
  Buffer.concat(
    new Demultiplexer().push(nextSecond()).flatMap(({ bytes }) => (isDropped(bytes) ? [] : [bytes])),
  );

/** A port with these seconds on it, far faster than real time. Writes wait for the reader, so none is lost. */
export async function portWith(nextSecond) {
  const pty = await ptyPair();
  const file = await open(pty.receiver, constants.O_WRONLY | constants.O_NOCTTY);
  async function feed() {
    for (;;) await Promise.all([file.writeFile(nextSecond()), sleep(5)]);
  }
  // A write fails when the test ends and takes the terminal away.
  feed().catch(() => file.close());
  return pty.monitor;
}
