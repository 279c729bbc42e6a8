import type { Protocol } from '../../protocols/framer.ts';
import { type Blocks, paragraph } from '../kit/document.ts';
import { name, number, table, text } from '../kit/table.ts';

const NAMES: Record<Protocol, string> = {
  ubx: 'u-blox UBX',
  sbf: 'Septentrio SBF',
  rtcm3: 'RTCM 3',
  nmea: 'NMEA',
};

interface Port {
  readonly path: string;
  readonly baud: number | null;
  readonly protocols: readonly Protocol[];
  readonly problem: string | null;
}

export const portTable = (ports: readonly Port[]): Blocks =>
  ports.length === 0
    ? paragraph('No serial port found. Is the receiver plugged in?')
    : table(ports, [
        name('port', (port) => port.path),
        number('baud', (port) => port.baud),
        text('heard', ({ problem, protocols }) => problem ?? protocols.map((one) => NAMES[one]).join(', ')),
      ]);
