import { messageNumber, rtcm3Payload } from '../../protocols/rtcm3/frame.ts';
import { sbfNumber } from '../../protocols/sbf/frame.ts';
import { OUTPUTS } from '../../protocols/ubx/config/outputs.ts';
import { ubxId, ubxPayload } from '../../protocols/ubx/frame.ts';
import { readMonHw, readMonRf } from '../../protocols/ubx/mon-rf.ts';
import { readSecSig, SEC_SIG } from '../../protocols/ubx/sec-sig.ts';
import type { SoundFrame } from '../link/serial/speed-detector.ts';

/** What sismon wants of a receiver. Ephemerides that it has decoded itself count as `pages`. */
export type Need = 'measurements' | 'pages' | 'cnav' | 'fix' | 'status';

/** Each message that set-up listens for, and what it serves. */
export const NEEDS = {
  'RXM-RAWX': 'measurements',
  'RXM-SFRBX': 'pages',
  'NAV-PVT': 'fix',
  'MON-RF': 'status',
  'MON-HW': 'status',
  'SEC-SIG': 'status',
  /** Any of those three, once it says something other than "unknown". */
  'jamming state': 'status',
  MeasEpoch: 'measurements',
  GPSRawCA: 'pages',
  GPSRawL2C: 'cnav',
  GPSRawL5: 'cnav',
  GALRawFNAV: 'pages',
  GALRawINAV: 'pages',
  GLORawCA: 'pages',
  BDSRaw: 'pages',
  PVTCartesian: 'fix',
  PVTGeodetic: 'fix',
  ReceiverStatus: 'status',
  RFStatus: 'status',
  'GPS MSM': 'measurements',
  'GLONASS MSM': 'measurements',
  'Galileo MSM': 'measurements',
  'BeiDou MSM': 'measurements',
  'RTCM 1019': 'pages',
  'RTCM 1020': 'pages',
  'RTCM 1042': 'pages',
  'RTCM 1045': 'pages',
  'RTCM 1046': 'pages',
  GGA: 'fix',
  RMC: 'fix',
} as const satisfies Record<string, Need>;

export type Message = keyof typeof NEEDS;

/** By the first three digits of their numbers. The last is the kind, and MSM1 to MSM3 have no whole ranges. */
export const MSM_SERIES = [
  [107, 'GPS MSM'],
  [108, 'GLONASS MSM'],
  [109, 'Galileo MSM'],
  [112, 'BeiDou MSM'],
] as const;
export const FULL_MSM_KINDS: readonly number[] = [4, 5, 6, 7];

export const EPHEMERIS_NUMBERS = [1019, 1020, 1042, 1046, 1045] as const;

const UBX: Readonly<Record<number, Message>> = {
  ...Object.fromEntries(Object.entries(OUTPUTS).map(([name, { id }]) => [id, name as Message])),
  [SEC_SIG]: 'SEC-SIG',
};

const SBF: Readonly<Record<number, Message>> = {
  4006: 'PVTCartesian',
  4007: 'PVTGeodetic',
  4014: 'ReceiverStatus',
  4017: 'GPSRawCA',
  4018: 'GPSRawL2C',
  4019: 'GPSRawL5',
  4022: 'GALRawFNAV',
  4023: 'GALRawINAV',
  4026: 'GLORawCA',
  4027: 'MeasEpoch',
  4047: 'BDSRaw',
  4092: 'RFStatus',
};

const RTCM: Readonly<Record<number, Message>> = Object.fromEntries([
  ...MSM_SERIES.flatMap(([series, name]) => FULL_MSM_KINDS.map((kind) => [10 * series + kind, name])),
  ...EPHEMERIS_NUMBERS.map((number) => [number, `RTCM ${number}`]),
]);

function messageOf({ protocol, bytes }: SoundFrame): Message | undefined {
  if (protocol === 'ubx') return UBX[ubxId(bytes)];
  if (protocol === 'sbf') return SBF[sbfNumber(bytes)];
  if (protocol === 'rtcm3') return RTCM[messageNumber(rtcm3Payload(bytes))];
  const kind = String.fromCharCode(...bytes.subarray(3, 7));
  return (['GGA', 'RMC'] as const).find((name) => kind === `${name},`);
}

function hasJammingState(message: Message, { bytes }: SoundFrame): boolean {
  const read =
    message === 'SEC-SIG' ? readSecSig : message === 'MON-RF' ? readMonRf : message === 'MON-HW' && readMonHw;
  const statuses = read ? [read(ubxPayload(bytes))].flat() : [];
  return statuses.some((status) => typeof status === 'object' && status.jamming !== 'unknown');
}

/** What a frame shows to be on. */
export function messagesIn(frame: SoundFrame): Message[] {
  const message = messageOf(frame);
  if (!message) return [];
  return hasJammingState(message, frame) ? [message, 'jamming state'] : [message];
}

export function needMetBy(frame: SoundFrame): Need | undefined {
  const message = messageOf(frame);
  return message && NEEDS[message];
}

export const meets = (messages: Iterable<Message>, need: Need): boolean =>
  [...messages].some((message) => NEEDS[message] === need);
