import { closeSync, openSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { isatty } from 'node:tty';
import { isBinaryCode } from '../../formats/ranging-code.ts';
import { B1I_CHIPS } from '../../gnss/b1i-code.ts';
import { InputError } from '../../gnss/input-error.ts';
import { openOutput } from './output.ts';

/** `openOutput` takes any binary file for a recording, but an earlier code may be replaced. */
function holdsCode(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  return !!stats?.isFile() && stats.size <= B1I_CHIPS && isBinaryCode(readFileSync(path));
}

export function refuseBinary(descriptor: number, output: string | Uint8Array): void {
  if (typeof output === 'string' || !isatty(descriptor)) return;
  throw new InputError('A binary code is not for a terminal: give --out FILE, or redirect it.');
}

export function saveCode(path: string, output: string | Uint8Array): void {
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
