import type { MonitorEvent, NoticedEvent } from '../figures/event.ts';
import type { SatelliteEvents } from '../figures/findings.ts';
import type { NoticeBoard } from '../figures/notices/board.ts';
import type { NoticesReport } from '../figures/notices/report.ts';
import { NoticeReview } from '../figures/notices/review.ts';
import { isTrusted } from '../figures/sample.ts';
import { ALL_TIME, commonSpan, type Span } from '../figures/seconds.ts';
import { type Satellite, SYSTEM_NAMES, SYSTEMS, type System } from '../gnss/satellite.ts';
import type { GpsTime } from '../gnss/time.ts';
import { wholeExtent } from './days.ts';
import { announceableEventsIn } from './events.ts';
import type { Queries } from './queries.ts';
import { SAMPLE_COLUMNS, type SampleRow, sampleOf } from './sample-row.ts';
import { extentOf } from './samples.ts';
import { leapSecondsOf } from './station.ts';

/** An outage is looked at in so many seconds at most, and no more often than the slowest input samples. */
const MOST_LOOKS = 500;
const SHORTEST_STEP_S = 30;

/** Far more than a year of a failing constellation. */
const MOST_EVENTS = 100_000;

export interface Noticed {
  readonly report: NoticesReport | null;
  readonly annotate: (event: MonitorEvent) => NoticedEvent;
  /** As `satelliteEventsIn` gives them, with the causes that the notices confirm. */
  readonly satelliteEvents: SatelliteEvents[];
  readonly notes: readonly string[];
}

function healthySeconds(queries: Queries, of: Satellite | System, span: Span): number | null {
  const stored = extentOf(queries, span);
  if (!stored) return null;
  const stepS = Math.max(SHORTEST_STEP_S, Math.ceil((stored.end - stored.start) / MOST_LOOKS));
  let seconds = 0;
  for (let from: number = stored.start; from < stored.end; from += stepS) {
    const to = Math.min(from + stepS, stored.end);
    const rows = queries.arrays<SampleRow>(
      `SELECT ${SAMPLE_COLUMNS} FROM samples
       WHERE second = (SELECT min(second) FROM samples WHERE second >= ? AND second < ?) AND NOT local`,
      from,
      to,
    );
    const ranges = rows
      .flatMap((row) => sampleOf(row).ranges)
      .filter(({ satellite }) => satellite.startsWith(of));
    if (ranges.some(isTrusted)) seconds += to - from;
  }
  return seconds;
}

/** Without samples, navigation data alone may have been stored. It bounds a window that has no bounds. */
function extentOfStatuses(queries: Queries, window: Span): Span | null {
  if (window.start > ALL_TIME.start && window.end < ALL_TIME.end) return window;
  const extent = queries.one<{ start: GpsTime | null; end: GpsTime }>(
    `SELECT min(second) AS start, max(second) + 1 AS end
     FROM (SELECT second FROM status_changes UNION ALL SELECT second FROM data_sets) WHERE second >= ? AND second < ?`,
    window.start,
    window.end,
  );
  return extent && extent.start !== null
    ? commonSpan({ start: extent.start, end: extent.end }, window)
    : null;
}

function summed(events: readonly MonitorEvent[]): SatelliteEvents[] {
  const groups = new Map<string, SatelliteEvents>();
  for (const { satellite, kind, cause, sizeM } of events) {
    if (!satellite || (kind !== 'range-error' && kind !== 'data-set-jump')) continue;
    const key = `${satellite} ${kind} ${cause}`;
    const before = groups.get(key)?.largestM ?? null;
    const largestM = sizeM === undefined ? before : Math.max(before ?? 0, Math.abs(sizeM));
    groups.set(key, { satellite, kind, cause, largestM });
  }
  return [...groups.values()].sort((a, b) => a.satellite.localeCompare(b.satellite));
}

function coverNotes({ systems }: NoticesReport): string[] {
  if (Object.keys(systems).length === 0) return ["No operator's notice was found in the files given."];
  return SYSTEMS.flatMap((system) =>
    systems[system]?.events.notCovered
      ? `Some ${SYSTEM_NAMES[system]} events are neither announced nor unannounced, because notices from their time may be missing. Give every notice up to a day after them${system === 'G' ? ', or a later outage file' : ''}.`
      : [],
  );
}

/** The notices held against a period; or where there is none, against what else is stored in the window. */
export function noticesIn(queries: Queries, board: NoticeBoard, period: Span | null, window: Span): Noticed {
  const span = period ?? extentOfStatuses(queries, window);
  const events = announceableEventsIn(queries, period ?? window, MOST_EVENTS);
  const review = new NoticeReview(board, span ?? window, {
    events,
    seenUntil: Math.min(
      (span ?? window).end,
      (period && wholeExtent(queries, period))?.end ?? Infinity,
    ) as GpsTime,
    satellites: queries
      .arrays<[Satellite]>(
        "SELECT DISTINCT satellite FROM status_changes WHERE second < ? AND status = 'healthy'",
        (span ?? window).end,
      )
      .flat(),
    healthyAt: (satellite, { start, end }) =>
      queries.one<{ second: GpsTime | null }>(
        `SELECT min(second) AS second FROM status_changes
         WHERE second >= ? AND second < ? AND satellite = ? AND status = 'healthy'`,
        ...[start, end, satellite],
      )?.second ?? null,
    healthySeconds: (of, within) => healthySeconds(queries, of, within),
  });
  const report = span && span.end > span.start ? review.report(leapSecondsOf(queries)) : null;
  return {
    report,
    annotate: review.annotate,
    satelliteEvents: summed(events.map(review.annotate)),
    notes: [...board.notes, ...(report ? coverNotes(report) : [])],
  };
}
