import { setImmediate } from 'node:timers/promises';
import type { Span } from '../../figures/seconds.ts';
import { type CorrectedEpoch, OMISSIONS, type Omission } from '../../figures/signal-in-space/epoch.ts';
import { type SisSummary, SisTally } from '../../figures/signal-in-space/summary.ts';
import { isSystem } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Queries } from '../queries.ts';
import { packErrors, unpackErrors } from './row.ts';

/** A few milliseconds' work, between which a live monitor's epochs get their turn. */
const PAGE_S = 600;

type Row = Record<Omission, number> & { time: GpsTime; system: string; errors: unknown };

export function saveCorrections(queries: Queries, { time, system, errors, omitted }: CorrectedEpoch): void {
  const counts = OMISSIONS.map((why) => Object.values(omitted).filter((one) => one === why).length);
  const sql = 'INSERT OR IGNORE INTO corrections VALUES (?, ?, ?, ?, ?, ?, ?)';
  queries.run(sql, time, system, packErrors(errors), ...counts);
}

/** From the first row in a span to just after its last. */
export function rowExtent(queries: Queries, { start, end }: Span): Span | null {
  const edge = (which: 'min' | 'max'): GpsTime | null =>
    queries.one<{ at: GpsTime | null }>(
      `SELECT ${which}(second) AS at FROM corrections WHERE second >= ? AND second < ?`,
      ...[start, end],
    )?.at ?? null;
  const [first, last] = [edge('min'), edge('max')];
  return first === null || last === null ? null : { start: first, end: (last + 1) as GpsTime };
}

export async function tallyRows(queries: Queries, { start, end }: Span): Promise<SisSummary> {
  const tally = new SisTally();
  for (let from: number = start; from < end; from += PAGE_S) {
    const rows = queries.all<Row>(
      `SELECT second AS time, system, errors, ${OMISSIONS} FROM corrections
       WHERE second >= ? AND second < ? ORDER BY second`,
      ...[from, Math.min(end, from + PAGE_S)],
    );
    for (const { time, system, errors, ...omitted } of rows)
      if (isSystem(system) && errors instanceof Uint8Array)
        tally.add({ time, system, errors: unpackErrors(system, errors), omitted });
    if (rows.length > 0) await setImmediate();
  }
  return tally.summary();
}
