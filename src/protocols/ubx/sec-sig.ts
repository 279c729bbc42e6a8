import { layout, spare } from '../../navigation/layout.ts';
import type { ReceiverStatus } from '../events.ts';
import { u1 } from '../little-endian.ts';
import { ubxMessage } from './message.ts';
import { JAMMING } from './mon-rf.ts';

// The receiver's jamming and spoofing detectors (u-blox 20 HPG 2.00 interface description, 3.17.2).

export const SEC_SIG = 0x2709;

/** Version 1 gives each detector a byte. */
const apart = ubxMessage(
  SEC_SIG,
  layout({ versionAndReserved: spare(32), jamming: u1, gap: spare(24), spoofing: u1, padding: spare(24) }),
);

/** Versions 2 and 3 have both in one byte, and then list the frequencies, which add nothing to the state. */
const together = ubxMessage(SEC_SIG, layout({ version: u1, flags: u1, reservedAndCount: spare(16) }));

const SPOOFING = ['unknown', 'none', 'indicated', 'affirmed'] as const;

export type Detectors = Required<Pick<ReceiverStatus, 'jamming' | 'spoofing'>>;

/** A detector's lowest bit says that it is on, and its state follows. */
const stateOf = (flags: number, mask: number): number => (flags & 1 ? (flags >> 1) & mask : 0);

const detectors = (jamming: number, spoofing: number): Detectors => ({
  jamming: JAMMING[stateOf(jamming, 0b11)] ?? 'unknown',
  spoofing: SPOOFING[stateOf(spoofing, 0b111)] ?? 'unknown',
});

export function readSecSig(payload: Uint8Array): Detectors | 'corrupt' | 'unsupported' {
  const head = together.parse(payload)?.head;
  if (!head) return 'corrupt';
  if (head.version === 2 || head.version === 3) return detectors(head.flags, head.flags >> 3);
  if (head.version !== 1) return 'unsupported';
  const first = apart.parse(payload)?.head;
  return first ? detectors(first.jamming, first.spoofing) : 'corrupt';
}
