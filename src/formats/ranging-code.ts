import { B1I_CHIPS, B1I_PRNS, b1iCode } from '../gnss/b1i-code.ts';
import { InputError } from '../gnss/input-error.ts';
import { satelliteOf } from '../gnss/satellite.ts';
import { quoted } from './text.ts';

/** Numbers of so many chips, the first chip highest. Zeros fill the last. */
const grouped = (chips: Uint8Array, width: number): Uint8Array =>
  Uint8Array.from({ length: Math.ceil(chips.length / width) }, (_, index) => {
    const bits = chips.subarray(index * width, (index + 1) * width).join('');
    return Number.parseInt(bits.padEnd(width, '0'), 2);
  });

const FORMATS = new Map<string, (chips: Uint8Array) => string | Uint8Array>([
  ['text', (chips) => chips.join('')],
  ['octal', (chips) => grouped(chips, 3).join('')],
  ['binary', (chips) => chips],
  ['packed', (chips) => grouped(chips, 8)],
]);

/** Whether these are some satellite's chips, in one of the binary formats. */
export function isBinaryCode(bytes: Uint8Array): boolean {
  const equals = (code: Uint8Array): boolean =>
    code.length === bytes.length && code.every((byte, at) => byte === bytes[at]);
  const all = Array.from({ length: B1I_PRNS }, (_, index) => b1iCode(index + 1));
  return all.some((chips) => chips && (equals(chips) || equals(grouped(chips, 8))));
}

/** A satellite's B1I code as a file holds it. */
export function formatCode(satellite: string, format = 'text', json = false): string | Uint8Array {
  const prn = Number(/^c?(\d+)$/i.exec(satellite.trim())?.[1]);
  const chips = b1iCode(prn);
  if (!chips)
    throw new InputError(
      `No B1I code for ${quoted(satellite)}: give a BeiDou satellite from C01 to C${B1I_PRNS}.`,
    );
  const code = FORMATS.get(format)?.(chips);
  if (!code)
    throw new InputError(`--format is ${quoted(format)}; give one of ${[...FORMATS.keys()].join(', ')}.`);

  if (typeof code !== 'string') {
    if (json) throw new InputError(`--json holds text or octal, not --format ${format}.`);
    return code;
  }
  const described = { satellite: satelliteOf('C', prn), signal: 'B1I', chips: B1I_CHIPS, format, code };
  return `${json ? JSON.stringify(described, null, 2) : code}\n`;
}
