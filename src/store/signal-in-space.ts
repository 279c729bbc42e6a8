import { commonSpan, coveringSpan, type Span } from '../figures/seconds.ts';
import { sisDayOf } from '../figures/signal-in-space/day.ts';
import {
  preciseNotes,
  referenceOf,
  type SisReport,
  sisNotes,
  sisPartOf,
} from '../figures/signal-in-space/report.ts';
import {
  type SisSource,
  type SisSummary,
  SisTally,
  withoutSystems,
} from '../figures/signal-in-space/summary.ts';
import type { KeptDay } from '../figures/verdicts/past.ts';
import { formatGpsAsUtc, type LeapSeconds, type UtcDay, utcDayOf } from '../gnss/leap-seconds.ts';
import { entryOf } from '../gnss/maps.ts';
import { SYSTEMS } from '../gnss/satellite.ts';
import { daysIn, partOf } from './corrections/days.ts';
import { preciseIn, preciseStarts } from './precise.ts';
import type { Queries } from './queries.ts';

/** By the start of the day. */
export type SisDays = Map<number, KeptDay['signalInSpace']>;

interface StoredDay {
  readonly day: UtcDay;
  readonly span: Span | null;
  readonly sources: readonly (readonly [SisSource, SisSummary])[];
}

function merged(summaries: readonly SisSummary[]): SisSummary {
  if (summaries[0] && summaries.length === 1) return summaries[0];
  const tally = new SisTally();
  for (const summary of summaries) tally.merge(summary);
  return tally.summary();
}

/** Where a system has both on one day, precise orbits serve, unless they cover under half as much of it. */
async function storedOn(queries: Queries, day: UtcDay, window: Span): Promise<StoredDay> {
  const [extent = null, corrected] = (await partOf(queries, day, window)) ?? [];
  const parts = preciseIn(queries, commonSpan(day, window));
  const precise = merged(parts.map(({ summary }) => summary));
  const lesser = SYSTEMS.filter(
    (system) =>
      2 * (precise.systems[system]?.counts.seconds ?? 0) < (corrected?.systems[system]?.counts.seconds ?? 0),
  );
  const chosen = withoutSystems(precise, lesser);
  const sources: [SisSource, SisSummary][] = [['precise-orbits', chosen]];
  if (corrected) sources.push(['corrections', withoutSystems(corrected, Object.keys(chosen.systems))]);
  return {
    day,
    span: parts.reduce<Span | null>((all, { start, end }) => coveringSpan(all, { start, end }), extent),
    sources: sources.filter(([, { systems }]) => Object.keys(systems).length > 0),
  };
}

async function* storedDays(queries: Queries, window: Span, leaps: LeapSeconds): AsyncIterable<StoredDay> {
  const all = [
    ...daysIn(queries, window, leaps),
    ...preciseStarts(queries, window).map((at) => utcDayOf(at, leaps)),
  ];
  const days = new Map(all.toSorted((a, b) => a.start - b.start).map((day) => [day.start, day]));
  for (const day of days.values()) {
    const stored = await storedOn(queries, day, window);
    if (stored.sources.length > 0) yield stored;
  }
}

const forVerdicts = ({ sources }: StoredDay): KeptDay['signalInSpace'] =>
  Object.assign({}, ...sources.map(([source, summary]) => sisDayOf(summary, source)));

export async function sisDaysIn(queries: Queries, window: Span, leaps: LeapSeconds): Promise<SisDays> {
  const days: SisDays = new Map();
  for await (const stored of storedDays(queries, window, leaps))
    days.set(stored.day.start, forVerdicts(stored));
  return days;
}

const WIDER =
  "The signal-in-space figures cover more than was asked for, because a day's summary is given whole.";

/** Null where the window holds neither corrections nor errors against precise orbits. */
export async function signalInSpaceIn(
  queries: Queries,
  window: Span,
  leaps: LeapSeconds,
): Promise<{ report: SisReport; correctedSpan: Span | null; notes: string[]; days: SisDays } | null> {
  const tallies = new Map<SisSource, SisTally>();
  const parts: SisReport['days'][number][] = [];
  const days: SisDays = new Map();
  let span: Span | null = null;
  for await (const stored of storedDays(queries, window, leaps)) {
    span = coveringSpan(span, stored.span);
    for (const [source, summary] of stored.sources)
      entryOf(tallies, source, () => new SisTally()).merge(summary);
    parts.push({ day: stored.day.name, ...sisPartOf(merged(stored.sources.map(([, summary]) => summary))) });
    days.set(stored.day.start, forVerdicts(stored));
  }
  if (!span) return null;
  const [corrected, precise] = [
    tallies.get('corrections')?.summary(),
    tallies.get('precise-orbits')?.summary(),
  ];
  const unmoved = precise ? preciseNotes(precise) : [];
  // A day of precise orbits ends with the midnight that follows a day of observations.
  const isWider = span.start < window.start || span.end > window.end + 1;
  return {
    report: {
      source: corrected && precise ? 'both' : precise ? 'precise-orbits' : 'corrections',
      from: formatGpsAsUtc(span.start, leaps),
      to: formatGpsAsUtc(span.end, leaps),
      reference: unmoved.length > 0 ? 'centre-of-mass' : corrected ? referenceOf(corrected) : 'antenna',
      ...sisPartOf(merged([corrected ?? [], precise ?? []].flat())),
      days: parts,
    },
    correctedSpan: corrected ? span : null,
    notes: [...(corrected ? sisNotes(corrected) : []), ...unmoved, ...(isWider ? [WIDER] : [])],
    days,
  };
}
