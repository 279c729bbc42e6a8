import { existsSync, realpathSync } from 'node:fs';
import { toCsv } from '../../render/kit/csv.ts';
import type { DataDocument } from '../../render/kit/document.ts';
import type { Table } from '../../render/kit/table.ts';
import { writerOf } from '../../sources/files/output.ts';
import type { Flags } from '../flags.ts';

type Paths = readonly (string | undefined)[];

const FILE_FLAGS = ['html', 'csv', 'outagesCsv'] as const;

type FileFlag = (typeof FILE_FLAGS)[number];

/** Any input may be a database, and the files that are kept beside one are as precious. */
export const withSideFiles = (paths: Paths): string[] =>
  paths.flatMap((path) =>
    path !== undefined && existsSync(path)
      ? [path, ...['-wal', '-shm', '-lock', '-state'].map((suffix) => realpathSync(path) + suffix)]
      : [],
  );

/** The files that a command writes beside what it prints. None may be an input, or another of them. */
export class OutputFiles {
  readonly #flags: Flags;
  readonly #inputs: Paths;
  readonly #writers = new Map<FileFlag, (text: string) => void>();

  constructor(flags: Flags, inputs: Paths) {
    this.#flags = flags;
    this.#inputs = inputs;
  }

  /** Comes before the work, so that a bad path costs no time. */
  readonly open = (): void => {
    if (FILE_FLAGS.every((flag) => this.#flags[flag] === undefined)) return;
    const taken = withSideFiles(this.#inputs);
    for (const flag of FILE_FLAGS) {
      const path = this.#flags[flag];
      if (path === undefined) continue;
      this.#writers.set(flag, writerOf(path, taken));
      taken.push(path);
    }
  };

  async write(document: DataDocument): Promise<void> {
    this.writeTable('csv', document.data);
    this.#writers.get('html')?.((await import('../../render/kit/html.ts')).toHtml(document));
  }

  writeTable(flag: Exclude<FileFlag, 'html'>, table: () => Table): void {
    this.#writers.get(flag)?.(toCsv(table()));
  }
}
