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

/** What a run left uncommitted, up to the first record that a kill or a power cut has spoilt. */
export function leftRecords(database: string): Buffer[] {
  const records: Buffer[] = [];
  try {
    const bytes = readFileSync(pathBeside(database));
    for (let at = 0; at + HEAD_BYTES < bytes.length; ) {
      const record = bytes.subarray(at, at + HEAD_BYTES + bytes.readUInt32LE(at));
      if (record.length === HEAD_BYTES || crc32(record.subarray(HEAD_BYTES)) !== record.readUInt32LE(4))
        break;
      // A record that this Node cannot read ends the file too.
      entryIn(record);
      records.push(record);
      at += record.length;
    }
  } catch {
    // Most often there is no such file.
  }
  return records;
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
    this.left = leftRecords(database);
    this.#bytes = this.left.reduce((sum, { length }) => sum + length, 0);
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
