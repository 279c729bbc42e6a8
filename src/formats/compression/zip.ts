// PKWARE's APPNOTE.TXT, 4.3.
import type { Buffer } from 'node:buffer';
import { crc32 } from 'node:zlib';
import { InputError } from '../../gnss/input-error.ts';
import { type Chunks, type Content, head, inMemory, type Listener } from '../content.ts';
import { inflate } from './inflate.ts';

const END = { signature: 'PK\x05\x06', bytes: 22, maxCommentBytes: 65_535 };
const ENTRY = { signature: 0x02014b50, bytes: 46 };
const LOCAL = { signature: 0x04034b50, bytes: 30 };
const STORED = 0;
const DEFLATED = 8;
const ZIP64_MARK = 0xffffffff;
const MAX_IN_MEMORY_BYTES = 256 * 2 ** 20;

type Slice = (start: number, end: number) => Content;

const corrupt = (name: string, cause: string): InputError =>
  new InputError(`${name}: the zip archive is corrupt (${cause})`);

const bytesAt = (slice: Slice, start: number, count: number): Promise<Buffer> =>
  head(slice(start, start + count), count);

/** The files in a zip archive. Its directory is at its end, so one that cannot be sliced is held in memory. */
export async function zipMembers(archive: Content): Promise<Content[]> {
  const { name, slice, storedBytes } = archive;
  if (!slice) {
    const bytes = await head(archive, MAX_IN_MEMORY_BYTES + 1);
    if (bytes.length <= MAX_IN_MEMORY_BYTES) return zipMembers(inMemory(name, bytes));
    throw new InputError(`${name}: a zip archive of over 256 MiB must be a file of its own`);
  }
  const tailBytes = Math.min(storedBytes, END.bytes + END.maxCommentBytes);
  const tail = await bytesAt(slice, storedBytes - tailBytes, tailBytes);
  const end = tailBytes < END.bytes ? -1 : tail.lastIndexOf(END.signature, -END.bytes, 'latin1');
  if (end < 0) throw corrupt(name, 'it has no directory, so it may be cut short');
  const directoryStart = tail.readUInt32LE(end + 16);
  if (directoryStart === ZIP64_MARK) throw new InputError(`${name}: Zip64 is not supported; unzip it first`);
  const directoryBytes = Math.min(tail.readUInt32LE(end + 12), MAX_IN_MEMORY_BYTES);
  let entry = await bytesAt(slice, directoryStart, directoryBytes);

  const members: Content[] = [];
  for (let left = tail.readUInt16LE(end + 10); left > 0; left--) {
    if (entry.length < ENTRY.bytes || entry.readUInt32LE(0) !== ENTRY.signature) {
      throw corrupt(name, 'its directory is damaged');
    }
    const pathEnd = ENTRY.bytes + entry.readUInt16LE(28);
    const path = entry.toString('utf8', ENTRY.bytes, pathEnd).replace(/\p{Cc}/gu, '?');
    members.push(member(`${name}/${path}`, entry, slice));
    entry = entry.subarray(pathEnd + entry.readUInt16LE(30) + entry.readUInt16LE(32));
  }
  return members;
}

function member(name: string, entry: Buffer, slice: Slice): Content {
  const method = entry.readUInt16LE(10);
  const checksum = entry.readUInt32LE(16);
  const storedBytes = entry.readUInt32LE(20);
  const localStart = entry.readUInt32LE(42);
  const refuse = (what: string): InputError =>
    new InputError(`${name}: ${what} is not supported; unzip it first`);

  async function* open(listener: Listener): Chunks {
    if (entry.readUInt16LE(8) & 1) throw refuse('encryption');
    if (method !== STORED && method !== DEFLATED) throw refuse(`zip compression method ${method}`);
    if (storedBytes === ZIP64_MARK || localStart === ZIP64_MARK) throw refuse('Zip64');
    const local = await bytesAt(slice, localStart, LOCAL.bytes);
    if (local.length < LOCAL.bytes || local.readUInt32LE(0) !== LOCAL.signature) {
      throw corrupt(name, 'the member is not where the directory says');
    }
    const start = localStart + LOCAL.bytes + local.readUInt16LE(26) + local.readUInt16LE(28);
    const stored = slice(start, start + storedBytes).open(listener);
    let sum = 0;
    for await (const chunk of method === STORED ? stored : inflate(name, stored, 'zip', listener.warn)) {
      sum = crc32(chunk, sum);
      yield chunk;
    }
    if (sum !== checksum) throw corrupt(name, 'wrong checksum');
  }
  return { name, storedBytes, open };
}
