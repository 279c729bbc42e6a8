import { readFileSync } from 'node:fs';
import { rename, writeFile } from 'node:fs/promises';
import { gunzipSync, gzipSync } from 'node:zlib';
import { type GpsTime, MINUTE_S } from '../gnss/time.ts';
import { distance, type Vector } from '../gnss/vector.ts';
import type { AssessedEpoch } from '../monitor/epoch.ts';
import { MEMORY_FORMAT, Memory, type Remembered } from '../monitor/memory.ts';
import { MOVE_M } from '../standards/integrity.ts';

/** Most is learnt in the first minutes. After them, a kill loses little, and an SD card is spared. */
const SAVE_AFTER_S = { first: 30, most: 10 * MINUTE_S } as const;

/** Four whole almanacs and a full sky come to about 150 kB. */
const MOST_BYTES = 4e6;

interface Contents extends Remembered {
  readonly format: number;
  readonly siteM: Vector | null;
}

/** Gzip's checksum shows any damage. */
function read(path: string, siteM: Vector | undefined): Memory {
  const text = gunzipSync(readFileSync(path), { maxOutputLength: MOST_BYTES }).toString();
  const saved = JSON.parse(text) as Contents;
  if (saved.format !== MEMORY_FORMAT || !saved.parts) throw new Error('it is from another version');
  return new Memory(saved, !siteM || !saved.siteM || distance(siteM, saved.siteM) < MOVE_M.horizontal);
}

/** A station's memory in a file of its own. Losing it costs some minutes of learning, so no failure is fatal. */
export class MemoryFile {
  readonly memory: Memory;
  readonly #path: string;
  #latest: { readonly second: GpsTime; readonly siteM: Vector | null } | null = null;
  #observedS = 0;
  #dueS: number = SAVE_AFTER_S.first;
  #writing: Promise<void> = Promise.resolve();

  /** `siteM` is where the antenna is now said to be. */
  constructor(path: string, siteM: Vector | undefined, warn: (message: string) => void) {
    this.#path = path;
    try {
      this.memory = read(path, siteM);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code !== 'ENOENT') warn(`${path} cannot be used (${message}), so what it held is learnt anew.`);
      this.memory = new Memory();
    }
  }

  add({ second, durationS, site, doubted }: AssessedEpoch): void {
    // What a spoofer may have forged must not outlive the run.
    this.#latest = doubted ? null : { second, siteM: site?.ecefM ?? null };
    this.#observedS += durationS;
    if (this.#observedS < this.#dueS || doubted) return;
    this.#dueS = this.#observedS + Math.min(this.#observedS, SAVE_AFTER_S.most);
    this.#save();
  }

  close(): Promise<void> {
    this.#save();
    return this.#writing;
  }

  #save(): void {
    if (!this.#latest) return;
    const { second, siteM } = this.#latest;
    const contents: Contents = { format: MEMORY_FORMAT, siteM, ...this.memory.save(second) };
    const [bytes, draft] = [gzipSync(JSON.stringify(contents)), `${this.#path}.new`];
    this.#writing = this.#writing
      .then(() => writeFile(draft, bytes))
      .then(() => rename(draft, this.#path))
      // The recorder meets the same disk, and tells of it.
      .catch(() => {});
  }
}
