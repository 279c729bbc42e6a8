import { Comparison, type Pair, type RelativeReport } from '../figures/relative/report.ts';
import type { Sample } from '../figures/sample.ts';
import { ALL_TIME, commonSpan, overlapS, type Span } from '../figures/seconds.ts';
import { type WindowChoice, windowOf } from '../figures/window.ts';
import { InputError } from '../gnss/input-error.ts';
import { formatGpsAsUtc, utcDayOf } from '../gnss/leap-seconds.ts';
import type { GpsTime } from '../gnss/time.ts';
import { SERVICE_NAMES, type ServiceName } from '../standards/services.ts';
import { siteMismatchesIn } from './events.ts';
import type { Queries } from './queries.ts';
import { extentOf, samplePages } from './samples.ts';
import { leapSecondsOf, propertyOf, sitesIn } from './station.ts';

/** The relative accuracy of two stations, over the stored seconds that they share. */
export async function readComparison(
  [a, b]: Pair<Queries>,
  choice: WindowChoice = {},
  services: readonly ServiceName[] = SERVICE_NAMES,
): Promise<RelativeReport> {
  const [leapsA, leapsB] = [leapSecondsOf(a), leapSecondsOf(b)];
  const leaps = leapsA.length >= leapsB.length ? leapsA : leapsB;
  const window = windowOf(choice, leaps);

  const [extentA, extentB] = [extentOf(a, ALL_TIME), extentOf(b, ALL_TIME)];
  if (!extentA || !extentB) throw new InputError(`Station ${extentA ? 'B' : 'A'} has no samples.`);
  const words = ({ start, end }: Span): string =>
    `from ${formatGpsAsUtc(start, leaps)} to ${formatGpsAsUtc(end, leaps)}`;
  if (overlapS(extentA, extentB) === 0) {
    throw new InputError(
      `The stations have no second in common: A runs ${words(extentA)}, and B ${words(extentB)}.`,
    );
  }
  const shared = commonSpan(extentA, extentB);
  if (overlapS(shared, window) === 0) {
    throw new InputError(`The stations have no second in common in that period; both run ${words(shared)}.`);
  }

  const comparison = new Comparison(leaps);
  let rest = commonSpan(shared, window);
  for (let start = nextStart(a, b, rest); start !== null; start = nextStart(a, b, rest)) {
    const day = utcDayOf(start, leaps);
    const span = commonSpan(day, rest);
    await comparison.addDay(day, {
      sites: [sitesIn(a, span), sitesIn(b, span)],
      mismatches: [siteMismatchesIn(a, span).at(-1), siteMismatchesIn(b, span).at(-1)],
      pairs: pairsIn(a, b, span, services),
    });
    rest = { start: day.end, end: rest.end };
  }
  return comparison.report([propertyOf(a, 'station'), propertyOf(b, 'station')]);
}

/** No common second of the span is earlier. It skips gaps, which can last for centuries. */
function nextStart(a: Queries, b: Queries, span: Span): GpsTime | null {
  if (span.start >= span.end) return null;
  const [inA, inB] = [extentOf(a, span), extentOf(b, span)];
  return inA && inB && commonSpan(inA, inB).start;
}

/** The measured samples of one second and service, holding one page of each station at a time. */
async function* pairsIn(
  a: Queries,
  b: Queries,
  span: Span,
  services: readonly ServiceName[],
): AsyncIterable<Pair<Sample>> {
  async function* samplesOf(queries: Queries): AsyncGenerator<Sample, undefined> {
    for await (const page of samplePages(queries, span)) {
      yield* page.filter(({ measured, service }) => measured && services.includes(service));
    }
  }
  const others = samplesOf(b);
  let other = (await others.next()).value;
  for await (const sample of samplesOf(a)) {
    while (other && isBefore(other, sample)) other = (await others.next()).value;
    if (!other) return;
    if (!isBefore(sample, other)) yield [sample, other];
  }
}

/** The order in which samples are read. */
const isBefore = (a: Sample, b: Sample): boolean =>
  a.second === b.second ? a.service < b.service : a.second < b.second;
