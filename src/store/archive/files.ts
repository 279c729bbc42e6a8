import { readdirSync, rmSync, statSync } from 'node:fs';
import { mkdir, open, readdir, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

export const HOUR_S = 3_600;

export interface ArchiveFile {
  /** Counts up in the order of writing, whatever the receiver's time does. */
  readonly turn: number;
  /** UTC hours since 1970, or null while the receiver has told no time. */
  readonly hour: number | null;
  bytes: number;
}

const NAME = /^(\d{7,})-(?:undated|([+\d-]+T\d\d)Z)\.raw\.gz$/;

export const isArchiveFile = (path: string): boolean => NAME.test(basename(path));

/** `0000042-2026-03-01T13Z.raw.gz` */
export function nameOf({ turn, hour }: ArchiveFile): string {
  const time = hour === null ? 'undated' : new Date(hour * HOUR_S * 1000).toISOString().replace(/:.*/, 'Z');
  return `${String(turn).padStart(7, '0')}-${time}.raw.gz`;
}

/** Null for a name that is not the archive's. */
export function fileNamed(name: string): Omit<ArchiveFile, 'bytes'> | null {
  const [, turn, time] = NAME.exec(name) ?? [];
  const hour = time === undefined ? null : Date.parse(`${time}:00Z`) / 1000 / HOUR_S;
  return turn === undefined || Number.isNaN(hour) ? null : { turn: Number(turn), hour };
}

/** The archive's own files, the first written first. Anything else in the folder is left alone. */
export async function listFiles(folder: string): Promise<ArchiveFile[]> {
  await mkdir(folder, { recursive: true });
  const files: ArchiveFile[] = [];
  for (const name of await readdir(folder)) {
    const file = fileNamed(name);
    if (file) files.push({ ...file, bytes: (await stat(join(folder, name))).size });
  }
  return files.sort((a, b) => a.turn - b.turn);
}

/** Makes room for a database on the same disk. Returns false if that is not possible. The last file stays. */
export function deleteFirstOnDiskOf(database: string, folder: string): boolean {
  try {
    if (statSync(folder).dev !== statSync(dirname(database)).dev) return false;
    const [first, second] = readdirSync(folder)
      .filter((name) => NAME.test(name))
      .sort();
    if (first === undefined || second === undefined) return false;
    rmSync(join(folder, first));
    return true;
  } catch {
    return false;
  }
}

/** How often the files pass from one hour into the next. A restart or a jump in time adds nothing. */
export const hoursIn = (files: readonly ArchiveFile[]): number =>
  files.filter(({ hour }, index) => hour !== null && files[index - 1]?.hour === hour - 1).length;

/** Appends all of the bytes or none, because half a gzip member would hide those after it. */
export async function appendWhole(path: string, bytes: Uint8Array): Promise<void> {
  const handle = await open(path, 'a');
  try {
    const { size } = await handle.stat();
    await handle.appendFile(bytes).catch(async (error: unknown) => {
      await (size === 0 ? rm(path) : handle.truncate(size));
      throw error;
    });
  } finally {
    await handle.close();
  }
}
