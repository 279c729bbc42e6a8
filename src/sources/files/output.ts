import { closeSync, openSync, readSync, statSync, writeFileSync } from 'node:fs';
import { InputError } from '../../gnss/input-error.ts';

const FAULTS: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
};

function identityOf(path: string | undefined): string | undefined {
  const stats = path === undefined ? undefined : statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
}

/** `--html a.ubx b.ubx`, with the page's name forgotten, must not cost a recording. */
function holdsData(path: string): boolean {
  const descriptor = openSync(path, 'r');
  const head = Buffer.alloc(512);
  const text = head.toString('latin1', 0, readSync(descriptor, head));
  closeSync(descriptor);
  return text.includes('\0') || /RINEX +(VERS|FORMAT)|^\$[A-Z]{5},|^#[a-d][PV]\d{4}/m.test(text);
}

/** Opens a file for results, unless that would destroy one of the command's own inputs. */
export function openOutput(
  path: string,
  inputs: readonly (string | undefined)[],
  kind: 'text' | 'data' = 'text',
): number {
  const identity = identityOf(path);
  if (identity && inputs.some((input) => identityOf(input) === identity)) {
    throw new InputError(`${path}: is an input of this command, and will not be overwritten.`);
  }
  try {
    if (!identity || kind === 'data' || !holdsData(path)) return openSync(path, 'w');
    throw new Error('it holds data, not an earlier result');
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot write ${path}: ${FAULTS[code] ?? message}.`);
  }
}

export function writerOf(path: string, inputs: readonly (string | undefined)[]): (text: string) => void {
  const descriptor = openOutput(path, inputs);
  return (text) => {
    try {
      writeFileSync(descriptor, text);
    } catch (error) {
      throw new InputError(`Cannot write ${path}: ${(error as Error).message}.`);
    } finally {
      closeSync(descriptor);
    }
  };
}
