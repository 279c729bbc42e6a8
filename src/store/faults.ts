import { statSync } from 'node:fs';
import Sqlite from 'better-sqlite3';

/** Another program's open read keeps the log from being reused. At this size writing waits for it. */
export const LONGEST_LOG_BYTES = 128e6;

export const isSqliteError = (error: unknown): error is InstanceType<Sqlite.SqliteError> =>
  error instanceof Sqlite.SqliteError;

/** The file itself is spoilt, so waiting will not help. */
export const isDamage = (error: unknown): error is Error =>
  isSqliteError(error) && /^SQLITE_(CORRUPT|NOTADB|IOERR_(READ|CORRUPTFS))/.test(error.code);

export const damage = (message: string): Error => new Sqlite.SqliteError(message, 'SQLITE_CORRUPT');

/** A disk that is full or failing, or a file that another program holds. */
export const mayPass = (error: unknown): error is Error =>
  isSqliteError(error)
    ? /FULL|IOERR|BUSY/.test(error.code)
    : /^(ENOSPC|EDQUOT|EIO)$/.test((error as NodeJS.ErrnoException).code ?? '');

/** Throws, as a busy database does, rather than let the write-ahead log grow without end. */
export function boundLog(database: Sqlite.Database): void {
  if (database.memory) return;
  const bytes = statSync(`${database.name}-wal`, { throwIfNoEntry: false })?.size ?? 0;
  if (bytes < LONGEST_LOG_BYTES || !database.pragma('wal_checkpoint(TRUNCATE)', { simple: true })) return;
  throw new Sqlite.SqliteError(
    'another program has kept a read of the database open too long',
    'SQLITE_BUSY',
  );
}

/** For a read on the live path, which must go on whatever the store does. The recorder tells of the fault. */
export function orElse<Result>(fallback: Result, read: () => Result): Result {
  try {
    return read();
  } catch {
    return fallback;
  }
}
