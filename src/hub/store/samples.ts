import type { Sample } from '../../figures/sample.ts';
import type { Statuses } from '../../figures/service-report.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import type { Health, Status } from '../../navigation/data.ts';
import type { Queries } from '../../store/queries.ts';
import { SAMPLE_COLUMNS, SAMPLE_VALUES, type SampleRow, sampleOf } from '../../store/sample-row.ts';
import type { Series } from './stations.ts';

const INSERT = `INSERT OR IGNORE INTO hub_samples (${SAMPLE_COLUMNS}, series) VALUES (${SAMPLE_VALUES}, ?)`;
const SELECT_ONE = `SELECT ${SAMPLE_COLUMNS} FROM hub_samples WHERE second = ? AND series = ?`;

/** Returns false if the series has that second already. */
export const insertSample = (queries: Queries, { id }: Series, row: SampleRow): boolean =>
  queries.run(INSERT, ...row, id) > 0;

export function sampleAt(queries: Queries, { id }: Series, second: number): Sample | undefined {
  return queries.arrays<SampleRow>(SELECT_ONE, second, id).map(sampleOf)[0];
}

/** Asks for each second by itself, because a range of the index holds every other series too. */
export const samplesFrom = (queries: Queries, { id }: Series, first: number, last: number): Sample[] =>
  queries
    .arrays<SampleRow>(
      `WITH RECURSIVE seconds (at) AS (SELECT ? UNION ALL SELECT at + 1 FROM seconds WHERE at < ?)
       SELECT ${SAMPLE_COLUMNS} FROM seconds CROSS JOIN hub_samples ON second = at AND series = ? WHERE at <= ?`,
      ...[first, last, id, last],
    )
    .map(sampleOf);

export const healthAt = (
  queries: Queries,
  { id }: Series,
  satellite: Satellite,
  second: number,
): Health | undefined =>
  queries.one(
    `SELECT status, reason FROM hub_statuses WHERE series = ? AND satellite = ? AND second <= ?
     ORDER BY second DESC LIMIT 1`,
    ...[id, satellite, second],
  );

export const isWarning = (health: Health | undefined): health is Health =>
  health?.status === 'unhealthy' || health?.status === 'marginal';

export const statusesOf = (queries: Queries, { id }: Series, end: number): Statuses =>
  Object.fromEntries(
    queries
      .arrays<[Satellite, Status, string | null]>(
        `SELECT satellite, status, reason, max(second) FROM hub_statuses
         WHERE series = ? AND second < ? GROUP BY satellite`,
        ...[id, end],
      )
      .map(([satellite, status, reason]) => [satellite, { status, reason }]),
  );
