import type { Protocol } from '../../protocols/framer.ts';
import type { Dialogue } from './dialogue.ts';
import type { Message } from './needed-messages.ts';
import { findQuectel } from './quectel.ts';
import { findSeptentrio } from './septentrio.ts';
import type { Receiver } from './set-up.ts';
import { findUblox } from './ublox.ts';
import { findUnicore } from './unicore.ts';

type Finder = (dialogue: Dialogue, heard: ReadonlySet<Message>) => Promise<Receiver | undefined>;

/** A make's own protocol gives it away. NMEA, RTCM and silence may be any. */
function findersFor(protocols: ReadonlySet<Protocol>): Finder[] {
  if (protocols.has('sbf')) return [findSeptentrio];
  return protocols.has('ubx') ? [findUblox] : [findUblox, findSeptentrio, findUnicore, findQuectel];
}

/** Asks in each make's language in turn, and changes no setting. */
export async function identify(
  dialogue: Dialogue,
  protocols: ReadonlySet<Protocol>,
  heard: ReadonlySet<Message>,
): Promise<Receiver | undefined> {
  for (const find of findersFor(protocols)) {
    const receiver = await find(dialogue, heard);
    if (receiver) return receiver;
  }
  return undefined;
}
