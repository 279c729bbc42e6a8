import { stat } from 'node:fs/promises';
import { otherProcessOn } from './other-process.ts';
import { SPEEDS } from './speeds.ts';

/** Why a port did not open, and what to try. serialport's errors have no code, only the system's words. */
export async function whyNotOpen(path: string, baud: number, { message }: Error): Promise<string> {
  if (/no such (file|device)|not found|not a directory/i.test(message)) {
    return `${path} is not there. Is the receiver plugged in?`;
  }
  if (/permission denied|not permitted/i.test(message)) {
    return `No permission to open ${path}. Add this user to the dialout group (uucp on Arch), then log in again.`;
  }
  // Windows denies access to a port that is in use.
  if (/busy|cannot lock|access denied/i.test(message)) {
    return whyBusy(path, await otherProcessOn(path));
  }
  const stats = await stat(path).catch(() => undefined);
  if (stats && !stats.isCharacterDevice()) {
    return `${path} is not a serial port.${stats.isFile() ? ' For a capture file, use sismon replay.' : ''}`;
  }
  if (/inappropriate ioctl/i.test(message)) return `${path} is not a serial port.`;
  return `Cannot open ${path} at ${baud} baud: ${message.replace(/^Error:? /, '')}`;
}

export const whyBusy = (path: string, holder: string | undefined): string =>
  holder
    ? `${path} is busy: ${holder} has it open.`
    : `${path} is busy. Is ModemManager, gpsd or another sismon using this port?`;

export const whySilent = (path: string): string =>
  `${path} is silent. Has the receiver power, is its output on, and does its TX go to this port's RX?`;

export const whyGarbage = (path: string, fixedBaud?: number): string =>
  fixedBaud === undefined
    ? `No valid frame on ${path} at any speed from ${Math.min(...SPEEDS)} to ${Math.max(...SPEEDS)} baud. Is it a GNSS receiver, and is gpsd reading this port?`
    : `No valid frame on ${path} at ${fixedBaud} baud. Leave out --baud to have the speed detected.`;

export const whyFull = (path: string, baud: number, neededBaud: number): string =>
  `The receiver's output fills ${path} at ${baud} baud, so messages may be lost. ${
    neededBaud > baud ? `It needs ${neededBaud} baud or more.` : 'Turn some of them off.'
  }`;
