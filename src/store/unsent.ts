import { randomBytes } from 'node:crypto';
import type { Span } from '../figures/seconds.ts';
import { type GpsTime, later } from '../gnss/time.ts';
import type { Queries } from './queries.ts';
import { propertyOf, saveProperty } from './station.ts';

// Which stored rows the broker has yet to acknowledge. Triggers mark each write in its own transaction.

/** The tables that are sent, in the order of a first upload, and what one row takes of a page. */
const SHARES = { status_changes: 1, events: 1, samples: 1, days: 250 } as const;

/** Few enough rows that a page does not hold up an epoch. */
const PAGE_ROWS = 250;

export type SentTable = keyof typeof SHARES;

/** The rows of a table whose `second` is in a span. A rewritten second is marked again, with a later turn. */
export interface UnsentSpan extends Span {
  readonly turn: number;
  readonly source: SentTable;
}

/** A destination that has not been sent to before is owed all that is stored. */
export function aimAt(queries: Queries, destination: string): void {
  if (propertyOf(queries, 'uplink') === destination) return;
  queries.atomically(() => {
    queries.run('DELETE FROM unsent');
    for (const table of Object.keys(SHARES)) {
      const last = queries.one<{ at: number | null }>(`SELECT max(second) AS at FROM ${table}`)?.at ?? null;
      if (last !== null)
        queries.run('INSERT INTO unsent VALUES (NULL, ?, 0, ?)', table, Math.floor(last) + 1);
    }
    saveProperty(queries, 'uplink', destination);
  });
}

/** Short, as it is in every message, yet no two stations of one name will draw the same. */
export const randomName = (): string => randomBytes(9).toString('base64url');

/** The name by which a hub knows this database, drawn when it is first sent. */
export function recordName(queries: Queries): string {
  const known = propertyOf(queries, 'record');
  const name = known ?? randomName();
  if (!known) saveProperty(queries, 'record', name);
  return name;
}

export const lastTurn = (queries: Queries): number =>
  queries.one<{ turn: number | null }>('SELECT max(turn) AS turn FROM unsent')?.turn ?? 0;

/** About a page of the oldest marks with turns over `after` and up to `until`. The last may be cut short. */
export function nextUnsent(queries: Queries, after: number, until: number): UnsentSpan[] {
  const marks = queries.all<UnsentSpan>(
    `SELECT turn, source, second AS start, end_second AS end FROM unsent
     WHERE turn > ? AND turn <= ? ORDER BY turn LIMIT ${PAGE_ROWS}`,
    ...[after, until],
  );
  const page: UnsentSpan[] = [];
  let room: number = PAGE_ROWS;
  for (const mark of marks) {
    const most = Math.ceil(room / SHARES[mark.source]);
    const seconds = queries.arrays<[GpsTime]>(
      `SELECT second FROM ${mark.source} WHERE second >= ? AND second < ? ORDER BY second LIMIT ?`,
      ...[mark.start, mark.end, most],
    );
    const last = seconds[most - 1];
    if (last) return [...page, { ...mark, end: later(Math.floor(last[0]) as GpsTime, 1) }];
    page.push(mark);
    room -= seconds.length * SHARES[mark.source];
  }
  return page;
}

export function acknowledge(queries: Queries, marks: readonly UnsentSpan[]): void {
  queries.atomically(() => {
    for (const { turn, end } of marks) {
      queries.run('DELETE FROM unsent WHERE turn = ? AND end_second <= ?', turn, end);
      // If what is left is one second that has a mark already, one mark will do.
      queries.run('UPDATE OR REPLACE unsent SET second = ? WHERE turn = ?', end, turn);
    }
  });
}
