import type { GpsTime } from '../../gnss/time.ts';
import { commonSpan, type Span } from '../seconds.ts';
import type { DownKind, SatelliteOutages } from './report.ts';

/** One outage of a satellite, and when it is known to have been down. */
export interface Down {
  readonly kind: DownKind;
  readonly spans: readonly Span[];
}

/** A second that several claim goes to the first. */
const KINDS: readonly DownKind[] = ['notInService', 'unplanned', 'planned', 'unannounced', 'unclassified'];

/** The same time within a period, in order and without overlaps. */
export function merged(spans: readonly Span[], period: Span): Span[] {
  const parts: Span[] = [];
  for (const span of spans.map((one) => commonSpan(one, period)).sort((a, b) => a.start - b.start)) {
    const last = parts.at(-1);
    if (span.end <= span.start) continue;
    if (!last || span.start > last.end) parts.push(span);
    else parts[parts.length - 1] = { start: last.start, end: Math.max(last.end, span.end) as GpsTime };
  }
  return parts;
}

export const totalS = (spans: readonly Span[]): number =>
  spans.reduce((sum, { start, end }) => sum + end - start, 0);

export function satelliteOutages(downs: readonly Down[], period: Span): SatelliteOutages {
  const outages = {} as Record<DownKind, number>;
  const seconds = {} as Record<DownKind, number>;
  let taken: Span[] = [];
  for (const kind of KINDS) {
    const own = downs.filter((down) => down.kind === kind && down.spans.length > 0);
    const beforeS = totalS(taken);
    taken = merged([...taken, ...own.flatMap(({ spans }) => spans)], period);
    outages[kind] = own.length;
    seconds[kind] = Math.round(totalS(taken) - beforeS);
  }
  const periodS = period.end - period.start;
  const inServiceS = Math.round(periodS) - seconds.notInService;
  return { outages, seconds, availability: inServiceS > 0 ? (periodS - totalS(taken)) / inServiceS : null };
}
