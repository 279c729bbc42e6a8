import { statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { isWithinReserve } from '../disk.ts';
import type { Queries } from '../queries.ts';
import { salvage } from './salvage.ts';
import { markSaved, unsavedBeside } from './set-aside.ts';

/** The station waits this long for its settings, sites and events to be back. The rest comes between epochs. */
const HEAD_START_MS = 1_000;

/** A rest between steps leaves the disk and the processor to the station for about half the time. */
const REST_MS = 10;

/** After a write has failed, the copy starts again this much later. */
const RETRY_MS = 600_000;

/** Copies the files that were set aside into the database in use, in the background, and tells how it goes. */
export class Salvager {
  readonly #path: string;
  readonly #queries: Queries;
  readonly #tell: (news: string) => void;
  #steps: Generator<void, void> | null = null;
  #timer: NodeJS.Timeout | undefined;

  constructor(path: string, queries: Queries, tell: (news: string) => void) {
    this.#path = path;
    this.#queries = queries;
    this.#tell = tell;
  }

  get isBusy(): boolean {
    return this.#steps !== null;
  }

  start(headStartMs: number = HEAD_START_MS): void {
    this.stop();
    this.#steps = this.#copyAll();
    this.#work(headStartMs);
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#steps?.return();
    this.#steps = null;
  }

  #work(forMs: number): void {
    const endMs = performance.now() + forMs;
    const { keeper } = this.#queries;
    const { onDamage } = keeper;
    // Were the new file damaged too, to replace it from here would start a copy within the copy.
    keeper.onDamage = undefined;
    try {
      do if (this.#steps?.next().done) this.#steps = null;
      while (this.#steps && performance.now() < endMs);
      if (this.#steps) this.#timer = setTimeout(() => this.#work(0), REST_MS);
    } catch (error) {
      this.#steps = null;
      const cause = (error as Error).message;
      this.#tell(
        `Not all of a damaged database beside ${this.#path} is saved yet: ${cause}. It is tried again.`,
      );
      this.#timer = setTimeout(() => this.start(0), RETRY_MS).unref();
    } finally {
      keeper.onDamage = onDamage;
    }
  }

  *#copyAll(): Generator<void, void> {
    for (const aside of unsavedBeside(this.#path)) {
      const intro = `The database was damaged, and is kept as ${aside}.`;
      this.#tell(
        `${intro} The station goes on in a new one. Reports are incomplete until the old rows are copied.`,
      );
      const steps = salvage(aside, this.#queries);
      try {
        let step = steps.next();
        for (; !step.done; step = steps.next()) {
          yield;
          if (isWithinReserve(statfsSync(dirname(aside)))) throw new Error('the disk is nearly full');
        }
        markSaved(aside);
        const { rows, lostPages } = step.value;
        this.#tell(
          `${intro} Rows saved: ${rows}. Pages that could not be read: ${lostPages}. Check the disk.`,
        );
      } finally {
        steps.return({ rows: 0, lostPages: 0 });
      }
    }
  }
}
