import { statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { DAY_S, type GpsTime } from '../../gnss/time.ts';
import { type Allowance, isWithinReserve, MB } from '../../store/disk.ts';
import type { Queries } from '../../store/queries.ts';
import { isIn, type Series } from './stations.ts';
import type { HubStore } from './store.ts';

// Samples go in the order they came, once they are summed up. Then go the days that have waited longest for data.

const STEP_ROWS = 4_000;
const FILLED = 0.9;
const SPARE_BYTES = 20 * MB;

/** About what a sample takes with its index. Samples keep half of the cap, so that faults find witnesses. */
const SAMPLE_BYTES = 250;
const SAMPLES_SHARE = 0.5;

/** Pruned samples further apart than this leave a gap, which late data may fill. */
const PRUNED_GAP_S = 60;
const MOST_PRUNED_RUNS = 8;

/** Removes a little, if the database is over its allowance. Returns false if there was nothing to remove. */
export function prune(store: HubStore, allowance: Allowance): boolean {
  const { queries } = store;
  const [oldest, ...newer] = queries.arrays<[day: number, end: number, touchedMs: number]>(
    'SELECT * FROM hub_days ORDER BY touched_ms LIMIT 3',
  );
  const isOld = oldest && store.storedTime.ms - oldest[2] > allowance.days * DAY_S * 1000;
  if (!isOld && !isCrowded(queries, allowance)) return false;
  const { rows = 0 } =
    queries.one<{ rows: number }>(
      'SELECT (SELECT max(rowid) FROM hub_samples) - (SELECT min(rowid) FROM hub_samples) AS rows',
    ) ?? {};
  const hasFewSamples = rows * SAMPLE_BYTES < SAMPLES_SHARE * allowance.bytes;
  // A disk that others have filled costs samples, but no day.
  const isOverCap = usedBytes(queries) > FILLED * allowance.bytes;
  if (oldest && (isOld || (isOverCap && hasFewSamples && newer.length > 1))) {
    dropDay(store, oldest[0], oldest[1]);
    return true;
  }
  return pruneSamples(store);
}

function bytesOf({ database }: Queries, pages: 'page_count' | 'freelist_count'): number {
  const read = (name: string): number => database.pragma(name, { simple: true }) as number;
  return read(pages) * read('page_size');
}

const usedBytes = (queries: Queries): number =>
  bytesOf(queries, 'page_count') - bytesOf(queries, 'freelist_count');

const isCrowded = (queries: Queries, allowance: Allowance): boolean =>
  usedBytes(queries) > FILLED * allowance.bytes ||
  (bytesOf(queries, 'freelist_count') < SPARE_BYTES &&
    isWithinReserve(statfsSync(dirname(queries.database.name))));

function pruneSamples(store: HubStore): boolean {
  const rows = store.queries.arrays<[number, number, GpsTime]>(
    `SELECT rowid, series, second FROM hub_samples ORDER BY rowid LIMIT ${STEP_ROWS}`,
  );
  for (const [, id, second] of rows) {
    const series = store.stations.seriesById.get(id) as Series;
    const { pending, pruned } = series.state;
    if (pending.some((run) => isIn(run, second))) store.sumUp(series);
    const run = pruned.find(([first, last]) => second >= first && second <= last + PRUNED_GAP_S);
    if (run) run[1] = Math.max(run[1], second) as GpsTime;
    else pruned.push([second, second]);
    if (pruned.length > MOST_PRUNED_RUNS) closeSmallestGap(series);
    store.stations.changed(series);
  }
  return store.queries.run('DELETE FROM hub_samples WHERE rowid <= ?', rows.at(-1)?.[0] ?? 0) > 0;
}

function closeSmallestGap({ state: { pruned } }: Series): void {
  pruned.sort((a, b) => a[0] - b[0]);
  const gaps = pruned.slice(1).map(([first], at) => first - (pruned[at]?.[1] ?? 0));
  const at = gaps.indexOf(Math.min(...gaps));
  const seconds = pruned.slice(at, at + 2).flat();
  pruned.splice(at, 2, [Math.min(...seconds) as GpsTime, Math.max(...seconds) as GpsTime]);
}

function dropDay({ queries, stations }: HubStore, day: number, end: number): void {
  for (const table of ['hub_summaries', 'hub_pairs', 'hub_days'])
    queries.run(`DELETE FROM ${table} WHERE day = ?`, day);
  const within = 'second >= ? AND second < ?';
  queries.run(`DELETE FROM hub_reports WHERE fault IN (SELECT id FROM hub_faults WHERE ${within})`, day, end);
  for (const table of ['hub_faults', 'hub_votes'])
    queries.run(`DELETE FROM ${table} WHERE ${within}`, day, end);
  // The last status before the next day still holds then.
  queries.run(
    `DELETE FROM hub_statuses AS old WHERE second < ? AND EXISTS (SELECT 1 FROM hub_statuses
       WHERE series = old.series AND satellite = old.satellite AND second > old.second AND second >= ? AND second < ?)`,
    ...[end, day, end],
  );
  for (const station of stations.byName.values()) station.revision++;
}
