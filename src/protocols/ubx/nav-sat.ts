import type { Satellite } from '../../gnss/satellite.ts';
import { type GpsTime, nearestTime } from '../../gnss/time.ts';
import { layout, spare } from '../../navigation/layout.ts';
import { i1, u1, u2, u4 } from '../little-endian.ts';
import { ubxMessage } from './message.ts';
import { ubxSatellite } from './signals.ts';

/** ZED-F9P interface description, 5.14.14. */
export const navSat = ubxMessage(
  0x0135,
  layout({ millisecondOfWeek: u4(), version: u1, count: u1, reserved: spare(16) }),
  {
    block: layout({
      gnssId: u1,
      svId: u1,
      cn0DbHz: u1,
      elevationDeg: i1,
      azimuthDeg: u2(),
      residual: spare(16),
      flags: u4(),
    }),
    count: ({ count }) => count,
  },
);

/** CFG-MSGOUT-UBX_NAV_SAT_I2C. The other ports' keys follow it. */
export const NAV_SAT_KEY = 0x20910015;

/** It follows the three bits of signal quality. */
export const SV_USED = 0b1000;

/** The satellites in the receiver's own fix. `near` picks the week. */
export function readUsedSatellites(
  payload: Uint8Array,
  near: GpsTime,
): { time: GpsTime; used: Satellite[] } | undefined {
  const message = navSat.parse(payload);
  if (!message) return undefined;
  return {
    time: nearestTime(message.head.millisecondOfWeek / 1000, near),
    used: message.blocks.flatMap(
      ({ gnssId, svId, flags }) => (flags & SV_USED && ubxSatellite(gnssId, svId)) || [],
    ),
  };
}
