import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';

/** A receiver's own USB port ignores the speed. A pseudo-terminal has neither a wire nor a driver. */
export type PortKind = 'uart' | 'usb' | 'pseudo';

/** u-blox and Septentrio. Any other `ttyACM` is likely a bridge to a UART, as the CH342 on many boards is. */
const RECEIVER_VENDORS = ['1546', '152a'];

/** `ttys` is where Linux describes its terminals. Without it, the name has to do. */
export async function kindOf(device: string, ttys = '/sys/class/tty'): Promise<PortKind> {
  if (/^\/dev\/(pts\/|ttys\d)/.test(device)) return 'pseudo';
  if (!/ttyACM|usbmodem/.test(device)) return 'uart';
  // `device` links to the USB interface, so the system must resolve the `..`, not `join`.
  const vendor = await readFile(`${ttys}/${basename(device)}/device/../idVendor`, 'utf8').catch(
    () => undefined,
  );
  return vendor === undefined || RECEIVER_VENDORS.includes(vendor.trim()) ? 'usb' : 'uart';
}
