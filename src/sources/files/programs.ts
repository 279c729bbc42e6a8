import { spawn } from 'node:child_process';
import { pipeline } from 'node:stream/promises';
import type { ForeignPacking } from '../../formats/compression/unpack.ts';
import type { Chunks, Warn } from '../../formats/content.ts';
import { InputError } from '../../gnss/input-error.ts';

/** `xz -9` needs 65 MiB to unpack, and zstd stops at 128 MiB by itself. */
const PROGRAMS: Record<ForeignPacking, { program: string; flags: string[]; debian: string }> = {
  bzip2: { program: 'bzip2', flags: ['-dc'], debian: 'bzip2' },
  xz: { program: 'xz', flags: ['-dc', '--memlimit=256MiB'], debian: 'xz-utils' },
  Zstandard: { program: 'zstd', flags: ['-dcq'], debian: 'zstd' },
};

const CUT_SHORT = /ends unexpectedly|unexpected end|premature end/i;
/** Enough for the first line of any complaint. */
const MAX_COMPLAINT_LENGTH = 200;

/** Unpacks with the system's own program, since Node 20 knows none of these formats. */
export async function* unpackByProgram(
  name: string,
  chunks: Chunks,
  format: ForeignPacking,
  warn: Warn,
): Chunks {
  const { program, flags, debian } = PROGRAMS[format];
  const child = spawn(program, flags, { env: { ...process.env, LC_ALL: 'C' } });
  let complaint = '';
  child.stderr.on('data', (text: Buffer) => {
    complaint = (complaint + text).slice(0, MAX_COMPLAINT_LENGTH);
  });
  const ended = new Promise<Error | number | null>((resolve) =>
    child.on('error', resolve).on('close', resolve),
  );

  let inputFault: unknown;
  async function* input(): Chunks {
    try {
      for await (const chunk of chunks) {
        if (child.stdin.destroyed) return;
        yield chunk;
      }
    } catch (error) {
      inputFault = error;
    }
  }
  // A program that stops reading says why by its exit status.
  const fed = pipeline(input, child.stdin).catch(() => {});
  try {
    yield* child.stdout;
    const status = await ended;
    if (status instanceof Error) {
      throw new InputError(
        `${name}: ${format} needs the program ${program}, which cannot be run; install it (apt install ${debian}), or unpack the file first`,
      );
    }
    if (inputFault) throw inputFault;
    if (status === 0) return;
    const cause = complaint.trim().split('\n')[0]?.trim() || `${program} was stopped`;
    if (!CUT_SHORT.test(cause)) throw new InputError(`${name}: the ${format} data is corrupt (${cause})`);
    warn(`${name}: the ${format} data is cut short; what came before is kept`);
  } finally {
    child.kill();
    child.stdin.destroy();
    // A pipe can have only one reader at a time.
    await fed;
  }
}
