import {
  closeSync,
  constants,
  copyFileSync,
  existsSync,
  mkdirSync,
  openSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, extname, join } from 'node:path';
import { InputError } from '../gnss/input-error.ts';

const MOST_RUNS = 100_000;

function writing<T>(path: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    throw new InputError(`Cannot keep the run in ${path}: ${(error as Error).message}.`);
  }
}

/** The folder that one run is kept in. It is new, so that no earlier capture is lost. */
export class Keeper {
  readonly folder: string;
  readonly #descriptors: number[] = [];

  constructor(parent: string, scenarioPath: string) {
    const stem = join(parent, basename(scenarioPath, extname(scenarioPath)));
    this.folder = writing(parent, () => {
      mkdirSync(parent, { recursive: true });
      for (let run = 1; ; run++) {
        const folder = run === 1 ? stem : `${stem}-${run}`;
        try {
          mkdirSync(folder);
          return folder;
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code !== 'EEXIST' || run === MOST_RUNS) throw error;
        }
      }
    });
  }

  /** Bytes are written as they come, so a run that is killed leaves them too. */
  capture(name: string): (bytes: Uint8Array) => void {
    const path = join(this.folder, `${name}.raw`);
    const descriptor = writing(path, () => openSync(path, 'wx'));
    this.#descriptors.push(descriptor);
    return (bytes) => writing(path, () => writeFileSync(descriptor, bytes));
  }

  /** Under their own names, which RINEX readers go by. A pipe cannot be read twice, and is left out. */
  copy(paths: readonly string[], into = '.'): void {
    for (const path of paths) {
      if (!statSync(path, { throwIfNoEntry: false })?.isFile()) continue;
      const folder = join(this.folder, into);
      writing(folder, () => {
        mkdirSync(folder, { recursive: true });
        let copy = join(folder, basename(path));
        for (let twin = 2; existsSync(copy); twin++) copy = join(folder, `${twin}-${basename(path)}`);
        copyFileSync(path, copy, constants.COPYFILE_FICLONE);
      });
    }
  }

  write(name: string, content: string): void {
    const path = join(this.folder, name);
    writing(path, () => writeFileSync(path, content));
  }

  close(): void {
    for (const descriptor of this.#descriptors.splice(0)) closeSync(descriptor);
  }
}
