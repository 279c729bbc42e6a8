import { createGunzip, createInflateRaw } from 'node:zlib';
import { InputError } from '../../gnss/input-error.ts';
import type { Chunks, Warn } from '../content.ts';

const OUTPUT_CHUNK_BYTES = 131_072;
/** Deflate expands up to a thousandfold, so input that is new, or swells like that, goes in by small pieces. */
const SMALL_PIECE_BYTES = 2_048;
const SWOLLEN_RATIO = 100;

/**
 * Undoes gzip, of any number of members, or a zip member's bare deflate.
 * Driven by hand, because a piped stream throws away its last output when the input proves to be cut short.
 */
export async function* inflate(name: string, chunks: Chunks, format: 'gzip' | 'zip', warn: Warn): Chunks {
  const stream = (format === 'gzip' ? createGunzip : createInflateRaw)({ chunkSize: OUTPUT_CHUNK_BYTES });
  const output: Uint8Array[] = [];
  let failure: NodeJS.ErrnoException | undefined;
  let wake = (): void => {};
  stream.on('data', (chunk: Uint8Array) => output.push(chunk));
  stream.on('error', (error) => {
    failure = error;
  });
  stream.on('close', () => wake());
  const done = (start: () => void): Promise<void> =>
    new Promise((resolve) => {
      wake = resolve;
      if (stream.destroyed) resolve();
      else start();
    });

  async function* pieces(): Chunks {
    let isSwelling = true;
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; ) {
        const piece: Uint8Array = chunk.subarray(at, isSwelling ? at + SMALL_PIECE_BYTES : undefined);
        at += piece.length;
        yield piece;
        isSwelling = output.reduce((sum, { length }) => sum + length, 0) > SWOLLEN_RATIO * piece.length;
      }
    }
  }

  try {
    for await (const chunk of pieces()) {
      const ready = output.splice(0);
      // zlib works on the next chunk in its own thread while the caller takes the previous one.
      const written = done(() => stream.write(chunk, () => wake()));
      yield* ready;
      await written;
      if (stream.destroyed) break;
    }
    await done(() => stream.end());
    failure ??= stream.errored ?? undefined;
    if (failure) {
      // The first header was told by its bytes, so a bad one follows a member that passed its checksum.
      const isJunk = format === 'gzip' && failure.message === 'incorrect header check';
      if (!isJunk && failure.code !== 'Z_BUF_ERROR')
        throw new InputError(`${name}: the ${format} data is corrupt (${failure.message})`);
      // zlib drops the output that it had in hand when it met them.
      const fault = isJunk
        ? 'is followed by other bytes, which cost its end'
        : 'is cut short; what came before is kept';
      warn(`${name}: the ${format} data ${fault}`);
    }
    yield* output;
  } finally {
    stream.destroy();
  }
}
