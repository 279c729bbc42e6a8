import { setImmediate } from 'node:timers/promises';
import type { Sample } from '../figures/sample.ts';
import { commonSpan, LONGEST_INTERVAL_S, type SecondClass, type Span } from '../figures/seconds.ts';
import { type LeapSeconds, toUtc, type UtcDay } from '../gnss/leap-seconds.ts';
import { type GpsTime, later } from '../gnss/time.ts';
import type { DayCount } from '../monitor/running-counters.ts';
import type { ServiceName } from '../standards/services.ts';
import { presentAround } from './present.ts';
import type { Queries } from './queries.ts';
import { rowOf, SAMPLE_COLUMNS, SAMPLE_VALUES, type SampleRow, sampleOf } from './sample-row.ts';

/** Few enough rows that reading a page does not hold up an epoch. */
const PAGE_ROWS = 250;

/** From the first sample that touches the window to the end of the last, cut to the window. */
export function extentOf(queries: Queries, window: Span): Span | null {
  const edge = (order: 'ASC' | 'DESC'): Span | undefined =>
    queries.one<Span>(
      `SELECT second AS start, second + duration_s AS end FROM samples
       WHERE second > ? AND second < ? AND second + duration_s > ? ORDER BY second ${order} LIMIT 1`,
      window.start - LONGEST_INTERVAL_S,
      window.end,
      window.start,
    );
  const [first, last] = [edge('ASC'), edge('DESC')];
  if (!first || !last) return null;
  return {
    start: Math.max(first.start, window.start) as GpsTime,
    end: Math.min(last.end, window.end) as GpsTime,
  };
}

interface Narrowing {
  readonly only?: ServiceName | undefined;
  /** Ranges are most of the work of reading a sample. */
  readonly withoutRanges?: boolean;
}

const COLUMNS_WITHOUT_RANGES = SAMPLE_COLUMNS.replace(/residuals|integrity/g, 'NULL');

/** The samples that start in a span. Between pages no read stays open, and other work gets its turn. */
export async function* samplePages(
  queries: Queries,
  span: Span,
  { only, withoutRanges }: Narrowing = {},
): AsyncIterable<Sample[]> {
  let after: [GpsTime, string] = [span.start, ''];
  for (;;) {
    const rows: SampleRow[] = queries.arrays(
      `SELECT ${withoutRanges ? COLUMNS_WITHOUT_RANGES : SAMPLE_COLUMNS} FROM samples WHERE (second, service) > (?, ?) AND second < ?
       ${only ? 'AND service = ?' : ''} ORDER BY second, service LIMIT ${PAGE_ROWS}`,
      ...after,
      span.end,
      ...(only ? [only] : []),
    );
    const last = rows.at(-1);
    if (!last) return;
    yield rows.map(sampleOf);
    after = [last[0], last[1]];
    await setImmediate();
  }
}

/** What is stored of a day, for the running counters to carry on from. */
export function countDay(
  queries: Queries,
  service: ServiceName,
  day: UtcDay,
  now: GpsTime = day.end,
): DayCount | null {
  const present = presentAround(queries, now);
  const part = commonSpan(day, present);
  const stored = extentOf(queries, part);
  const isCarriedOn = ['samples', 'days'].some((table) =>
    queries.one(`SELECT 1 FROM ${table} WHERE second >= ? AND second < ? LIMIT 1`, present.start, day.start),
  );
  const start = isCarriedOn ? day.start : stored?.start;
  if (start === undefined) return null;
  const count: DayCount = { span: { start, end: stored?.end ?? start }, observed: {}, clean: {} };
  const groups = queries.all<{ class: SecondClass; local: number; seconds: number }>(
    `SELECT class, local, sum(max(0, min(second + duration_s, ?) - max(second, ?))) AS seconds
     FROM samples WHERE second > ? AND second < ? AND service = ? GROUP BY class, local`,
    ...[day.end, day.start, day.start - LONGEST_INTERVAL_S, part.end, service],
  );
  for (const group of groups) {
    count.observed[group.class] = (count.observed[group.class] ?? 0) + group.seconds;
    if (!group.local) count.clean[group.class] = group.seconds;
  }
  return count;
}

/** Adds samples so that no two of a service overlap, and no stored second is ever replaced. */
export class SampleWriter {
  readonly #queries: Queries;
  /** Nothing is stored from here on, save what this writer has added. */
  readonly #frontier: number;
  readonly #furthest = new Map<ServiceName, number>();
  readonly #last = new Map<ServiceName, Span>();

  constructor(queries: Queries) {
    this.#queries = queries;
    const last = queries.one<{ second: number | null }>('SELECT max(second) AS second FROM samples');
    this.#frontier = (last?.second ?? 0) + LONGEST_INTERVAL_S;
  }

  /** Returns false if that second was stored already. */
  add(sample: Sample, leaps: LeapSeconds): boolean {
    return this.addRow(rowOf(sample, toUtc(sample.second, leaps), sample.durationS));
  }

  addRow(row: SampleRow): boolean {
    const [second, service, , wantedS] = row;
    const last = this.#last.get(service);
    if (last && second > last.start && second < last.end) {
      const sql = 'UPDATE samples SET duration_s = ? WHERE second = ? AND service = ?';
      this.#queries.run(sql, second - last.start, last.start, service);
    }
    const furthest = this.#furthest.get(service) ?? this.#frontier;
    const durationS = second >= furthest ? wantedS : this.#roomS(service, second, wantedS);
    if (durationS <= 0) return false;
    this.#queries.run(INSERT, ...row.with(DURATION_AT, durationS));
    this.#last.set(service, { start: second, end: later(second, durationS) });
    this.#furthest.set(service, Math.max(furthest, second + durationS));
    return true;
  }

  /** How long the sample can last before it meets a stored one. */
  #roomS(service: ServiceName, second: GpsTime, durationS: number): number {
    const next = this.#queries.one<{ second: number }>(
      `SELECT second FROM samples WHERE second > ? AND second < ? AND service = ? AND second + duration_s > ?
       ORDER BY second LIMIT 1`,
      ...[second - LONGEST_INTERVAL_S, second + durationS, service, second],
    );
    return next ? next.second - second : durationS;
  }
}

const DURATION_AT = 3;

const INSERT = `INSERT INTO samples VALUES (${SAMPLE_VALUES})`;
