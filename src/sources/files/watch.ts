import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { UNHEARD, type Warn } from '../../formats/content.ts';
import { type NavigationFile, readNavigation } from '../../formats/rinex/navigation/read.ts';
import { type GpsTime, HOUR_S, later } from '../../gnss/time.ts';
import { isRelayable } from '../../protocols/events.ts';
import type { Timed } from '../../protocols/relay/reader.ts';
import { readNavigationCapture } from './navigation-captures.ts';
import { unreadable } from './open.ts';
import { findNavigation } from './second-source.ts';

/** A daily file is wanted from the day before until its end. */
const WANTED_S = 36 * HOUR_S;

/** A header's coefficients serve from when the file's first data set may. */
const HEADER_LEAD_S = 2 * HOUR_S;

/** Enough records to tell when a file starts. */
const SURVEY_RECORDS = 100;

/** Of a larger folder only the last names are looked at, which are the latest where names hold a date. */
const MOST_FILES = 10_000;

/** Hidden files, and downloads that have not ended. */
const PASSED_OVER = /^\.|\.(part|partial|tmp|crdownload)$/i;

interface Known {
  /** Its size and time of change. */
  readonly version: string;
  readonly start: GpsTime | null;
  isGiven: boolean;
}

/** A navigation file or a folder of them, looked at again and again for what is new. */
export class NavigationWatch {
  readonly #path: string;
  readonly #warn: Warn;
  #known = new Map<string, Known>();

  constructor(path: string, warn: Warn) {
    this.#path = path;
    this.#warn = warn;
  }

  /** The records of each file that is near this time, or the latest, and has not been given as it now is. */
  async *look(near: GpsTime | undefined): AsyncIterable<readonly Timed[]> {
    const known = new Map<string, Known>();
    for (const [path, version] of await versionsAt(this.#path)) {
      const before = this.#known.get(path);
      if (before?.version === version) known.set(path, before);
      else {
        const starts = (await this.#read(path, near, SURVEY_RECORDS)).flatMap(({ start }) => start ?? []);
        known.set(path, { version, start: starts.sort((a, b) => a - b)[0] ?? null, isGiven: false });
      }
    }
    this.#known = known;
    const starts = [...known.values()].flatMap(({ start }) => start ?? []);
    const time = near ?? Math.max(...starts);
    // A long file may have begun days ago.
    const from = Math.min(time - WANTED_S, Math.max(...starts.filter((start) => start <= time)));
    for (const [path, file] of known) {
      if (file.isGiven || file.start === null || file.start < from || file.start > time + WANTED_S) continue;
      file.isGiven = true;
      for (const read of await this.#read(path, near)) yield recordsOf(read);
    }
  }

  /** A bad file costs only itself, and is tried again when it changes. */
  async #read(path: string, near: GpsTime | undefined, limit?: number): Promise<NavigationFile[]> {
    const finished = new AbortController();
    const listener = { ...UNHEARD, warn: this.#warn };
    const files: NavigationFile[] = [];
    try {
      const { navigation, navigationCaptures } = await findNavigation([path], finished.signal, this.#warn);
      for (const content of navigation)
        files.push(await readNavigation(content, limit ? UNHEARD : listener, limit));
      for (const content of navigationCaptures)
        files.push(await readNavigationCapture(content, listener, near));
    } catch (error) {
      this.#warn((error as Error).message);
    } finally {
      finished.abort();
    }
    return files;
  }
}

function recordsOf({ start, header, records }: NavigationFile): Timed[] {
  const opening = start === null ? [] : [{ broadcastAt: later(start, -HEADER_LEAD_S), data: header }];
  return [...opening, ...records].map(({ broadcastAt, data }) => ({
    broadcastAt,
    data: data.filter(isRelayable),
  }));
}

/** A file, or a folder's files in order of name, each with its size and time of change. */
export async function versionsAt(source: string): Promise<[path: string, version: string][]> {
  const fail = (error: unknown): Promise<never> => Promise.reject(unreadable(source, error));
  const isFolder = (await stat(source).catch(fail)).isDirectory();
  const names = isFolder ? await readdir(source).catch(fail) : [''];
  const wanted = names.filter((name) => !PASSED_OVER.test(name)).sort();
  const versions: [string, string][] = [];
  for (const name of wanted.slice(-MOST_FILES)) {
    const path = join(source, name);
    const stats = await stat(path).catch(() => null);
    if (stats?.isFile()) versions.push([path, `${stats.size} ${stats.mtimeMs}`]);
  }
  return versions;
}
