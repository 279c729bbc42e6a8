import { Buffer } from 'node:buffer';
import { InputError } from '../../gnss/input-error.ts';
import type { Chunks, Content, Listener } from '../content.ts';

/** GNSS data packs some 3 to 30 times. Only a pattern that repeats without end keeps up more than this. */
const MOST_SWELLING = 100;
/** What any file may unpack to, however small it is: a few seconds' work as Hatanaka, the densest input. */
const FREE_BYTES = 8 * 2 ** 20;
/** A stuck line's bytes are real input and are skipped quickly, so they count for little. */
const RUN_WEIGHT = 1 / 64;
/** More than the hour of zeros that a stuck line gives at 921,600 baud. */
const MAX_RUN_MIB = 384;
const MAX_UNPACKED_GIB = 256;
/** To look into a member takes as long as to read this much. One that is stored in 164 bytes pays its way. */
const MEMBER_BYTES = 16 * 2 ** 10;
/** One swollen member, refused at each of a few looks, costs only itself. Thousands would take minutes. */
const MOST_REFUSALS = 16;

/** What one file may unpack to, all its layers and members together. It grows as the file is read. */
export class Budget {
  #leftBytes = FREE_BYTES;
  #creditedBytes = 0;
  #refusals = 0;
  #refusal: InputError | null = null;

  /** Nothing more of the file will be unpacked. */
  get isSpent(): boolean {
    return this.#refusal !== null;
  }

  /** For each file in an archive, however little it holds. */
  spendOnMember(archive: string): void {
    if (MEMBER_BYTES > this.#leftBytes)
      this.#refusal ??= new InputError(`${archive}: holds more files than its size can account for`);
    if (this.#refusal) throw this.#refusal;
    this.#leftBytes -= MEMBER_BYTES;
  }

  /** The file as it is stored. A pipe's size is not known. */
  earnedBy(content: Content, fileBytes: number = content.storedBytes || Infinity): Content {
    const { slice } = content;
    const earn = (_: Uint8Array, newBytes: number): void => {
      const bytes = Math.min(newBytes, fileBytes - this.#creditedBytes);
      this.#creditedBytes += bytes;
      this.#leftBytes += MOST_SWELLING * bytes;
    };
    return {
      ...watched(content, () => earn),
      ...(slice && { slice: (start: number, end: number) => this.earnedBy(slice(start, end), fileBytes) }),
    };
  }

  /** Something that is unpacked from the file. */
  spentOn(content: Content): Content {
    const refuse = (size: string): never => {
      const error = new InputError(`${content.name}: unpacks to over ${size}`);
      if (++this.#refusals >= MOST_REFUSALS) this.#refusal ??= error;
      throw error;
    };
    return watched(content, () => {
      if (this.#refusal) throw this.#refusal;
      let [bytes, runBytes] = [0, 0];
      return (chunk, newBytes) => {
        bytes += chunk.length;
        if (bytes > MAX_UNPACKED_GIB * 2 ** 30) refuse(`${MAX_UNPACKED_GIB} GiB`);
        const isRun = Buffer.compare(chunk.subarray(1), chunk.subarray(0, -1)) === 0;
        runBytes = isRun ? runBytes + chunk.length : 0;
        if (runBytes > MAX_RUN_MIB * 2 ** 20) refuse(`${MAX_RUN_MIB} MiB of one repeated byte`);
        const cost = isRun ? RUN_WEIGHT * newBytes : newBytes;
        if (cost > this.#leftBytes) refuse(`${MOST_SWELLING} times its size, which no GNSS data does`);
        this.#leftBytes -= cost;
      };
    });
  }
}

/** `newBytes` are those of the chunk that no earlier reading reached. */
type Watcher = (chunk: Uint8Array, newBytes: number) => void;

function watched(content: Content, watcherOfReading: () => Watcher): Content {
  let reached = 0;
  return {
    ...content,
    async *open(listener: Listener): Chunks {
      const watch = watcherOfReading();
      let at = 0;
      for await (const chunk of content.open(listener)) {
        at += chunk.length;
        watch(chunk, Math.max(0, at - reached));
        reached = Math.max(reached, at);
        yield chunk;
      }
    },
  };
}
