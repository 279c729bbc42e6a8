// POSIX.1-2017, pax: the ustar format and its extended headers; and GNU tar's long names.
import { Buffer } from 'node:buffer';
import { type Chunks, type Content, inMemory, type Listener, UNHEARD, type Warn } from '../content.ts';

const BLOCK_BYTES = 512;
const CHECKSUM = { start: 148, end: 156 };
/** More than any path, with the times and attributes that an extended header may add. */
const MAX_NAME_BYTES = 65_536;

/** The bytes that may still be held in memory. Without them, each look at a member unpacks all before it. */
export interface Room {
  bytes: number;
}

const textAt = (header: Buffer, start: number, end: number): string =>
  header.toString('utf8', start, end).replace(/\0.*/s, '');

/** Octal, or binary after a set top bit. */
const sizeOf = (header: Buffer): number =>
  header[124] === 0x80
    ? header.readUIntBE(130, 6)
    : Math.max(0, Number.parseInt(textAt(header, 124, 136), 8) || 0);

export function isTarHeader(block: Buffer): boolean {
  if (block.length < BLOCK_BYTES) return false;
  const { start, end } = CHECKSUM;
  const stated = Number.parseInt(textAt(block, start, end), 8);
  if (Number.isNaN(stated)) return false;
  const header = block.subarray(0, BLOCK_BYTES);
  return stated === header.reduce((sum, byte, at) => sum + (at >= start && at < end ? 0x20 : byte), 0);
}

function pathOf(header: Buffer): string {
  const folder = header.toString('latin1', 257, 263) === 'ustar\0' ? textAt(header, 345, 500) : '';
  return (folder && `${folder}/`) + textAt(header, 0, 100);
}

/** The files in a tar archive, in one pass over it. A damaged header costs only its own member. */
export async function* tarMembers(archive: Content, room: Room, warn: Warn): AsyncIterable<Content> {
  const reader = new Reader(archive.open({ ...UNHEARD, warn }));
  let longPath: string | undefined;
  let isLost = false;
  try {
    for (
      let header = await reader.take(BLOCK_BYTES);
      header.length > 0;
      header = await reader.take(BLOCK_BYTES)
    ) {
      if (!isTarHeader(header)) {
        if (isLost || !header.some(Boolean)) continue;
        warn(
          `${archive.name}, byte ${reader.at - header.length}: a damaged member of the tar archive is left out`,
        );
        isLost = true;
        continue;
      }
      const [type, size, start] = [textAt(header, 156, 157), sizeOf(header), reader.at];
      const isFile = /^[07]?$/.test(type);
      const isKept = isFile
        ? !archive.slice && size <= room.bytes
        : /[Lx]/.test(type) && size <= MAX_NAME_BYTES;
      const bytes = await reader.take(size, isKept);
      const end = reader.at;
      await reader.take((BLOCK_BYTES - (size % BLOCK_BYTES)) % BLOCK_BYTES, false);
      const name = `${archive.name}/${(longPath ?? pathOf(header)).replace(/^\.\//, '').replace(/\p{Cc}/gu, '?')}`;
      isLost = false;
      longPath = type === 'L' ? textAt(bytes, 0, size) : undefined;
      if (type === 'x') longPath = /^\d+ path=(.*)$/m.exec(bytes.toString())?.[1];
      if (!isFile) continue;
      if (end - start < size) warn(`${name}: is cut short; what came before is kept`);
      room.bytes -= bytes.length;
      if (archive.slice) yield { ...archive.slice(start, end), name };
      else
        yield isKept
          ? stretchOf(name, inMemory(name, bytes), 0, bytes.length)
          : stretchOf(name, archive, start, end);
    }
  } finally {
    await reader.close();
  }
}

const stretchOf = (name: string, whole: Content, start: number, end: number): Content => ({
  name,
  storedBytes: end - start,
  async *open({ advance }: Listener): Chunks {
    let at = 0;
    for await (const chunk of whole.open(UNHEARD)) {
      const piece = chunk.subarray(Math.max(0, start - at), end - at);
      advance(piece.length);
      if (piece.length > 0) yield piece;
      at += chunk.length;
      if (at >= end) return;
    }
  },
});

/** Takes counted bytes from chunks of any size. */
class Reader {
  at = 0;
  readonly #chunks: AsyncIterator<Uint8Array>;
  #rest: Uint8Array = new Uint8Array();

  constructor(chunks: Chunks) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** Fewer at the end of the input, and none if they are only passed over. */
  async take(count: number, isKept = true): Promise<Buffer> {
    const pieces: Uint8Array[] = [];
    for (const end = this.at + count; this.at < end; ) {
      if (this.#rest.length === 0) {
        const next = await this.#chunks.next();
        if (next.done) break;
        this.#rest = next.value;
      }
      const piece = this.#rest.subarray(0, end - this.at);
      this.#rest = this.#rest.subarray(piece.length);
      this.at += piece.length;
      if (isKept) pieces.push(piece);
    }
    return Buffer.concat(pieces);
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }
}
