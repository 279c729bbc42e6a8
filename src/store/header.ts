import { closeSync, openSync, readSync } from 'node:fs';
import { APPLICATION_ID } from './database.ts';
import { MIGRATIONS } from './migrations.ts';

/** SQLite's file format, section 1.3. */
const HEADER = {
  magic: 'SQLite format 3\0',
  pagesAt: 28,
  versionAt: 60,
  applicationAt: 68,
  bytes: 100,
} as const;

/** Why the monitor would refuse this file, or null. Even a read-only connection would leave files beside it. */
export function whyForeign(path: string): string | null {
  const header = Buffer.alloc(HEADER.bytes);
  const descriptor = openSync(path, 'r');
  const length = readSync(descriptor, header);
  closeSync(descriptor);
  if (length === 0) return null;
  if (!header.toString('latin1').startsWith(HEADER.magic)) return 'is not a database';
  // Until its first checkpoint a database is one empty page.
  if (header.readUInt32BE(HEADER.pagesAt) <= 1) return null;
  if (header.readUInt32BE(HEADER.applicationAt) !== APPLICATION_ID) return "is another program's database";
  return header.readUInt32BE(HEADER.versionAt) > MIGRATIONS.length ? 'was written by a newer sismon' : null;
}
