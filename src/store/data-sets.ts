import type { JumpReport, JumpReports } from '../figures/report.ts';
import type { Span } from '../figures/seconds.ts';
import type { Ephemeris } from '../gnss/orbits/ephemeris.ts';
import { jumpBetween } from '../gnss/orbits/jump.ts';
import type { System } from '../gnss/satellite.ts';
import { rounded } from '../gnss/statistics.ts';
import { DAY_S, type GpsTime, HOUR_S } from '../gnss/time.ts';
import type { DataSetJump, NewDataSet } from '../monitor/epoch.ts';
import type { Queries } from './queries.ts';

/** A year holds a million jumps, too many to read at each report. */
const SUMMED_S = 31 * DAY_S;

/** For a FROM clause: every set that was heard, with those that reuse another's toe and issue. */
export const HEARD_SETS = '(SELECT * FROM data_sets UNION ALL SELECT * FROM rival_sets)';

/** One set read from two formats differs by its rounding, which is under a millimetre. */
const SAME_SET_M = 0.01;

/** The first of each toe and issue goes to `data_sets`, and each later change of orbit or clock to `rival_sets`. */
export function saveDataSet(queries: Queries, { time, ephemeris, healthy }: NewDataSet): void {
  const { toe, satellite, message } = ephemeris;
  const key = [toe, satellite, message, 'issue' in ephemeris ? ephemeris.issue : 0];
  const row = [...key, time, Number(healthy), JSON.stringify(ephemeris)];
  if (queries.run('INSERT OR IGNORE INTO data_sets VALUES (?, ?, ?, ?, ?, ?, ?)', ...row) > 0) return;
  const before = queries.one<{ ephemeris: string }>(
    `SELECT ephemeris FROM ${HEARD_SETS} WHERE toe = ? AND satellite = ? AND message = ? AND issue = ?
     ORDER BY second > ?, second DESC LIMIT 1`,
    ...[...key, time],
  );
  const jump = before && jumpBetween(JSON.parse(before.ephemeris), ephemeris, time);
  if (jump && Math.max(jump.orbitM, Math.abs(jump.clockM)) > SAME_SET_M)
    queries.run('INSERT OR IGNORE INTO rival_sets VALUES (?, ?, ?, ?, ?, ?, ?)', ...row);
}

export function saveJump(
  queries: Queries,
  { time, satellite, message, healthy, orbitM, clockM }: DataSetJump,
): void {
  queries.run(
    'INSERT OR IGNORE INTO jumps VALUES (?, ?, ?, ?, ?, ?)',
    time,
    satellite,
    message,
    Number(healthy),
    orbitM,
    clockM,
  );
}

/** The jumps between healthy data sets in the last 31 days of a span that hold any. */
export function jumpsIn(queries: Queries, { start, end }: Span): JumpReports {
  const last = queries.one<{ second: number | null }>(
    'SELECT max(second) AS second FROM jumps WHERE second < ?',
    end,
  );
  const rows = queries.all<JumpReport & { system: System }>(
    `SELECT substr(satellite, 1, 1) AS system, count(*) AS count, avg(orbit_m) AS orbitMean, max(orbit_m) AS orbitMax,
       avg(abs(clock_m)) AS clockMean, max(abs(clock_m)) AS clockMax
     FROM jumps WHERE second >= ? AND second < ? AND healthy GROUP BY system`,
    Math.max(start, (last?.second ?? 0) - SUMMED_S),
    end,
  );
  return Object.fromEntries(
    rows.map(({ system, ...figures }) => [
      system,
      Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, rounded(value, 3)])),
    ]),
  );
}

/** No data set serves further from its toe. */
const REACH_S = 3 * HOUR_S;

/** The data sets that the station had before a time, and that may still serve then. */
export const dataSetsAt = (
  queries: Queries,
  time: GpsTime,
): { ephemeris: Ephemeris; second: GpsTime; healthy: boolean }[] =>
  queries
    .all<{ ephemeris: string; second: GpsTime; healthy: number }>(
      `SELECT ephemeris, second, healthy FROM ${HEARD_SETS}
       WHERE toe BETWEEN ? AND ? AND second < ? ORDER BY second LIMIT 5000`,
      ...[time - REACH_S, time + REACH_S, time],
    )
    .map(({ ephemeris, second, healthy }) => ({
      ephemeris: JSON.parse(ephemeris),
      second,
      healthy: healthy === 1,
    }));
