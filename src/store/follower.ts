import { statSync } from 'node:fs';
import { type Opened, openUntouched } from './database.ts';
import { Queries } from './queries.ts';

/** Reads a database for a long time, during which a monitor may write it, upgrade it or put another in its place. */
export class Follower {
  readonly queries: Queries;
  readonly #path: string;
  #opened: Opened;
  #identity: string | null;

  constructor(path: string) {
    this.#path = path;
    this.#opened = openUntouched(path);
    this.#identity = this.#identityNow();
    this.queries = new Queries(this.#opened.database);
    this.queries.keeper.catchUp = () => this.#follow();
  }

  close(): void {
    this.#opened.close();
  }

  /** Null while no file has the name, as in the middle of a salvage. */
  #identityNow(): string | null {
    const stats = statSync(this.#path, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${this.#opened.database.pragma('user_version', { simple: true })}` : null;
  }

  #follow(): void {
    if ((this.#identityNow() ?? this.#identity) === this.#identity) return;
    const before = this.#opened;
    this.#opened = openUntouched(this.#path);
    this.#identity = this.#identityNow();
    this.queries.use(this.#opened.database);
    before.close();
  }
}
