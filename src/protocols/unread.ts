import { SYSTEMS, type System } from '../gnss/satellite.ts';
import { MSM_BASE } from './rtcm3/msm-layout.ts';

/** A message that holds measurements, and is not decoded. */
export interface Unread {
  readonly name: string;
  /** Null where it is of all systems. */
  readonly system: System | null;
  /** What to turn on instead. */
  readonly instead: string;
}

/** By the kind under which they are skipped. Those of RTCM lack the whole milliseconds of each range. */
export const UNREAD: ReadonlyMap<string, Unread> = new Map<string, Unread>([
  ['rtcm3-1001', { name: 'RTCM 1001', system: 'G', instead: 'RTCM 1004' }],
  ['rtcm3-1003', { name: 'RTCM 1003', system: 'G', instead: 'RTCM 1004' }],
  ['rtcm3-1009', { name: 'RTCM 1009', system: 'R', instead: 'RTCM 1012' }],
  ['rtcm3-1011', { name: 'RTCM 1011', system: 'R', instead: 'RTCM 1012' }],
  ...SYSTEMS.flatMap((system) =>
    [1, 2, 3].map((level): [string, Unread] => [
      `rtcm3-${MSM_BASE[system] + level}`,
      {
        name: `RTCM MSM${level} (${MSM_BASE[system] + level})`,
        system,
        instead: `MSM4 or MSM7 (${MSM_BASE[system] + 4} or ${MSM_BASE[system] + 7})`,
      },
    ]),
  ),
  ['sbf-4109', { name: 'SBF Meas3Ranges', system: null, instead: 'SBF MeasEpoch' }],
  ['ubx-02-14', { name: 'UBX-RXM-MEASX', system: null, instead: 'UBX-RXM-RAWX, if the receiver has it' }],
]);
