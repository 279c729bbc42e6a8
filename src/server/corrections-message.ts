import type { CorrectedEpoch } from '../figures/signal-in-space/epoch.ts';
import { formatGpsAsUtc, type LeapSeconds } from '../gnss/leap-seconds.ts';
import { rounded } from '../gnss/statistics.ts';
import type { CorrectionsMessage, LiveCorrection } from './messages.ts';

export function correctionsMessage(epoch: CorrectedEpoch, leaps: LeapSeconds): CorrectionsMessage {
  const { system, time, errors, omitted } = epoch;
  const satellites = errors.map((error): [string, LiveCorrection] => [
    error.satellite,
    {
      radial: rounded(error.radialM, 3),
      along: rounded(error.alongM, 3),
      cross: rounded(error.crossM, 3),
      clock: rounded(error.clockM, 3),
      sisre: rounded(error.sisreM, 3),
      worst: rounded(error.worstM, 3),
      expired: error.isExpired,
    },
  ]);
  return {
    type: 'corrections',
    system,
    time: formatGpsAsUtc(time, leaps),
    satellites: Object.fromEntries(satellites),
    leftOut: omitted,
  };
}
