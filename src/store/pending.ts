import {
  closeSync,
  constants,
  fstatSync,
  ftruncateSync,
  openSync,
  readFileSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { basename } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { crc32 } from 'node:zlib';
import { MB } from './disk.ts';
import type { Entry } from './entry.ts';

// A commit rewrites several pages however little it adds. So entries are first appended to NAME-pending,
// which outlasts a kill as a commit does, and are committed many at a time.

/** Four hours of four constellations, and little beside a Raspberry Pi's memory. */
export const MOST_WAITING_BYTES = 24 * MB;

/** A record is its body's length, the body's CRC-32, and the body. */
const HEAD_BYTES = 8;

export function recordOf(entry: Entry): Buffer {
  const body = serialize(entry);
  const record = Buffer.alloc(HEAD_BYTES + body.length);
  record.writeUInt32LE(body.length, 0);
  record.writeUInt32LE(crc32(body), 4);
  record.set(body, HEAD_BYTES);
  return record;
}

export const entryIn = (record: Buffer): Entry => deserialize(record.subarray(HEAD_BYTES)) as Entry;

const pathBeside = (database: string): string => `${database}-pending`;

export const hasPending = (database: string): boolean =>
  (statSync(pathBeside(database), { throwIfNoEntry: false })?.size ?? 0) > 0;

export const removePending = (database: string): void => rmSync(pathBeside(database), { force: true });

/** V8 starts a serialised object with this byte, the format's version, and an "o". */
const BODY_MARKS = { first: 0xff, third: 0x6f } as const;

/** The sound record that starts here, if this Node can read it. */
function recordAt(bytes: Buffer, at: number): Buffer | null {
  const body = at + HEAD_BYTES;
  if (bytes[body] !== BODY_MARKS.first || bytes[body + 2] !== BODY_MARKS.third) return null;
  const record = bytes.subarray(at, body + bytes.readUInt32LE(at));
  if (record.length < HEAD_BYTES + bytes.readUInt32LE(at)) return null;
  if (crc32(record.subarray(HEAD_BYTES)) !== bytes.readUInt32LE(at + 4)) return null;
  try {
    entryIn(record);
    return record;
  } catch {
    return null;
  }
}

export interface Left {
  readonly records: Buffer[];
  /** Where the last of them ends. */
  readonly endBytes: number;
  /** What was lost, in the user's words. */
  readonly warning: string | null;
}

/** What a run left uncommitted. Damage costs only the records that it touches. */
export function leftIn(database: string): Left {
  const path = pathBeside(database);
  const records: Buffer[] = [];
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const warning = `${basename(path)} could not be read (${code}), so the last seconds before a stop are lost.`;
    return { records, endBytes: 0, warning: code === 'ENOENT' ? null : warning };
  }
  let [endBytes, lostBytes] = [0, bytes.length];
  for (let at = 0; at < bytes.length; ) {
    const record = recordAt(bytes, at);
    at += record?.length ?? 1;
    if (!record) continue;
    records.push(record);
    endBytes = at;
    lostBytes -= record.length;
  }
  const warning = `${basename(path)} was damaged, as by a power cut: ${lostBytes} of its ${bytes.length} bytes could not be read. The rest is saved, and some seconds before the stop may be missed.`;
  return { records, endBytes, warning: lostBytes > 0 ? warning : null };
}

/** The writing end. It never throws: what it cannot hold is simply committed sooner. */
export class PendingFile {
  /** What an earlier run left, and the opening of the database could not commit. */
  readonly left: Buffer[];
  readonly #database: string;
  #descriptor: number | null = null;
  #bytes: number;

  constructor(database: string) {
    this.#database = database;
    const { records, endBytes } = leftIn(database);
    this.left = records;
    this.#bytes = endBytes;
  }

  /** Returns whether the record would now outlast a kill. */
  append(record: Buffer): boolean {
    if (this.#bytes > MOST_WAITING_BYTES) return false;
    try {
      if (writeSync(this.#opened(), record, 0, record.length, this.#bytes) < record.length) return false;
      this.#bytes += record.length;
      return true;
    } catch {
      return false;
    }
  }

  /** For when all of it is committed. */
  clear(): void {
    try {
      if (this.#bytes > 0) ftruncateSync(this.#opened());
      this.#bytes = 0;
      // A file that someone has deleted would outlast no kill.
      if (this.#descriptor !== null && fstatSync(this.#descriptor).nlink === 0) this.close();
    } catch {
      // To commit an entry twice does no harm.
    }
  }

  close(): void {
    try {
      if (this.#descriptor !== null) closeSync(this.#descriptor);
      this.#descriptor = null;
      if (this.#bytes === 0) removePending(this.#database);
    } catch {
      // An empty file may as well stay.
    }
  }

  #opened(): number {
    this.#descriptor ??= openSync(pathBeside(this.#database), constants.O_WRONLY | constants.O_CREAT, 0o644);
    return this.#descriptor;
  }
}
