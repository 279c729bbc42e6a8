import { sbfNumber } from '../../protocols/sbf/frame.ts';
import { OUTPUTS } from '../../protocols/ubx/config/outputs.ts';
import { ubxId } from '../../protocols/ubx/frame.ts';
import type { SoundFrame } from '../link/serial/speed-detector.ts';

/** What sismon wants of a receiver. */
export type Need = 'measurements' | 'pages' | 'fix' | 'status';

const UBX: Readonly<Record<number, Need>> = {
  [OUTPUTS['RXM-RAWX'].id]: 'measurements',
  [OUTPUTS['RXM-SFRBX'].id]: 'pages',
  [OUTPUTS['NAV-PVT'].id]: 'fix',
  [OUTPUTS['MON-RF'].id]: 'status',
  [OUTPUTS['MON-HW'].id]: 'status',
};

const SBF: Readonly<Record<number, Need>> = {
  4027: 'measurements', // MeasEpoch
  4017: 'pages', // GPSRawCA
  4023: 'pages', // GALRawINAV
  4026: 'pages', // GLORawCA
  4047: 'pages', // BDSRaw
  4006: 'fix', // PVTCartesian
  4007: 'fix', // PVTGeodetic
};

export function needMetBy({ protocol, bytes }: SoundFrame): Need | undefined {
  if (protocol === 'ubx') return UBX[ubxId(bytes)];
  return protocol === 'sbf' ? SBF[sbfNumber(bytes)] : undefined;
}
