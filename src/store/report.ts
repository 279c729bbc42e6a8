import { setImmediate } from 'node:timers/promises';
import type { NoticeBoard } from '../figures/notices/board.ts';
import type { Report, StatusesByService } from '../figures/report.ts';
import { type DayRecord, ReportBuilder } from '../figures/report-builder.ts';
import { ALL_TIME, commonSpan, coveringSpan, overlapS, type Span } from '../figures/seconds.ts';
import { formatGpsAsUtc, type LeapSeconds, type UtcDay, utcDayOf } from '../gnss/leap-seconds.ts';
import { DAY_S, type GpsTime } from '../gnss/time.ts';
import type { Limits } from '../standards/limits.ts';
import type { ServiceName } from '../standards/services.ts';
import { jumpsIn } from './data-sets.ts';
import { daysBefore, isSurveyedIn, nextStoredDay, straysIn, summaryOf, wholeExtent } from './days.ts';
import { eventsIn, satelliteEventsIn, siteMismatchesIn } from './events.ts';
import { notesIn } from './notes.ts';
import { noticesIn } from './notices.ts';
import { presentOf } from './present.ts';
import { provenanceIn } from './provenance.ts';
import { widenToSummaries } from './pruned.ts';
import type { Queries } from './queries.ts';
import { type SisDays, signalInSpaceIn, sisDaysIn } from './signal-in-space.ts';
import { leapSecondsOf, propertyOf, sitesIn } from './station.ts';
import { statusesBefore } from './statuses.ts';
import { withoutFaults } from './without-faults.ts';

/** The days of a longer gap are left out of `days`: a receiver's clock can jump by centuries. */
const LONGEST_LISTED_GAP_S = 366 * DAY_S;

export interface ReportOptions {
  readonly mostEvents?: number;
  readonly notes?: readonly string[];
  /** In place of those that the station last ran with. */
  readonly limits?: Limits;
  readonly notices?: NoticeBoard;
  /** Given where a user chose the window. The period then runs up to this time, whether or not it has data. */
  readonly now?: GpsTime | undefined;
}

/** An edge that is left open, or lies among wrongly dated rows, is put at the first sample, or at the end of the last. */
function periodOf(queries: Queries, window: Span, extent: Span, now: GpsTime | undefined): Span | null {
  if (window.end <= extent.start) return null;
  const present = presentOf(queries);
  const bounds = extent.start >= present.start && extent.end <= present.end ? present : ALL_TIME;
  // A computer's clock may be behind the receiver's, which is the better one.
  const reach =
    now === undefined
      ? extent
      : {
          start: window.start <= bounds.start ? extent.start : window.start,
          end: window.end >= bounds.end ? extent.end : (Math.max(now, extent.end) as GpsTime),
        };
  return overlapS(reach, window) > 0 ? commonSpan(reach, window) : null;
}

