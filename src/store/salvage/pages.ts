import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

// Section numbers are those of SQLite's "Database File Format".

/** SQLite's default, which sismon has never changed. A zeroed header could not tell it. */
export const PAGE_BYTES = 4_096;

/** Section 4.1. */
const LOG = { headerBytes: 32, saltAt: 16, frameHeaderBytes: 24, frameSaltAt: 8, saltBytes: 8 } as const;

/** Section 1.8: page 2, and every so many after it, gives the kind and the parent of the pages between. */
const MAP = { first: 2, entryBytes: 5, entries: Math.floor(PAGE_BYTES / 5), root: 1, child: 5 } as const;

/** Format 1 has more tables and indexes than this, each with a root page. */
const FEWEST_ROOTS = 16;

/** What cannot be read comes back as zeros. */
function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  try {
    readSync(descriptor, bytes, 0, length, position);
  } catch {
    bytes.fill(0);
  }
  return bytes;
}

/** The pages of a database that no connection has open, as its write-ahead log last left them. */
export class Pages {
  count: number;
  readonly #file: number;
  #log: number | null = null;
  readonly #inLog = new Map<number, number>();

  constructor(path: string) {
    this.#file = openSync(path, 'r');
    this.count = Math.ceil(fstatSync(this.#file).size / PAGE_BYTES);
    try {
      this.#log = openSync(`${path}-wal`, 'r');
      this.#indexLog(this.#log);
    } catch {
      // A database that was closed has no log.
    }
  }

  read(page: number): Buffer {
    const position = this.#inLog.get(page);
    return this.#log !== null && position !== undefined
      ? readAt(this.#log, position, PAGE_BYTES)
      : readAt(this.#file, (page - 1) * PAGE_BYTES, PAGE_BYTES);
  }

  /** The children of a page that can no longer name them itself. */
  childrenOf(parent: number): number[] {
    const children: number[] = [];
    for (let map: number = MAP.first; map <= this.count; map += MAP.entries + 1) {
      const bytes = this.read(map);
      for (let entry = 0; entry < MAP.entries && map + entry < this.count; entry++) {
        const at = entry * MAP.entryBytes;
        if (bytes[at] === MAP.child && bytes.readUInt32BE(at + 1) === parent) children.push(map + 1 + entry);
      }
    }
    return children;
  }

  /** Whether page 2 lists root pages as a sismon database's does, which tells one that has lost its header. */
  hasOurRoots(): boolean {
    const roots = Buffer.alloc(FEWEST_ROOTS * MAP.entryBytes, Buffer.of(MAP.root, 0, 0, 0, 0));
    return this.read(MAP.first).subarray(0, roots.length).equals(roots);
  }

  close(): void {
    closeSync(this.#file);
    if (this.#log !== null) closeSync(this.#log);
  }

  /** A frame counts if it has the log's salt and a commit follows it. A commit gives the file's size. */
  #indexLog(log: number): void {
    const salt = readAt(log, LOG.saltAt, LOG.saltBytes);
    const { size } = fstatSync(log);
    const frameBytes = LOG.frameHeaderBytes + PAGE_BYTES;
    const uncommitted: [page: number, position: number][] = [];
    for (let at: number = LOG.headerBytes; at + frameBytes <= size; at += frameBytes) {
      const header = readAt(log, at, LOG.frameHeaderBytes);
      if (!header.subarray(LOG.frameSaltAt, LOG.frameSaltAt + LOG.saltBytes).equals(salt)) return;
      uncommitted.push([header.readUInt32BE(0), at + LOG.frameHeaderBytes]);
      if (header.readUInt32BE(4) === 0) continue;
      this.count = header.readUInt32BE(4);
      for (const [page, position] of uncommitted.splice(0)) this.#inLog.set(page, position);
    }
  }
}
