import { DEGREE } from '../../gnss/constants.ts';
import { secondOfWeek } from '../../gnss/time.ts';
import { writeEpoch } from '../../protocols/nmea/write.ts';
import { ubxId, ubxPayload } from '../../protocols/ubx/frame.ts';
import { monHw, monRf } from '../../protocols/ubx/mon-rf.ts';
import { navPvt, readFix } from '../../protocols/ubx/nav-pvt.ts';
import { navSat, SV_USED } from '../../protocols/ubx/nav-sat.ts';
import { ubxSignal } from '../../protocols/ubx/signals.ts';
import type { Second } from '../output/second.ts';

/** The NMEA sentences of the fix among a second's UBX frames. */
export function nmeaOf(frames: readonly Uint8Array[]): Uint8Array[] {
  const pvt = frames.find((frame) => ubxId(frame) === navPvt.id);
  const fix = pvt && readFix(ubxPayload(pvt), undefined);
  const head = pvt && navPvt.parse(ubxPayload(pvt))?.head;
  return head && typeof fix === 'object'
    ? [writeEpoch(fix, [], undefined, [head.eastMPerS, head.northMPerS, -head.downMPerS])]
    : [];
}

const NO_JAMMING = 1;

/** The antenna is sound and powered, and the gain is in mid-range. */
const RADIO = { antennaStatus: 2, antennaPower: 1, noise: 90, gainCount: 4_096, jammingIndicator: 5 };

export const ALL_IS_WELL = {
  'MON-HW': monHw.serialise({ ...RADIO, flags: NO_JAMMING << 2 }),
  'MON-RF': monRf.serialise({ version: 0, count: 1 }, [{ ...RADIO, blockId: 0, flags: NO_JAMMING }]),
};

const CODE_AND_CARRIER_LOCKED = 7;

/** NAV-SAT, which tells which satellites are in the fix. */
export function writeSatellites({ time, fix, tracked }: Second): Uint8Array {
  const blocks = tracked.map(({ satellite, direction, signals: [first], flag }) => ({
    ...ubxSignal(satellite, first.code),
    cn0DbHz: Math.round(first.cn0DbHz ?? 0),
    elevationDeg: Math.round(direction.elevationRad / DEGREE),
    azimuthDeg: (direction.azimuthRad / DEGREE + 360) % 360,
    flags: CODE_AND_CARRIER_LOCKED | (fix.ecefM && flag === null ? SV_USED : 0),
  }));
  const head = { millisecondOfWeek: 1000 * secondOfWeek(time), version: 1, count: blocks.length };
  return navSat.serialise(head, blocks);
}
