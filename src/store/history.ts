import { type History, HistoryBuilder, PLOTTED_DAYS, type Plotted } from '../figures/history.ts';
import { commonSpan, coveringSpan, LONGEST_INTERVAL_S, type Span } from '../figures/seconds.ts';
import { utcDayOf } from '../gnss/leap-seconds.ts';
import { later } from '../gnss/time.ts';
import type { ServiceName } from '../standards/services.ts';
import type { Queries } from './queries.ts';
import { extentOf, samplePages } from './samples.ts';
import { leapSecondsOf } from './station.ts';

/** About one for each dot across a printed plot. */
const PLOTTED_POINTS = 480;

/** Reaches back for the sample that lasts into the span. */
const pagesOver = (queries: Queries, { start, end }: Span): ReturnType<typeof samplePages> =>
  samplePages(queries, { start: later(start, -LONGEST_INTERVAL_S), end });

/** A service's stored seconds in at most `points` buckets. The time it takes grows with the span. */
export async function readHistory(
  queries: Queries,
  service: ServiceName,
  span: Span,
  points: number,
): Promise<History> {
  const builder = new HistoryBuilder(span, points);
  for await (const page of pagesOver(queries, span)) {
    for (const sample of page) if (sample.service === service) builder.add(sample);
  }
  return builder.history();
}

/** Every service's history over the last days of a window that have samples, read in one pass. */
export async function readPlotted(queries: Queries, window: Span): Promise<Plotted | null> {
  const leapSeconds = leapSecondsOf(queries);
  let span: Span | null = null;
  for (let days = 0, end = window.end; days < PLOTTED_DAYS && end > window.start; days++) {
    const rest = extentOf(queries, { start: window.start, end });
    if (!rest) break;
    const day = utcDayOf(later(rest.end, -1), leapSeconds);
    span = coveringSpan(span, extentOf(queries, commonSpan(day, rest)));
    end = day.start;
  }
  if (!span) return null;
  const builders = new Map<ServiceName, HistoryBuilder>();
  for await (const page of pagesOver(queries, span)) {
    for (const sample of page) {
      if (!builders.has(sample.service))
        builders.set(sample.service, new HistoryBuilder(span, PLOTTED_POINTS));
      builders.get(sample.service)?.add(sample);
    }
  }
  const histories = Object.fromEntries([...builders].map(([name, builder]) => [name, builder.history()]));
  return { span, leapSeconds, histories };
}
