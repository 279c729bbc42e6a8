import { SYSTEMS } from '../../gnss/satellite.ts';
import type { Skipped } from '../events.ts';
import type { DataSet } from './data-set.ts';
import { type Descriptors, readDescriptors } from './descriptors.ts';
import { beidou1042, fnav1045, glonass1020, gps1019, inav1046 } from './ephemeris-layouts.ts';
import { messageNumber } from './frame.ts';
import { read1020 } from './glonass.ts';
import { read1019, read1042, read1045, read1046 } from './kepler.ts';
import { readLegacy } from './legacy.ts';
import { readMsm } from './msm.ts';
import { MSM_BASE, MSM_FORMATS, msmHeader } from './msm-layout.ts';
import type { Observations } from './observations.ts';
import { readSite, type Site } from './site.ts';
import { parameters1013, read1013, type StatedTime } from './stated-time.ts';

export type Message =
  Observations | DataSet | Site | Descriptors | { readonly kind: 'end-of-epoch'; readonly number: number };

type Reader = (payload: Uint8Array) => Message | StatedTime | Skipped['reason'];

const whole =
  ({ bits }: { bits: number }, read: Reader): Reader =>
  (payload) =>
    8 * payload.length < bits ? 'corrupt' : read(payload);

const READERS: Record<number, Reader> = {
  1002: (payload) => readLegacy('G', payload, false),
  1004: (payload) => readLegacy('G', payload),
  1005: readSite,
  1006: readSite,
  1007: (payload) => readDescriptors(payload, 1),
  1008: (payload) => readDescriptors(payload, 2),
  1010: (payload) => readLegacy('R', payload, false),
  1012: (payload) => readLegacy('R', payload),
  1013: whole(parameters1013, read1013),
  1019: whole(gps1019, read1019),
  1020: whole(glonass1020, read1020),
  1033: (payload) => readDescriptors(payload, 5),
  1042: whole(beidou1042, read1042),
  1045: whole(fnav1045, read1045),
  1046: whole(inav1046, read1046),
};

for (const system of SYSTEMS) {
  for (const [level, format] of Object.entries(MSM_FORMATS)) {
    READERS[MSM_BASE[system] + Number(level)] = (payload) => readMsm(system, format, payload);
  }
}

export function readMessage(payload: Uint8Array): Message | StatedTime | Skipped['reason'] {
  const number = messageNumber(payload);
  const read = READERS[number];
  if (read) return read(payload);
  // The last message of an epoch may be that of SBAS, QZSS or NavIC.
  const isMsm = number > 1070 && number < 1140 && 8 * payload.length >= msmHeader.bits;
  return isMsm && !msmHeader.read(payload).more ? { kind: 'end-of-epoch', number } : 'unsupported';
}
