import {
  appendFileSync,
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../gnss/input-error.ts';
import type { Draft } from './output.ts';

const BUFFER_BYTES = 2 ** 20;

function appendFile(to: string, from: string): void {
  const [descriptor, buffer] = [openSync(from, 'r'), Buffer.allocUnsafe(BUFFER_BYTES)];
  try {
    for (let count = readSync(descriptor, buffer); count > 0; count = readSync(descriptor, buffer))
      appendFileSync(to, buffer.subarray(0, count));
  } finally {
    closeSync(descriptor);
  }
}

/** The folder of an export. Its files appear only when all are whole, and never in place of another. */
export class OutputFolder {
  readonly #path: string;
  readonly #finished = new Map<string, string>();
  #work: string | null = null;
  #drafts = 0;

  constructor(path: string) {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory() === false)
      throw new InputError(`${path}: is a file; --out names a folder.`);
    this.#path = path;
  }

  readonly draft = (): Draft => {
    const number = this.#drafts++;
    const pathOf = (part: string): string => join(this.#workFolder(), `${number}.${part}`);
    const pieces: Uint8Array[] = [];
    let bytes = 0;
    const flush = (): void => {
      appendFileSync(pathOf('body'), Buffer.concat(pieces.splice(0)));
      bytes = 0;
    };
    return {
      add(piece: string | Uint8Array): void {
        if (piece.length === 0) return;
        pieces.push(typeof piece === 'string' ? Buffer.from(piece) : piece);
        bytes += piece.length;
        if (bytes > BUFFER_BYTES) flush();
      },
      finish: (name: string, header = ''): void => {
        flush();
        if (header) {
          writeFileSync(pathOf('whole'), header);
          appendFile(pathOf('whole'), pathOf('body'));
          renameSync(pathOf('whole'), pathOf('body'));
        }
        let free = name;
        for (let copy = 2; this.#finished.has(free); copy++) free = name.replace(/\.\w+$/, `-${copy}$&`);
        this.#finished.set(free, pathOf('body'));
      },
    };
  };

  publish(): { path: string; bytes: number }[] {
    const files = [...this.#finished].map(([name, draft]) => ({ path: join(this.#path, name), draft }));
    const taken = files.find(({ path }) => existsSync(path));
    if (taken)
      throw new InputError(`${taken.path}: exists already, and will not be overwritten. Name another --out.`);
    for (const { path, draft } of files) renameSync(draft, path);
    return files.map(({ path }) => ({ path, bytes: statSync(path).size }));
  }

  close(): void {
    if (this.#work) rmSync(this.#work, { recursive: true, force: true });
  }

  #workFolder(): string {
    if (!this.#work) mkdirSync(this.#path, { recursive: true });
    this.#work ??= mkdtempSync(join(this.#path, '.partial-'));
    return this.#work;
  }
}