/** The report of whatever is stored within a window. */
export async function queryReport(
  queries: Queries,
  asked: Span,
  options: ReportOptions = {},
): Promise<Report> {
  const { mostEvents = 100_000, notes = [] } = options;
  const { window, notes: pruned } = widenToSummaries(queries, asked);
  const leapSeconds = leapSecondsOf(queries);
  const extent = wholeExtent(queries, window);
  const period = extent && periodOf(queries, window, extent, options.now);
  const before = period ? await daysBefore(queries, utcDayOf(period.start, leapSeconds), leapSeconds) : [];
  const past = coveringSpan(before.at(-1)?.span ?? null, before[0]?.span ?? null);
  const sisBefore = past && (await sisDaysIn(queries, past, leapSeconds));
  const earlier = before.map((day) => ({ ...day, signalInSpace: sisBefore?.get(day.span.start) }));
  const limits = options.limits ?? (JSON.parse(propertyOf(queries, 'limits') ?? '{}') as Limits);
  const averaged = coveringSpan(earlier.at(-1)?.span ?? null, period);
  const mismatches = averaged ? siteMismatchesIn(queries, averaged) : [];
  const isEmpty =
    period && (nextStoredDay(queries, period.start, leapSeconds)?.start ?? Infinity) >= period.end;
  const services =
    extent && isEmpty ? (Object.keys(statusesBefore(queries, extent.end)) as ServiceName[]) : [];
  const builder = new ReportBuilder(period, { earlier, mismatches, limits, services });
  const corrected = await signalInSpaceIn(queries, asked, leapSeconds);
  if (period)
    for await (const day of readDays(queries, period, leapSeconds, corrected?.days)) builder.addDay(day);
  // Corrections go on while a receiver is silent, and so do their events.
  const observed = period ? (coveringSpan(period, corrected?.correctedSpan ?? null) ?? period) : window;
  const events = eventsIn(queries, observed, mostEvents + 1);
  const noticed = options.notices && noticesIn(queries, options.notices, period && observed, window);
  const cut = events.length > mostEvents ? [`Only the latest ${mostEvents} events are listed.`] : [];
  const strays = (period ? straysIn(queries, window, period) : []).map((span) =>
    strayNote(span, leapSeconds),
  );
  const provenance = provenanceIn(queries, period, leapSeconds);
  // A period without data has no marker of its own.
  const marker =
    provenance.marker.at(-1) ?? (extent && provenanceIn(queries, extent, leapSeconds).marker.at(-1));
  const isOutside = !period && options.now !== undefined;
  const isFuture = isOutside && window.start >= Math.max(options.now ?? 0, extent?.end ?? 0);
  const report = builder.report({
    station: propertyOf(queries, 'station') ?? marker ?? null,
    provenance,
    sites: period ? sitesIn(queries, period) : [],
    statuses: isFuture ? {} : statusesBefore(queries, (period ?? window).end),
    jumps: jumpsIn(queries, period ?? window),
    events: events.slice(-mostEvents).map((event) => noticed?.annotate(event) ?? event),
    satelliteEvents: noticed?.satelliteEvents ?? satelliteEventsIn(queries, observed),
    notices: noticed?.report,
    signalInSpace: corrected?.report,
    leapSeconds,
    notes: [
      ...(isOutside && extent ? [outsideNote(extent, isFuture, leapSeconds)] : []),
      ...(period ? notesIn(queries, period) : []),
      ...(corrected?.notes ?? []),
      ...(noticed?.notes ?? []),
      ...notes,
      ...pruned,
      ...strays,
      ...cut,
    ],
  });
  if (!period) return report;
  const record = { events, period, leaps: leapSeconds };
  return { ...report, verdicts: report.verdicts.map((verdict) => withoutFaults(queries, verdict, record)) };
}

const outsideNote = ({ start, end }: Span, isFuture: boolean, leaps: LeapSeconds): string =>
  `The period asked for ${isFuture ? 'has not begun' : 'lies outside the record'}. The record runs from ${formatGpsAsUtc(start, leaps)} to ${formatGpsAsUtc(end, leaps)}.`;

const strayNote = ({ start, end }: Span, leaps: LeapSeconds): string =>
  `Rows dated ${formatGpsAsUtc(start, leaps)} to ${formatGpsAsUtc(end, leaps)} are left out as wrongly dated: they lie ahead of the last epoch to arrive, or over a year before the rest. To see them, ask for that period alone.`;

async function* readDays(
  queries: Queries,
  period: Span,
  leaps: LeapSeconds,
  sisDays?: SisDays,
): AsyncIterable<DayRecord> {
  let known: { since: number; statuses: StatusesByService } = { since: 0, statuses: {} };
  for (const day of daysOf(queries, period, leaps)) {
    const span = commonSpan(day, period);
    known = { since: span.end, statuses: statusesBefore(queries, span.end, known) };
    const [isSurveyed, signalInSpace] = [isSurveyedIn(queries, span), sisDays?.get(day.start)];
    const summary = await summaryOf(queries, day, period);
    yield { day, isSurveyed, signalInSpace, summary, statuses: known.statuses };
    // A live monitor's epochs get their turn.
    await setImmediate();
  }
}

function* daysOf(queries: Queries, period: Span, leaps: LeapSeconds): Generator<UtcDay> {
  for (let day = utcDayOf(period.start, leaps); day.start < period.end; day = utcDayOf(day.end, leaps)) {
    const stored = nextStoredDay(queries, day.start, leaps);
    const next = stored && stored.start < period.end ? stored : utcDayOf((period.end - 1) as GpsTime, leaps);
    if (next.start - day.start > LONGEST_LISTED_GAP_S) day = next;
    if (day.start < period.end) yield day;
  }
}
