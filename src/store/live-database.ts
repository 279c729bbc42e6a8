import { rmSync, statfsSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import {
  commitPending,
  connect,
  type Database,
  lockFor,
  type Opened,
  openStandIn,
  realPathOf,
  refusalOf,
} from './database.ts';
import { MB } from './disk.ts';
import { damage, isDamage, isSqliteError, mayPass } from './faults.ts';
import { checkRoomFor, openWithoutWriting } from './full-disk.ts';
import { Queries } from './queries.ts';
import { Salvager } from './salvage/salvager.ts';
import { isOurs, setAside } from './salvage/set-aside.ts';

/** A file up to this size is checked whole at the start, in about a second on a Raspberry Pi's card. */
const CHECKED_BYTES = 20 * MB;

/** Room for a new database and its write-ahead log, which reaches 4 MB between checkpoints. */
const WORKING_BYTES = 8 * MB;

const inodeOf = (path: string): bigint | undefined =>
  statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;

export interface LiveDatabaseOptions {
  /** Hears of a damaged or vanished file, and of how the salvage goes. */
  readonly tell: (news: string) => void;
  /** Deletes the oldest of the station's other data on that disk. Returns false if there is none. */
  readonly freeSome?: () => boolean;
}

/**
 * The database of a running station. A damaged file is set aside for a new one. While the file takes no
 * writes, readers get it as it stands, or else an empty database in memory. Only a mistake in the settings makes
 * the constructor throw.
 */
export class LiveDatabase {
  readonly queries: Queries;
  /** With links resolved. */
  readonly path: string;
  readonly #standIn: Opened = openStandIn();
  readonly #salvager: Salvager;
  readonly #freeSome: () => boolean;
  readonly #tell: (news: string) => void;
  #inode: bigint | undefined;
  #lock: Database | null = null;
  #file: Database | null = null;
  #readOnly: Database | null = null;

  constructor(path: string, { tell, freeSome = () => false }: LiveDatabaseOptions) {
    this.path = realPathOf(path);
    this.queries = new Queries(this.#standIn.database);
    this.queries.keeper.onDamage = () => this.#replace();
    this.#salvager = new Salvager(this.path, this.queries, tell);
    this.#freeSome = freeSome;
    this.#tell = tell;
    try {
      this.prepare();
      const warning = commitPending(this.path, this.queries);
      if (warning) tell(warning);
    } catch (error) {
      if (mayPass(error) || (isSqliteError(error) && this.#isDiskFull())) {
        if (this.#lock && !this.#file) this.#readOnly = openWithoutWriting(this.path);
        if (this.#readOnly) this.queries.use(this.#readOnly);
        return;
      }
      this.close();
      throw refusalOf(path, error);
    }
  }

  /** Whether stored rows may be missing for now. */
  get isIncomplete(): boolean {
    return this.#file === null || this.#salvager.isBusy;
  }

  /** Makes the file ready for a write, or throws the reason why it is not. */
  prepare(): void {
    while (this.#isDiskFull() && this.#freeSome());
    if (this.#file && inodeOf(this.path) !== this.#inode) this.#letGo(this.#file);
    if (this.#file) return;
    this.#lock ??= lockFor(this.path);
    if (this.#readOnly) checkRoomFor(this.path);
    this.#stopReading();
    try {
      this.#file = this.#connect();
    } catch (error) {
      if (!isDamage(error) || !isOurs(this.path)) throw error;
      setAside(this.path);
      this.#file = this.#connect();
    }
    this.#inode = inodeOf(this.path);
    this.queries.use(this.#file);
    this.#salvager.start();
  }

  close(): void {
    this.#salvager.stop();
    this.#stopReading();
    this.#file?.close();
    this.#lock?.close();
    this.#standIn.close();
  }

  #connect(): Database {
    const file = connect(this.path);
    try {
      const isSmall = statSync(this.path).size <= CHECKED_BYTES;
      if (isSmall && file.pragma('quick_check(1)', { simple: true }) !== 'ok') throw damage('it is damaged');
      return file;
    } catch (error) {
      file.close();
      throw error;
    }
  }

  /** SQLite would go on writing to a file that has lost its name, and all would be gone at the next stop. */
  #letGo(file: Database): void {
    // The log belongs to the old file, wherever that now is, and would spoil another.
    const isEmptied = file.pragma('wal_checkpoint(TRUNCATE)', { simple: true }) === 0;
    if (!isEmptied) throw new Error('the database was moved or deleted, and another program still reads it');
    this.#salvager.stop();
    this.#file = null;
    this.queries.use(this.#standIn.database);
    file.close();
    for (const side of ['-wal', '-shm']) rmSync(this.path + side, { force: true });
    this.#tell(
      `${basename(this.path)} was deleted, moved or replaced while in use. The station goes on under that name, without the old file's rows.`,
    );
  }

  #stopReading(): void {
    if (!this.#readOnly) return;
    this.queries.use(this.#standIn.database);
    this.#readOnly.close();
    this.#readOnly = null;
  }

  #replace(): void {
    this.#stopReading();
    const file = this.#file;
    if (!file) return;
    this.#salvager.stop();
    this.#file = null;
    this.queries.use(this.#standIn.database);
    try {
      file.close();
      setAside(this.path);
      this.prepare();
    } catch {
      // The next write tries again, and tells.
    }
  }

  #isDiskFull(): boolean {
    const { bavail, bsize, blocks } = statfsSync(dirname(this.path));
    return blocks > 0 && bavail * bsize < WORKING_BYTES;
  }
}
