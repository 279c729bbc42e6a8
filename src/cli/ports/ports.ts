import type { Protocol } from '../../protocols/framer.ts';
import { printable, table } from '../../render/kit/terminal.ts';
import { examinePorts, type PortReport } from '../../sources/link/serial/scan.ts';
import type { Flags } from '../flags.ts';

const NAMES: Record<Protocol, string> = {
  ubx: 'u-blox UBX',
  sbf: 'Septentrio SBF',
  rtcm3: 'RTCM 3',
  nmea: 'NMEA',
};

const row = ({ path, baud, protocols, problem }: PortReport): string[] =>
  [path, String(baud ?? '-'), problem ?? protocols.map((name) => NAMES[name]).join(', ')].map(printable);

export async function run(paths: string[], flags: Flags): Promise<void> {
  const reports = await examinePorts(paths);
  if (flags.json) console.log(JSON.stringify(reports, null, 2));
  else if (reports.length === 0) console.log('No serial port found. Is the receiver plugged in?');
  else console.log(table([['port', 'baud', 'heard'], ...reports.map(row)], [0, 2]));
}
