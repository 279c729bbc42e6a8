import { Buffer } from 'node:buffer';
import { gunzipSync } from 'node:zlib';
import { toGps } from '../../gnss/leap-seconds.ts';
import type { GpsTime, UtcTime } from '../../gnss/time.ts';
import { type Chunks, type Content, head, type Warn } from '../content.ts';

// A station's raw archive is a row of small gzip members, so damage need cost only those that it touches.

/** How each of them starts: gzip, deflate, no flags and no date (RFC 1952, section 2.3). */
const MEMBER_START = Buffer.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0);

/** A member holds at most 64 KiB, which deflate may swell a little. */
const LONGEST_MEMBER_BYTES = 70_000;
const MOST_UNPACKED_BYTES = 2 ** 20;

/** A member's data may hold its own first bytes by chance, but hardly several times. */
const MOST_FALSE_STARTS = 3;

const ZEROED_SECTOR = Buffer.alloc(512);

/** Only the name can tell, since a power cut may have left nothing else. */
export const hasArchiveName = (name: string): boolean => /(^|[/\\])\d{7,}-[\w+-]+\.raw\.gz$/.test(name);

/** The middle of the hour in an archive file's name, which is the only date that RTCM may have. */
export function archivedAt(name: string): GpsTime | undefined {
  const hour = hasArchiveName(name) && /(\d{4}-\d\d-\d\dT\d\d)Z\.raw\.gz$/.exec(name)?.[1];
  const seconds = Date.parse(`${hour}:30Z`) / 1000;
  return hour && seconds ? toGps(seconds as UtcTime) : undefined;
}

/** False also for an archive file that someone has unpacked, or packed anew in one piece. */
export async function isRawArchive(content: Content): Promise<boolean> {
  if (!hasArchiveName(content.name)) return false;
  const start = await head(content, 2 * LONGEST_MEMBER_BYTES);
  const isOneMember = start.indexOf(MEMBER_START) === 0 && start.length < LONGEST_MEMBER_BYTES;
  return isOneMember || start.includes(MEMBER_START, 1) || start.includes(ZEROED_SECTOR);
}

/** The data of each member that passes its checksum. */
export async function* soundMembers(name: string, chunks: Chunks, warn: Warn): Chunks {
  let held = Buffer.alloc(0);
  let lostBytes = 0;
  function* drain(keptBytes: number): Generator<Uint8Array> {
    while (held.length > keptBytes) {
      const { data, length } = firstMember(held);
      held = held.subarray(length);
      if (data) yield data;
      else lostBytes += length;
    }
  }
  for await (const chunk of chunks) {
    held = Buffer.concat([held, chunk]);
    yield* drain(LONGEST_MEMBER_BYTES + MEMBER_START.length);
  }
  yield* drain(0);
  if (lostBytes > 0) warn(`${name}: ${lostBytes} bytes are damaged, as by a power cut; the rest is read`);
}

/** Without `data`, so many bytes are of no use. */
function firstMember(bytes: Buffer): { data?: Uint8Array; length: number } {
  const endAfter = (at: number): number => {
    const next = bytes.indexOf(MEMBER_START, at + 1);
    return Math.min(next < 0 ? bytes.length : next, LONGEST_MEMBER_BYTES);
  };
  const isMember = bytes.subarray(0, MEMBER_START.length).equals(MEMBER_START);
  for (
    let tries = 0, end = endAfter(0);
    isMember && tries <= MOST_FALSE_STARTS;
    tries++, end = endAfter(end)
  ) {
    const member = unpacked(bytes.subarray(0, end));
    if (member) return member;
  }
  return { length: endAfter(0) };
}

function unpacked(bytes: Buffer): { data: Uint8Array; length: number } | null {
  try {
    // With `info`, zlib also tells where the member ended, and so where any zeros after it begin.
    const result: unknown = gunzipSync(bytes, { maxOutputLength: MOST_UNPACKED_BYTES, info: true });
    const { buffer, engine } = result as { buffer: Buffer; engine: { bytesWritten: number } };
    return { data: buffer, length: engine.bytesWritten };
  } catch {
    return null;
  }
}
