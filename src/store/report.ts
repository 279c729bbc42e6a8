import { setImmediate } from 'node:timers/promises';
import type { Report, StatusesByService } from '../figures/report.ts';
import { type DayRecord, ReportBuilder } from '../figures/report-builder.ts';
import { commonSpan, coveringSpan, overlapS, type Span } from '../figures/seconds.ts';
import { formatGpsAsUtc, type LeapSeconds, type UtcDay, utcDayOf } from '../gnss/leap-seconds.ts';
import { DAY_S } from '../gnss/time.ts';
import type { Limits } from '../standards/limits.ts';
import { signalInSpaceIn } from './corrections/days.ts';
import { jumpsIn } from './data-sets.ts';
import { nextStoredDay, straysIn, summaryOf, sumsBefore, wholeExtent } from './days.ts';
import { eventsIn, satelliteEventsIn, siteMismatchesIn } from './events.ts';
import { notesIn } from './notes.ts';
import { provenanceIn } from './provenance.ts';
import { widenToSummaries } from './pruned.ts';
import type { Queries } from './queries.ts';
import { leapSecondsOf, propertyOf, sitesIn } from './station.ts';
import { statusesBefore } from './statuses.ts';

/** The days of a longer gap are left out of `days`: a receiver's clock can jump by centuries. */
const LONGEST_LISTED_GAP_S = 366 * DAY_S;

export interface ReportOptions {
  readonly mostEvents?: number;
  readonly notes?: readonly string[];
  /** In place of those that the station last ran with. */
  readonly limits?: Limits;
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
  const period = extent && overlapS(extent, window) > 0 ? commonSpan(extent, window) : null;
  const earlier = period ? await sumsBefore(queries, utcDayOf(period.start, leapSeconds), leapSeconds) : [];
  const limits = options.limits ?? (JSON.parse(propertyOf(queries, 'limits') ?? '{}') as Limits);
  const averaged = coveringSpan(earlier.at(-1)?.span ?? null, period);
  const mismatches = averaged ? siteMismatchesIn(queries, averaged) : [];
  const builder = new ReportBuilder(period, { earlier, mismatches, limits });
  if (period) for await (const day of readDays(queries, period, leapSeconds)) builder.addDay(day);
  const corrected = await signalInSpaceIn(queries, asked, leapSeconds);
  // Corrections go on while a receiver is silent, and so do their events.
  const observed = period ? (coveringSpan(period, corrected?.span ?? null) ?? period) : window;
  const events = eventsIn(queries, observed, mostEvents + 1);
  const cut = events.length > mostEvents ? [`Only the latest ${mostEvents} events are listed.`] : [];
  const strays = (period ? straysIn(queries, window, period) : []).map((span) =>
    strayNote(span, leapSeconds),
  );
  return builder.report({
    station: propertyOf(queries, 'station'),
    provenance: provenanceIn(queries, period, leapSeconds),
    sites: period ? sitesIn(queries, period) : [],
    statuses: statusesBefore(queries, (period ?? window).end),
    jumps: jumpsIn(queries, period ?? window),
    events: events.slice(-mostEvents),
    satelliteEvents: satelliteEventsIn(queries, observed),
    signalInSpace: corrected?.report,
    leapSeconds,
    notes: [
      ...(period ? notesIn(queries, period) : []),
      ...(corrected?.notes ?? []),
      ...notes,
      ...pruned,
      ...strays,
      ...cut,
    ],
  });
}

const strayNote = ({ start, end }: Span, leaps: LeapSeconds): string =>
  `Rows dated ${formatGpsAsUtc(start, leaps)} to ${formatGpsAsUtc(end, leaps)} are left out as wrongly dated: they lie ahead of the last epoch to arrive, or over a year before the rest. To see them, ask for that period alone.`;

async function* readDays(queries: Queries, period: Span, leaps: LeapSeconds): AsyncIterable<DayRecord> {
  let known: { since: number; statuses: StatusesByService } = { since: 0, statuses: {} };
  for (const day of daysOf(queries, period, leaps)) {
    const span = commonSpan(day, period);
    known = { since: span.end, statuses: statusesBefore(queries, span.end, known) };
    const isSurveyed = sitesIn(queries, span).every(({ origin }) => origin !== 'self-surveyed');
    yield { day, isSurveyed, summary: await summaryOf(queries, day, period), statuses: known.statuses };
    // A live monitor's epochs get their turn.
    await setImmediate();
  }
}

function* daysOf(queries: Queries, period: Span, leaps: LeapSeconds): Generator<UtcDay> {
  for (let day = utcDayOf(period.start, leaps); day.start < period.end; day = utcDayOf(day.end, leaps)) {
    const stored = nextStoredDay(queries, day.start, leaps);
    if (stored && stored.start - day.start > LONGEST_LISTED_GAP_S) day = stored;
    if (day.start < period.end) yield day;
  }
}
