import type { Span } from '../../figures/seconds.ts';
import { commonSpan } from '../../figures/seconds.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import { later } from '../../gnss/time.ts';
import { EVENTS_HEADING, eventLine, SECONDS_HEADING, secondLine } from '../../render/export/csv.ts';
import { RESIDUALS_HEADING, rangeLines } from '../../render/residuals/csv.ts';
import { extend } from '../../store/coverage.ts';
import { wholeExtent } from '../../store/days.ts';
import { eventsIn } from '../../store/events.ts';
import { samplePages } from '../../store/samples.ts';
import { leapSecondsOf } from '../../store/station.ts';
import { type ExportJob, fileStem } from './output.ts';
import { NotHeld, periodText } from './recording.ts';

/** Many years of a troubled station. */
const MOST_EVENTS = 200_000;

/** Writes the stored seconds, residuals and events of a span, and returns the time that has seconds. */
export async function exportCsv(job: ExportJob): Promise<Span[]> {
  const { queries, span } = job;
  const [leaps, extent] = [leapSecondsOf(queries), wholeExtent(queries, span)];
  const period = extent && commonSpan(extent, span);
  if (!period || period.end <= period.start)
    throw new NotHeld(`The database holds nothing${periodText(span)}.`);
  const [seconds, residuals, events] = [job.draft('csv'), job.draft('csv'), job.draft('csv')];
  const covered: Span[] = [];
  for await (const page of samplePages(queries, period)) {
    for (const sample of page) {
      const time = formatGpsAsUtc(sample.second, leaps);
      seconds.add(secondLine(time, sample));
      residuals.add(rangeLines(time, sample.service, sample.ranges));
      extend(covered, { start: sample.second, end: later(sample.second, sample.durationS) });
    }
    job.onProgress?.(((page[0]?.second ?? 0) - period.start) / (period.end - period.start));
  }
  const stored = eventsIn(queries, span, MOST_EVENTS);
  if (stored.length === MOST_EVENTS)
    job.warn(`Only the last ${MOST_EVENTS} events are written. Export a shorter period.`);
  for (const event of stored) events.add(eventLine(event, leaps));
  const stem = fileStem(job.station, period);
  seconds.finish(`${stem}-seconds.csv`, SECONDS_HEADING);
  residuals.finish(`${stem}-residuals.csv`, RESIDUALS_HEADING);
  events.finish(`${stem}-events.csv`, EVENTS_HEADING);
  return covered;
}
