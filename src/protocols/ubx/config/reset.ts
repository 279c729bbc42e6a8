import { layout, spare } from '../../../navigation/layout.ts';
import { u1, u2 } from '../../little-endian.ts';
import { ubxMessage } from '../message.ts';

/** A hot start keeps all that the receiver knows of the sky, a warm one loses the ephemerides, and a cold one all. */
export const RESTART_KINDS = ['hot', 'warm', 'cold'] as const;
export type RestartKind = (typeof RESTART_KINDS)[number];

/** It is not acknowledged, and clears navigation data only (ZED-F9P interface description, 5.9.19). */
export const cfgRst = ubxMessage(0x0604, layout({ cleared: u2(), mode: u1, reserved: spare(8) }));

export const CLEARED: Record<RestartKind, number> = { hot: 0x0000, warm: 0x0001, cold: 0xffff };

/** Only `gnssOnly` leaves the ports and the settings in RAM alone. */
export const RESET_MODES = { hardware: 0, software: 1, gnssOnly: 2, afterShutdown: 4 } as const;

export const writeRestart = (kind: RestartKind): Uint8Array =>
  cfgRst.serialise({ cleared: CLEARED[kind], mode: RESET_MODES.gnssOnly });
