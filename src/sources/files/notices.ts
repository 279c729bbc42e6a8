import { stat } from 'node:fs/promises';
import type { Warn } from '../../formats/content.ts';
import type { NoticeContents } from '../../formats/notices/notice.ts';
import { readNoticeFile } from '../../formats/notices/read.ts';
import { InputError } from '../../gnss/input-error.ts';
import { eachContent, filesIn } from './contents.ts';

/** Downloads that have not ended. */
const PASSED_OVER = /\.(part|partial|tmp|crdownload)$/i;

/** GPS and Galileo issue under 300 a year between them, and an outage file holds some 1,500. */
const MOST_NOTICES = 100_000;

/** One file's worth. */
interface Read {
  /** Its size and time of change. */
  readonly version: string;
  readonly contents: readonly NoticeContents[];
  readonly faults: readonly string[];
}

export interface FoundNotices {
  readonly contents: readonly NoticeContents[];
  /** A sentence for each file or notice that is left out. */
  readonly faults: readonly string[];
}

const countOf = (contents: readonly NoticeContents[]): number =>
  contents.flatMap((one) => [one, ...one.outageFiles]).reduce((sum, { notices }) => sum + notices.length, 0);

async function readFile(path: string, warn: Warn): Promise<NoticeContents[]> {
  const finished = new AbortController();
  const contents: NoticeContents[] = [];
  try {
    await eachContent([path], finished.signal, warn, async (content) => {
      contents.push(await readNoticeFile(content, warn));
    });
    return contents;
  } finally {
    finished.abort();
  }
}

/** Files and folders of notices. Each look reads only the files that have changed. */
export class NoticeFiles {
  readonly #paths: readonly string[];
  #known = new Map<string, Read>();

  constructor(paths: readonly string[]) {
    this.#paths = paths;
  }

  /** A file in a folder costs only itself. One that the user named must be of use, if `isStrict`. */
  async look(isStrict: boolean): Promise<FoundNotices> {
    const known = new Map<string, Read>();
    const faults: string[] = [];
    const leaveOut = (error: unknown, into: string[] = faults): void => {
      if (!(error instanceof InputError)) throw error;
      into.push(`${error.message}. It is left out.`);
    };
    let count = 0;
    for (const path of this.#paths) {
      const isFolder = (await stat(path).catch(() => null))?.isDirectory();
      const files = isFolder ? ((await filesIn(path, leaveOut).catch(leaveOut)) ?? []) : [path];
      for (const file of isFolder ? files.filter((name) => !PASSED_OVER.test(name)).reverse() : files) {
        // The last names are read first, which are the latest where names hold a date.
        if (count > MOST_NOTICES) {
          faults.push(
            `${file} and the files before it are left out: there are over ${MOST_NOTICES} notices.`,
          );
          break;
        }
        const stats = await stat(file).catch(() => null);
        const version = stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';
        const before = known.get(file) ?? this.#known.get(file);
        if (before?.version === version) known.set(file, before);
        else {
          const own: string[] = [];
          const reading = readFile(file, (message) => own.push(message));
          const contents = await (isStrict && !isFolder
            ? reading
            : reading.catch((error) => leaveOut(error, own)));
          known.set(file, { version, contents: contents ?? [], faults: own });
        }
        count += countOf(known.get(file)?.contents ?? []);
      }
    }
    this.#known = known;
    const all = [...known.values()];
    const contents = all.flatMap((read) => read.contents);
    return { contents, faults: [...faults, ...all.flatMap((read) => read.faults)] };
  }
}
