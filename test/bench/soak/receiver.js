// The virtual receiver, thinned, with the troubles that lie in its messages rather than in the sky.
import { MINUTE_S } from '../../../src/gnss/time.ts';
import { writePage } from '../../../src/protocols/ubx/rxm-sfrbx.ts';
import { writeFix, writeUbx } from '../../../src/simulator/output/ubx.ts';
import { VirtualReceiver } from '../../../src/simulator/receiver.ts';
import { isOn, SKY, STEP_S } from './storm.js';

/** Navigation pages cost more than all else. A minute of them holds every data set. */
const LISTENING = { forS: MINUTE_S, everyS: 15 * MINUTE_S };

/** Time for a station that has just started, or a flag that has just cleared, to be heard. */
const AFTERWARDS_S = 3 * MINUTE_S;

function isListening(time, bout) {
  const isNear = (trouble) => isOn(trouble && { at: trouble.at, for: trouble.for + AFTERWARDS_S }, time);
  const isAfter = (trouble) => isNear(trouble && { at: trouble.at + trouble.for, for: 0 });
  if (time % LISTENING.everyS < LISTENING.forS) return true;
  if (!bout) return false;
  const { input, host } = bout;
  return (
    isAfter(input) || isNear(host && { at: host.at, for: MINUTE_S }) || (input.satellite && isNear(input))
  );
}

/** Gives the function that makes each epoch in turn: its bytes, or null, and what it truly holds. */
export function troubledReceiver(bouts, seed) {
  const faults = bouts.flatMap(({ input }) => input.faults ?? []);
  const receiver = new VirtualReceiver({ ...SKY, seed, faults, warmStart: true });
  return (time, bout) => {
    const [second, between] = [receiver.step(), receiver.skip(STEP_S - 1)];
    const trouble = isOn(bout?.input, time) ? bout.input : {};
    if (trouble.isUnplugged) return null;
    const { unmeasured = '', unheard = '', shiftS = 0, everyS = STEP_S } = trouble;
    const without = (systems, items) => items.filter(({ satellite }) => !systems.includes(satellite[0]));
    const pages = isListening(time, bout) ? without(unheard, [...second.pages, ...between]) : [];
    const tracked = without(unmeasured, second.tracked);
    const isMisdated = shiftS !== 0 && (time - trouble.at) % everyS === 0;
    const sent = { ...second, tracked, pages: [], time: second.time + (isMisdated ? shiftS : 0) };
    const epoch = tracked.length > 0 ? writeUbx(sent) : writeFix(sent);
    return { bytes: Buffer.concat([epoch, ...pages.map(writePage)]), isMisdated };
  };
}
