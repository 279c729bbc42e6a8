import type { StatusesByService } from '../figures/report.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { StatusChange } from '../monitor/epoch.ts';
import { isSameHealth } from '../monitor/status/status-board.ts';
import type { Health } from '../navigation/data.ts';
import type { Queries } from './queries.ts';

/** Each run announces every status anew, which is stored only if it is a change. */
export function saveStatus(queries: Queries, change: StatusChange): void {
  const { service, satellite, time, status, reason } = change;
  const before = queries.one<Health>(
    `SELECT status, reason FROM status_changes WHERE service = ? AND satellite = ? AND second <= ?
     ORDER BY second DESC LIMIT 1`,
    ...[service, satellite, time],
  );
  if (isSameHealth(before, change)) return;
  queries.run(
    'INSERT OR REPLACE INTO status_changes VALUES (?, ?, ?, ?, ?)',
    service,
    satellite,
    time,
    status,
    reason,
  );
}

/** The last known statuses before `end`. Given those before `since`, only what came later is read. */
export function statusesBefore(
  queries: Queries,
  end: GpsTime,
  earlier: { since: number; statuses: StatusesByService } = { since: 0, statuses: {} },
): StatusesByService {
  const statuses = { ...earlier.statuses };
  const rows = queries.all<Omit<StatusChange, 'type'>>(
    `SELECT service, satellite, max(second) AS time, status, reason FROM status_changes
     WHERE second >= ? AND second < ? GROUP BY service, satellite`,
    earlier.since,
    end,
  );
  for (const { service, satellite, status, reason } of rows) {
    statuses[service] = { ...statuses[service], [satellite]: { status, reason } };
  }
  return statuses;
}
