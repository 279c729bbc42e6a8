import { writeEpoch } from '../../protocols/nmea/write.ts';
import { ubxId, ubxPayload } from '../../protocols/ubx/frame.ts';
import { monHw, monRf } from '../../protocols/ubx/mon-rf.ts';
import { navPvt, readFix } from '../../protocols/ubx/nav-pvt.ts';

/** The NMEA sentences of the fix among a second's UBX frames. */
export function nmeaOf(frames: readonly Uint8Array[]): Uint8Array[] {
  const pvt = frames.find((frame) => ubxId(frame) === navPvt.id);
  const fix = pvt && readFix(ubxPayload(pvt), undefined);
  return typeof fix === 'object' ? [writeEpoch(fix, [])] : [];
}

const NO_JAMMING = 1;

/** The antenna is sound and powered, and the gain is in mid-range. */
const RADIO = { antennaStatus: 2, antennaPower: 1, noise: 90, gainCount: 4_096, jammingIndicator: 5 };

export const ALL_IS_WELL = {
  'MON-HW': monHw.serialise({ ...RADIO, flags: NO_JAMMING << 2 }),
  'MON-RF': monRf.serialise({ version: 0, count: 1 }, [{ ...RADIO, blockId: 0, flags: NO_JAMMING }]),
};
