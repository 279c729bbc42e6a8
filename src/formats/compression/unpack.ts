import { InputError } from '../../gnss/input-error.ts';
import { type Chunks, type Content, head, type Listener, UNHEARD, type Warn } from '../content.ts';
import { Budget } from './budget.ts';
import { inflate } from './inflate.ts';
import { uncompress } from './lzw.ts';
import { isRawArchive, soundMembers } from './raw-archive.ts';
import { isTarHeader, type Room, tarMembers } from './tar.ts';
import { zipMembers } from './zip.ts';

const MAX_DEPTH = 4;
export const MAX_MEMBERS = 65_535;
/** Of a packed tar archive, so much is held in memory: a few days of RINEX, and little even for a Raspberry Pi. */
const TAR_MEMORY_BYTES = 128 * 2 ** 20;

/** Packings that only another program can undo, by their first bytes in hex. */
const FOREIGN = {
  bzip2: /^425a683[1-9]314159/,
  xz: /^fd377a585a00/,
  Zstandard: /^(28b52ffd|502a4d18)/,
};
export type ForeignPacking = keyof typeof FOREIGN;

const UNSUPPORTED = { '7-Zip': /^377abcaf271c/, RAR: /^526172211a07/ };

/** Folders, and what macOS adds to an archive unasked. */
const NOT_A_FILE = /\/$|\/__MACOSX\/|\/(\.DS_Store|\._[^/]*)$/;

export interface Unpacking {
  readonly foreign?: (name: string, chunks: Chunks, format: ForeignPacking, warn: Warn) => Chunks;
  /** Told why a member of an archive cannot be unpacked. Without it, that is an error. */
  readonly leaveOut?: (error: unknown) => void;
  readonly warn?: Warn;
}

const formatIn = <Name extends string>(table: Record<Name, RegExp>, magic: string): Name | undefined =>
  (Object.keys(table) as Name[]).find((name) => table[name].test(magic));

/** What a file holds once all compression is undone: itself, or each member of an archive. */
export function unpack(content: Content, how: Unpacking = {}): Promise<Content[]> {
  const budget = new Budget();
  return unpackLayer(budget.earnedBy(content), { ...how, room: { bytes: TAR_MEMORY_BYTES }, budget }, 0);
}

type Job = Unpacking & { readonly room: Room; readonly budget: Budget };

async function unpackLayer(content: Content, job: Job, depth: number): Promise<Content[]> {
  const { name } = content;
  if (depth > MAX_DEPTH) throw new InputError(`${name}: is packed more than ${MAX_DEPTH} times over`);
  const start = await head(content, 512);
  const magic = start.toString('hex');
  const through = (decode: (chunks: Chunks, listener: Listener) => Chunks): Promise<Content[]> => {
    const open = (listener: Listener): Chunks => decode(content.open(listener), listener);
    return unpackLayer(job.budget.spentOn({ name, storedBytes: content.storedBytes, open }), job, depth + 1);
  };

  if (magic === '')
    throw new InputError(`${name}: is empty${depth > 0 ? ' once unpacked, or cut short' : ''}`);
  if (content.slice && (await isRawArchive(content)))
    return through((chunks, { warn }) => soundMembers(name, chunks, warn));
  if (magic.startsWith('1f8b08')) return through((chunks, { warn }) => inflate(name, chunks, 'gzip', warn));
  if (magic.startsWith('1f9d')) return through((chunks) => uncompress(name, chunks));
  if (/^504b(0304|0506)/.test(magic)) {
    const members = [...(await zipMembers(content))].map((member) => job.budget.spentOn(member));
    return unpackMembers(name, members, job, depth);
  }
  if (isTarHeader(start))
    return unpackMembers(name, tarMembers(content, job.room, job.warn ?? UNHEARD.warn), job, depth);
  const { foreign } = job;
  const packing = formatIn(FOREIGN, magic);
  if (packing && foreign) return through((chunks, { warn }) => foreign(name, chunks, packing, warn));
  const refused = packing ?? formatIn(UNSUPPORTED, magic);
  if (refused) throw new InputError(`${name}: ${refused} is not supported; unpack it first`);
  return [content];
}

async function unpackMembers(
  name: string,
  members: Iterable<Content> | AsyncIterable<Content>,
  job: Job,
  depth: number,
): Promise<Content[]> {
  // All are listed first, because a pipe can have only one reader at a time.
  const files: Content[] = [];
  for await (const member of members) {
    if (!NOT_A_FILE.test(member.name.slice(name.length))) files.push(member);
    if (files.length > MAX_MEMBERS) throw new InputError(`${name}: holds over ${MAX_MEMBERS} files`);
  }
  if (files.length === 0) throw new InputError(`${name}: the archive is empty`);
  const contents: Content[] = [];
  for (const file of files) {
    job.budget.spendOnMember(name);
    const inner = await unpackLayer(file, job, depth + 1).catch((error: unknown) => {
      if (job.budget.isSpent || !job.leaveOut) throw error;
      job.leaveOut(error);
    });
    for (const content of inner ?? []) contents.push(content);
    if (contents.length > MAX_MEMBERS) throw new InputError(`${name}: holds over ${MAX_MEMBERS} files`);
  }
  return contents;
}
