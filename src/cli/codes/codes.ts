import { closeSync, openSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { isatty } from 'node:tty';
import { quoted } from '../../formats/text.ts';
import { B1I_CHIPS, B1I_PRNS, b1iCode } from '../../gnss/b1i-code.ts';
import { InputError } from '../../gnss/input-error.ts';
import { satelliteOf } from '../../gnss/satellite.ts';
import { openOutput } from '../../sources/files/output.ts';
import type { Flags } from '../flags.ts';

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

/** `openOutput` takes any binary file for a recording, but an earlier code may be replaced. */
function holdsCode(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size > B1I_CHIPS) return false;
  const held = readFileSync(path);
  const all = Array.from({ length: B1I_PRNS }, (_, index) => b1iCode(index + 1));
  return all.some((chips) => chips && (held.equals(chips) || held.equals(grouped(chips, 8))));
}

function refuseBinary(descriptor: number, output: string | Uint8Array): void {
  if (typeof output === 'string' || !isatty(descriptor)) return;
  throw new InputError('A binary code is not for a terminal: give --out FILE, or redirect it.');
}

function save(path: string, output: string | Uint8Array): void {
  try {
    const descriptor = holdsCode(path) ? openSync(path, 'w') : openOutput(path, []);
    refuseBinary(descriptor, output);
    writeFileSync(descriptor, output);
    closeSync(descriptor);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`Cannot write ${path}: ${(error as Error).message}.`);
  }
}

export function codes(satellite: string, flags: Flags): void {
  const prn = Number(/^c?(\d+)$/i.exec(satellite.trim())?.[1]);
  const chips = b1iCode(prn);
  if (!chips)
    throw new InputError(
      `No B1I code for ${quoted(satellite)}: give a BeiDou satellite from C01 to C${B1I_PRNS}.`,
    );
  const { format = 'text', out, json } = flags;
  const code = FORMATS.get(format)?.(chips);
  if (!code)
    throw new InputError(`--format is ${quoted(format)}; give one of ${[...FORMATS.keys()].join(', ')}.`);

  let output = code;
  if (typeof code === 'string') {
    const described = { satellite: satelliteOf('C', prn), signal: 'B1I', chips: B1I_CHIPS, format, code };
    output = `${json ? JSON.stringify(described, null, 2) : code}\n`;
  } else if (json) {
    throw new InputError(`--json holds text or octal, not --format ${format}.`);
  }
  if (out !== undefined) {
    save(out, output);
    return;
  }
  refuseBinary(process.stdout.fd, output);
  process.stdout.write(output);
}
