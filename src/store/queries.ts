import type { Database, Statement } from 'better-sqlite3';
import { entryOf } from '../gnss/maps.ts';
import { damage, isDamage } from './faults.ts';

export type Value = number | string | Uint8Array | null;

/** A shorter text fits its row's own page, where SQLite notices damage itself (file format, section 1.6). */
const LONG_TEXT = 400;

interface Connection {
  readonly database: Database;
  readonly statements: Map<string, Statement<Value[]>>;
  readonly transaction: (work: () => unknown) => unknown;
}

const connectionTo = (database: Database): Connection => ({
  database,
  statements: new Map(),
  transaction: database.transaction((work: () => unknown) => work()),
});

/** What a live station does for those who use its database. */
export interface Keeper {
  /** Is to put a sound database in place of the damaged one, with `use`. */
  onDamage?: (error: Error) => void;
  /** Is to commit what is waiting, so that a reader sees it. */
  catchUp?: () => void;
}

/** Runs fixed SQL with bound values. Each text is prepared once. */
export class Queries {
  #shared: { connection: Connection; readonly keeper: Keeper };
  #signal: AbortSignal | undefined;

  constructor(database: Database) {
    this.#shared = { connection: connectionTo(database), keeper: {} };
  }

  get database(): Database {
    return this.#shared.connection.database;
  }

  get keeper(): Keeper {
    return this.#shared.keeper;
  }

  /** From now on everyone who holds these queries works on another database. */
  use(database: Database): void {
    this.#shared.connection = connectionTo(database);
  }

  /** The same queries for one reader, up to date. Once `signal` aborts, each of them throws. */
  until(signal: AbortSignal | undefined): Queries {
    this.keeper.catchUp?.();
    const reader = new Queries(this.database);
    reader.#shared = this.#shared;
    reader.#signal = signal;
    return reader;
  }

  /** Does all of `work` or, if it throws, none. Calls may nest. */
  atomically<Result>(work: () => Result): Result {
    try {
      return this.#shared.connection.transaction(work) as Result;
    } catch (error) {
      this.mend(error);
      throw error;
    }
  }

  run(sql: string, ...values: Value[]): number {
    return this.#execute(sql, (statement) => statement.run(...values).changes);
  }

  one<Row>(sql: string, ...values: Value[]): Row | undefined {
    return this.#execute(sql, (statement) => checked(statement.get(...values))) as Row | undefined;
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return this.#execute(sql, (statement) => statement.all(...values).map(checked)) as Row[];
  }

  /** Rows as arrays, which are several times quicker to make than objects. */
  arrays<Row extends unknown[]>(sql: string, ...values: Value[]): Row[] {
    return this.#execute(sql, (statement) => statement.raw().all(...values)) as Row[];
  }

  /** Tells the keeper if this error is damage. Returns whether another database is now in use. */
  mend(error: unknown): boolean {
    const { database } = this;
    if (isDamage(error) && !database.inTransaction) this.keeper.onDamage?.(error);
    return this.database !== database;
  }

  #execute<Result>(sql: string, execute: (statement: Statement<Value[]>) => Result): Result {
    this.#signal?.throwIfAborted();
    try {
      return execute(this.#prepared(sql));
    } catch (error) {
      if (!this.mend(error)) throw error;
      return execute(this.#prepared(sql));
    }
  }

  #prepared(sql: string): Statement<Value[]> {
    const { database, statements } = this.#shared.connection;
    return entryOf(statements, sql, () => database.prepare<Value[]>(sql));
  }
}

/** SQLite hands over a long text whose last page is zeroed, without a word. */
function checked(row: unknown): unknown {
  for (const value of Object.values(row ?? {})) {
    if (typeof value === 'string' && value.length > LONG_TEXT && value.endsWith('\0'))
      throw damage('a stored text ends in zeros');
  }
  return row;
}
