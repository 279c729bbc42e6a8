import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import type { Chunks, Content, Listener } from '../../formats/content.ts';
import { hasLogin, InputError } from '../../gnss/input-error.ts';

/** A pipe's start is kept, because a file is looked at before it is read. */
const PIPE_MEMORY_BYTES = 32 * 2 ** 20;

const STANDARD_INPUT = '/dev/stdin';

const CHUNK_BYTES = 2 ** 16;

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EACCES: 'permission denied',
};

export function unreadable(path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(`${path}: ${CAUSES[code] ?? `cannot be read (${message})`}`);
}

/** A file, a pipe, or `-` for standard input. A pipe stays open until `signal` aborts. */
export async function openFile(path: string, signal: AbortSignal): Promise<Content> {
  if (path === '-') return pipe(STANDARD_INPUT, signal);
  if (hasLogin(path)) throw new InputError('An address is no file. To read a caster, use monitor --source.');
  const stats = await stat(path).catch((error: unknown) => Promise.reject(unreadable(path, error)));
  if (stats.isDirectory()) throw new InputError(`${path}: is a folder; name the files in it`);
  return stats.isFile() ? stretch(path, 0, stats.size) : pipe(path, signal);
}

async function* chunksOf(path: string, open: () => Chunks): AsyncGenerator<Uint8Array, void> {
  try {
    yield* open();
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** Reads on this thread: waiting for another takes longer than the read. Other work gets its turn between. */
async function* readRange(path: string, start: number, end: number): Chunks {
  const file = openSync(path, 'r');
  try {
    for (let at = start; at < end; await setImmediate()) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - at));
      const count = readSync(file, chunk, 0, chunk.length, at);
      if (count === 0) return;
      at += count;
      yield chunk.subarray(0, count);
    }
  } finally {
    closeSync(file);
  }
}

const stretch = (path: string, start: number, end: number): Content => ({
  name: path,
  storedBytes: end - start,
  async *open({ advance }: Listener): Chunks {
    for await (const chunk of chunksOf(path, () => readRange(path, start, end))) {
      advance(chunk.length);
      yield chunk;
    }
  },
  slice: (from: number, to: number): Content => stretch(path, start + from, Math.min(end, start + to)),
});

function pipe(path: string, signal: AbortSignal): Content {
  // Standard input may be a socket, which cannot be opened by name.
  const source = chunksOf(path, () => (path === STANDARD_INPUT ? process.stdin : createReadStream(path)));
  signal.addEventListener('abort', () => void source.return().catch(() => {}));
  const kept: Uint8Array[] = [];
  let readBytes = 0;
  return {
    name: path,
    storedBytes: 0,
    async *open(): Chunks {
      if (readBytes > PIPE_MEMORY_BYTES)
        throw new InputError(`${path}: is too long for a pipe; save it as a file`);
      yield* kept;
      for (let next = await source.next(); !next.done; next = await source.next()) {
        readBytes += next.value.length;
        if (readBytes <= PIPE_MEMORY_BYTES) kept.push(next.value);
        else kept.length = 0;
        yield next.value;
      }
    },
  };
}
