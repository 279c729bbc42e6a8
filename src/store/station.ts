import type { Site, SiteOrigin } from '../figures/sample.ts';
import type { Span } from '../figures/seconds.ts';
import {
  KNOWN_LEAP_SECONDS,
  type LeapSecond,
  type LeapSeconds,
  withLeapSecond,
} from '../gnss/leap-seconds.ts';
import type { GpsTime } from '../gnss/time.ts';
import { distance } from '../gnss/vector.ts';
import { MOVE_M } from '../standards/integrity.ts';
import type { Queries } from './queries.ts';

// What is known about the station as a whole: its name, its sites and its leap seconds.

interface SiteRow {
  readonly second: GpsTime;
  readonly x_m: number;
  readonly y_m: number;
  readonly z_m: number;
  readonly origin: SiteOrigin;
  readonly fixes: number | null;
}

const SAME_SITE_M = 0.001;
export const SAME_SURVEY_M = 300;
const MOST_SITES = 1_000;

const siteOf = ({ x_m, y_m, z_m, origin, fixes }: SiteRow): Site => ({
  ecefM: [x_m, y_m, z_m],
  origin,
  ...(fixes === null ? {} : { fixes }),
});

const rowAt = (queries: Queries, second: GpsTime): SiteRow | undefined =>
  queries.one('SELECT * FROM sites WHERE second <= ? ORDER BY second DESC LIMIT 1', second);

/** A self-survey keeps one row, which it refines. */
export function saveSite(queries: Queries, second: GpsTime, site: Site): void {
  const row = rowAt(queries, second);
  // A survey that has begun anew after a move has fewer fixes than the one before.
  const surveyM = (site.fixes ?? 0) < (row?.fixes ?? 0) ? MOVE_M.horizontal : SAME_SURVEY_M;
  const withinM = site.origin === 'self-surveyed' ? surveyM : SAME_SITE_M;
  const isSame = row?.origin === site.origin && distance(siteOf(row).ecefM, site.ecefM) < withinM;
  if (isSame && (site.fixes ?? 0) <= (row.fixes ?? 0)) return;
  queries.run(
    'INSERT OR REPLACE INTO sites VALUES (?, ?, ?, ?, ?, ?)',
    ...[isSame ? row.second : second, ...site.ecefM, site.origin, site.fixes ?? null],
  );
}

export function sitesIn(queries: Queries, { start, end }: Span): Site[] {
  const sql = `SELECT * FROM sites WHERE second >= ? AND second < ? ORDER BY second DESC LIMIT ${MOST_SITES}`;
  return queries
    .all<SiteRow>(sql, rowAt(queries, start)?.second ?? start, end)
    .reverse()
    .map(siteOf);
}

/** The latest sites, oldest first, each with the second from which it holds. */
export const datedSites = (queries: Queries): (Site & { second: GpsTime })[] =>
  queries
    .all<SiteRow>(`SELECT * FROM sites ORDER BY second DESC LIMIT ${MOST_SITES}`)
    .reverse()
    .map((row) => ({ second: row.second, ...siteOf(row) }));

export function saveLeapSeconds(queries: Queries, leaps: LeapSeconds): void {
  for (const { from, offsetS } of leaps.slice(KNOWN_LEAP_SECONDS.length)) {
    queries.run('INSERT OR IGNORE INTO leap_seconds VALUES (?, ?)', from, offsetS);
  }
}

export const leapSecondsOf = (queries: Queries): LeapSeconds =>
  queries
    .all<LeapSecond>('SELECT utc AS "from", offset_s AS offsetS FROM leap_seconds ORDER BY utc')
    .reduce(withLeapSecond, KNOWN_LEAP_SECONDS);

export function saveProperty(queries: Queries, name: string, value: string): void {
  queries.run('INSERT OR REPLACE INTO properties VALUES (?, ?)', name, value);
}

export const propertyOf = (queries: Queries, name: string): string | null =>
  queries.one<{ value: string }>('SELECT value FROM properties WHERE name = ?', name)?.value ?? null;
