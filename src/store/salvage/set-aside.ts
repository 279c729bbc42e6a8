import { existsSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { APPLICATION_ID } from '../database.ts';
import { Pages } from './pages.ts';

/** An empty file with this ending stands beside a damaged one until its rows are copied. */
const UNSAVED = '-unsaved';

/** SQLite's file format, section 1.3. */
const HEADER = { magic: 'SQLite format 3\0', applicationAt: 68 } as const;

/** A capture or another program's file that was named by mistake must stay where it is. */
export function isOurs(path: string): boolean {
  const pages = new Pages(path);
  try {
    const header = pages.read(1);
    if (!header.toString('latin1').startsWith(HEADER.magic)) return pages.hasOurRoots();
    return header.readUInt32BE(HEADER.applicationAt) === APPLICATION_ID;
  } finally {
    pages.close();
  }
}

/** Renames a closed database, with its log, to the first free NAME.damaged-N. */
export function setAside(path: string): string {
  let number = 1;
  while (existsSync(`${path}.damaged-${number}`)) number++;
  const aside = `${path}.damaged-${number}`;
  writeFileSync(aside + UNSAVED, '');
  // The database goes last, so that no new one can ever meet the old log.
  for (const suffix of ['-wal', '-shm', '-journal', '']) {
    if (existsSync(path + suffix)) renameSync(path + suffix, aside + suffix);
  }
  return aside;
}

/** The damaged files whose rows are yet to be copied, the latest first. */
export const unsavedBeside = (path: string): string[] =>
  readdirSync(dirname(path))
    .filter((name) => name.startsWith(`${basename(path)}.damaged-`) && name.endsWith(UNSAVED))
    .map((name) => join(dirname(path), name.slice(0, -UNSAVED.length)))
    .filter((aside) => existsSync(aside))
    .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }));

export const markSaved = (aside: string): void => rmSync(aside + UNSAVED, { force: true });
