import { lstat, readdir, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { hasArchiveName } from '../../formats/compression/raw-archive.ts';
import { MAX_MEMBERS, unpack } from '../../formats/compression/unpack.ts';
import type { Chunks, Content, Listener, Warn } from '../../formats/content.ts';
import { InputError } from '../../gnss/input-error.ts';
import { openFile, unreadable } from './open.ts';
import { unpackByProgram } from './programs.ts';

/** Deep enough for an archive's year, day and station. */
const MAX_FOLDER_DEPTH = 8;
/** A folder of photographs should not bury the other warnings. */
const MOST_STRAYS_NAMED = 20;

/** Throws an `InputError` for a content that is of no use. `isMember`: it is one of several in a folder or archive. */
type Take = (content: Content, isMember: boolean) => Promise<void>;

/**
 * Hands over all that these files, folders and archives hold, unpacked. What the user named must be of use.
 * A stray or damaged member costs only a warning, so long as anything else is left.
 */
export async function eachContent(
  paths: readonly string[],
  signal: AbortSignal,
  warn: Warn,
  take: Take,
): Promise<void> {
  const faults: string[] = [];
  const leaveOut = (error: unknown): void => {
    if (!(error instanceof InputError)) throw error;
    faults.push(error.message);
  };
  const opened = new Set<string>();
  let taken = 0;
  async function takeFile(path: string, isInFolder: boolean): Promise<void> {
    if (opened.has(resolve(path))) return;
    opened.add(resolve(path));
    const faultsBefore = faults.length;
    const contents = await unpack(await openFile(path, signal), { foreign: unpackByProgram, leaveOut, warn });
    const isMember = isInFolder || contents.length > 1 || faults.length > faultsBefore;
    for (const content of contents) {
      const taking = take(isMember ? upToDamage(content) : content, isMember).then(() => taken++);
      await (isMember ? taking.catch(leaveOut) : taking);
    }
  }

  for (const path of paths) {
    if ((await stat(path).catch(() => null))?.isDirectory()) {
      const files = await filesIn(path, leaveOut);
      if (files.length === 0) throw new InputError(`${path}: is a folder with no file in it`);
      for (const file of files) await takeFile(file, true).catch(leaveOut);
    } else if (hasArchiveName(path)) await takeFile(path, true).catch(leaveOut);
    else await takeFile(path, false);
  }
  if (taken === 0 && faults[0]) throw new InputError(faults[0]);
  for (const fault of faults.slice(0, MOST_STRAYS_NAMED)) warn(`${fault}. It is left out.`);
  if (faults.length > MOST_STRAYS_NAMED)
    warn(`${faults.length - MOST_STRAYS_NAMED} more files are left out.`);
}

/** In order of name, with those of its subfolders. Hidden files, pipes and devices are not data. */
export async function filesIn(
  folder: string,
  leaveOut: (error: InputError) => void,
  files: string[] = [],
  depth = 0,
): Promise<string[]> {
  const names = await readdir(folder).catch((error: unknown) => {
    if (depth === 0) throw unreadable(folder, error);
    leaveOut(unreadable(folder, error));
    return [];
  });
  for (const path of names.flatMap((name) => (name.startsWith('.') ? [] : join(folder, name))).sort()) {
    // Opening it will tell why it cannot be reached.
    const stats = await stat(path).catch(() => null);
    if (!stats || stats.isFile()) files.push(path);
    else if (stats.isDirectory() && (await lstat(path)).isSymbolicLink())
      leaveOut(new InputError(`${path}: is a link to a folder`));
    else if (stats.isDirectory() && depth < MAX_FOLDER_DEPTH) await filesIn(path, leaveOut, files, depth + 1);
    else if (stats.isDirectory())
      leaveOut(new InputError(`${path}: lies over ${MAX_FOLDER_DEPTH} folders deep`));
    if (files.length > MAX_MEMBERS) throw new InputError(`${folder}: holds over ${MAX_MEMBERS} files`);
  }
  return files;
}

/** Ends with a warning where the content proves to be corrupt. */
const upToDamage = (content: Content): Content => ({
  ...content,
  async *open(listener: Listener): Chunks {
    try {
      yield* content.open(listener);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      listener.warn(`${error.message}; what came before is kept, and may be damaged too`);
    }
  },
});
