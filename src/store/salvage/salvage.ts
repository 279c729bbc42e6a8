import { ALL_TIME } from '../../figures/seconds.ts';
import { type UtcDay, utcDayOf } from '../../gnss/leap-seconds.ts';
import { rowExtent } from '../corrections/epochs.ts';
import { nextStoredDay } from '../days.ts';
import { boundLog, isSqliteError } from '../faults.ts';
import type { Queries, Value } from '../queries.ts';
import { extentOf } from '../samples.ts';
import { leapSecondsOf } from '../station.ts';
import { dropRebuildable } from '../summaries/summariser.ts';
import { lastTurn } from '../unsent.ts';
import { Pages } from './pages.ts';
import { type StoredRow, TreeReader } from './tree.ts';

/**
 * The tables that are not listed go first: they are small, and a starting station reads them.
 * The uplink's marks go last, when the rows that they mark are there.
 */
const LATE_TABLES = [
  'events',
  'status_changes',
  'days',
  'hours',
  'correction_days',
  'precise_days',
  'samples',
  'corrections',
  'jumps',
  'readings',
  'data_sets',
  'rival_sets',
  'unsent',
];

/** These are made anew from the samples that are saved. So are the `hours` of days that are not pruned. */
const REBUILT_TABLES = ['minutes', 'tallies'];

/** One commit's worth: about ten milliseconds' work. A day's summary counts as the rows of equal size. */
const STEP_ROWS = 1_000;
const SUMMARY_ROWS = 500;

interface Column {
  readonly name: string;
  readonly type: string;
  /** Its place in the primary key, from 1, or 0. */
  readonly pk: number;
}

export interface Salvaged {
  readonly rows: number;
  readonly lostPages: number;
}

/**
 * Copies what can be read of a damaged file into the database in use, newest rows first, a step at a time.
 * No row that is there already changes, so it can start again after a kill.
 */
export function* salvage(path: string, queries: Queries): Generator<void, Salvaged> {
  const pages = new Pages(path);
  try {
    const reader = new TreeReader(pages);
    let rows = 0;
    for (const [table, root] of rootsOf(reader, queries)) {
      const lostBefore = reader.lostPages.size;
      const copy = copierFor(queries, table);
      const stepRows = table.endsWith('days') ? STEP_ROWS / SUMMARY_ROWS : STEP_ROWS;
      const step: StoredRow[] = [];
      for (const page of reader.rowsUnder(root)) {
        if (step.push(...page) < stepRows) continue;
        rows += copy(step.splice(0));
        yield;
      }
      rows += copy(step);
      if (table === 'hours' || table === 'samples') dropRebuildable(queries);
      // Nobody knows any more what the broker lacks, so it is owed everything.
      if (table === 'unsent' && reader.lostPages.size > lostBefore)
        queries.run("DELETE FROM properties WHERE name = 'uplink'");
    }
    holdStoredDays(queries);
    return { rows, lostPages: reader.lostPages.size };
  } finally {
    pages.close();
  }
}

/** Where the damaged schema no longer gives a table's root, it is where the same migrations put ours. */
function rootsOf(reader: TreeReader, queries: Queries): [table: string, root: number][] {
  const schema = [...reader.rowsUnder(1)].flat();
  const theirs = new Map(schema.map(({ values: [, name, , root] }) => [name, Number(root)]));
  const isWhole = reader.lostPages.size === 0;
  return queries
    .arrays<[string, number]>(
      "SELECT name, rootpage FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'",
    )
    .filter(([table]) => (theirs.has(table) || !isWhole) && !REBUILT_TABLES.includes(table))
    .map(([table, root]): [string, number] => [table, theirs.get(table) ?? root])
    .sort(([a], [b]) => LATE_TABLES.indexOf(a) - LATE_TABLES.indexOf(b));
}

/** The function that it gives commits rows of a table, and returns how many were sound. */
function copierFor(queries: Queries, table: string): (rows: readonly StoredRow[]) => number {
  const declared = queries.all<Column>('SELECT name, type, pk FROM pragma_table_info(?)', table);
  const keys = declared.filter(({ pk }) => pk > 0).sort((a, b) => a.pk - b.pk);
  const hasRowid = !queries.one('SELECT 1 FROM pragma_table_list(?) WHERE wr', table);
  // A table WITHOUT ROWID stores its key first, and a lone INTEGER key is stored as the rowid alone.
  const columns = hasRowid ? declared : [...keys, ...declared.filter(({ pk }) => pk === 0)];
  const rowidKey = hasRowid && keys.length === 1 && keys[0]?.type === 'INTEGER' ? keys[0] : null;
  const sql = `INSERT OR IGNORE INTO ${table} (${columns.map(({ name }) => name)}) VALUES (${columns.map(() => '?')})`;
  const valuesOf = ({ rowid, values }: StoredRow): Value[] =>
    // The uplink's marks take new turns. A row of an older format lacks the last columns.
    columns.map((column, at) => (column === rowidKey && table !== 'unsent' ? rowid : (values[at] ?? null)));

  function insert(row: StoredRow): boolean {
    if (row.values.length > columns.length || (row.rowid !== null) !== hasRowid) return false;
    try {
      queries.run(sql, ...valuesOf(row));
      return true;
    } catch (error) {
      if (isSqliteError(error) && error.code === 'SQLITE_MISMATCH') return false;
      throw error;
    }
  }

  return (rows) => {
    boundLog(queries.database);
    return queries.atomically(() => {
      const turn = lastTurn(queries);
      const count = rows.filter(insert).length;
      // The triggers took these rows for news, which the uplink would send all over again.
      if (table !== 'unsent') queries.run('DELETE FROM unsent WHERE turn > ?', turn);
      return count;
    });
  };
}

/** A day that lost its place in the queue would never be pruned. It is older than those stored since. */
function holdStoredDays(queries: Queries): void {
  const leaps = leapSecondsOf(queries);
  const days: UtcDay[] = [];
  let day = nextStoredDay(queries, ALL_TIME.start, leaps);
  for (; day; day = nextStoredDay(queries, day.end, leaps)) if (extentOf(queries, day)) days.push(day);
  for (let rest = rowExtent(queries, ALL_TIME); rest; ) {
    const corrected = utcDayOf(rest.start, leaps);
    days.push(corrected);
    rest = rowExtent(queries, { ...rest, start: corrected.end });
  }
  const sql =
    'INSERT OR IGNORE INTO held_days VALUES ((SELECT ifnull(min(turn), 1) - 1 FROM held_days), ?, ?)';
  for (const { start, end } of days.sort((a, b) => b.start - a.start)) queries.run(sql, start, end);
}
