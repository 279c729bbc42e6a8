import { coveringSpan, type Span } from '../figures/seconds.ts';
import { sisDayOf } from '../figures/signal-in-space/day.ts';
import { referenceOf, type SisReport, sisNotes, sisPartOf } from '../figures/signal-in-space/report.ts';
import { SisTally } from '../figures/signal-in-space/summary.ts';
import type { KeptDay } from '../figures/verdicts/past.ts';
import { formatGpsAsUtc, type LeapSeconds } from '../gnss/leap-seconds.ts';
import { correctionDays } from './corrections/days.ts';
import type { Queries } from './queries.ts';

/** By the start of the day. */
export type SisDays = Map<number, KeptDay['signalInSpace']>;

export async function sisDaysIn(queries: Queries, window: Span, leaps: LeapSeconds): Promise<SisDays> {
  const days: SisDays = new Map();
  for await (const { day, summary } of correctionDays(queries, window, leaps))
    days.set(day.start, sisDayOf(summary, 'corrections'));
  return days;
}

/** Null where the window holds no corrections. */
export async function signalInSpaceIn(
  queries: Queries,
  window: Span,
  leaps: LeapSeconds,
): Promise<{ report: SisReport; span: Span; notes: string[]; days: SisDays } | null> {
  const whole = new SisTally();
  const parts: SisReport['days'][number][] = [];
  const days: SisDays = new Map();
  let span: Span | null = null;
  for await (const { day, span: extent, summary } of correctionDays(queries, window, leaps)) {
    span = coveringSpan(span, extent);
    whole.merge(summary);
    parts.push({ day: day.name, ...sisPartOf(summary) });
    days.set(day.start, sisDayOf(summary, 'corrections'));
  }
  if (!span) return null;
  const summary = whole.summary();
  const [from, to] = [formatGpsAsUtc(span.start, leaps), formatGpsAsUtc(span.end, leaps)];
  const isWider = span.start < window.start || span.end > window.end;
  const wider =
    'The signal-in-space figures cover more than was asked for, because a pruned day is given whole.';
  return {
    report: {
      source: 'corrections',
      from,
      to,
      reference: referenceOf(summary),
      ...sisPartOf(summary),
      days: parts,
    },
    span,
    notes: [...sisNotes(summary), ...(isWider ? [wider] : [])],
    days,
  };
}
