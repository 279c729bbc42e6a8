import { writeEpoch } from '../../protocols/nmea/write.ts';
import { rtcm3Writer } from './rtcm3.ts';
import type { Writer } from './second.ts';
import { writeUbx } from './ubx.ts';

const writeNmea: Writer = ({ fix, tracked, leapSeconds, velocityMPerS }) => {
  const sky = tracked.map(({ satellite, direction: { azimuthRad, elevationRad }, signals, flag }) => ({
    ...{ satellite, azimuthRad, elevationRad, cn0DbHz: signals[0].cn0DbHz },
    used: fix.ecefM !== null && flag === null,
    residualM: null,
  }));
  return writeEpoch(fix, sky, leapSeconds, velocityMPerS);
};

export const WRITERS = {
  ubx: (): Writer => writeUbx,
  rtcm3: rtcm3Writer,
  nmea: (): Writer => writeNmea,
} as const;

export type Format = keyof typeof WRITERS;
