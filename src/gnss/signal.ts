import type { System } from './satellite.ts';

/** A RINEX 3 band and tracking mode: `1C`, `2W`, `7Q`. */
export type Code = string;

export interface Signal {
  readonly system: System;
  /** For GLONASS, that of channel 0. */
  readonly frequencyHz: number;
  readonly channelSpacingHz: number;
  /** The ways to track it, best first. */
  readonly codes: readonly Code[];
  /** What serves, best first, when no satellite has one of those. */
  readonly standIns?: readonly Code[];
}

const signal = (system: System, megahertz: number, codes: string, spacingMegahertz = 0): Signal => ({
  system,
  frequencyHz: Math.round(megahertz * 1e6),
  channelSpacingHz: spacingMegahertz * 1e6,
  codes: codes.split(' '),
});

/** RINEX 3.05, tables 14 to 19. On L1 only the civil code counts: the standards are about that signal. */
export const SIGNALS = {
  L1: { ...signal('G', 1575.42, '1C'), standIns: ['1W', '1P', '1Y'] },
  L2: signal('G', 1227.6, '2W 2P 2D 2L 2X 2S'),
  L2C: signal('G', 1227.6, '2L 2X 2S'),
  L5: signal('G', 1176.45, '5Q 5X 5I'),
  E1: signal('E', 1575.42, '1C 1X 1B'),
  E5a: signal('E', 1176.45, '5Q 5X 5I'),
  E5b: signal('E', 1207.14, '7Q 7X 7I'),
  E6: signal('E', 1278.75, '6C 6X 6B'),
  G1: { ...signal('R', 1602, '1C', 0.5625), standIns: ['1P'] },
  G2: signal('R', 1246, '2C 2P', 0.4375),
  // BeiDou has no code 1C: it is what gpsrinex calls B1I.
  B1I: { ...signal('C', 1561.098, '2I 2X'), standIns: ['1C'] },
  B2I: signal('C', 1207.14, '7I 7X'),
  B3I: signal('C', 1268.52, '6I 6X'),
  B1C: signal('C', 1575.42, '1P 1X 1D'),
  B2a: signal('C', 1176.45, '5P 5X 5D'),
  B2b: signal('C', 1207.14, '7D 7Z 7P'),
} as const satisfies Record<string, Signal>;

export type SignalName = keyof typeof SIGNALS;

export const frequencyHz = (signal: Signal, glonassChannel = 0): number =>
  signal.frequencyHz + glonassChannel * signal.channelSpacingHz;
