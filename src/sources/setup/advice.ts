import { type Message, meets } from './needed-messages.ts';
import type { Receiver } from './set-up.ts';

export const NO_ANSWER =
  'The receiver answers no u-blox, Septentrio, Unicore or Quectel command, so it is read as it is. If it is one of those, is its RX wired, and is its own protocol allowed on this port?';

export const SURVEYED_IN =
  'The receiver is a base that averages its own position, which may be metres off, and its RTCM 1005 or 1006 would pass for a surveyed site. Give the true position with --site.';

export const whyNotTaken = (failures: readonly string[]): string | null =>
  failures.length > 0
    ? `The receiver did not take these settings: ${failures.join(', ')}. Going on with what it sends.`
    : null;

/** For a receiver that has been set up and still sends too little, where its make has a remedy. */
export function whyStillLacking({ remedy }: Receiver, heard: readonly Message[]): string | null {
  const lacking = !meets(heard, 'measurements') ? 'measurements' : !meets(heard, 'pages') && 'ephemerides';
  return remedy && lacking
    ? `The receiver still sends no ${lacking}. Does the antenna see the sky? ${remedy}`
    : null;
}
