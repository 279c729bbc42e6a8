import type { GpsTime } from '../gnss/time.ts';

/** Every second of a service falls in the first of these that fits (Annex C 4.1 to 4.3). */
export const SECOND_CLASSES = ['noCoverage', 'missed', 'unavailable', 'unreliable', 'good'] as const;

export type SecondClass = (typeof SECOND_CLASSES)[number];

export type SecondCounts = Record<SecondClass, number>;

/** From `start` up to, but not including, `end`. */
export interface Span {
  readonly start: GpsTime;
  readonly end: GpsTime;
}

/** A sample stands for no longer than this (Annex C, groundrule 4). */
export const LONGEST_INTERVAL_S = 30;

export const overlapS = (a: Span, b: Span): number =>
  Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start));

export const ALL_TIME: Span = { start: 0 as GpsTime, end: (2 ** 40) as GpsTime };

export const commonSpan = (a: Span, b: Span): Span => ({
  start: Math.max(a.start, b.start) as GpsTime,
  end: Math.min(a.end, b.end) as GpsTime,
});

/** The shortest span that holds both. */
export const coveringSpan = (a: Span | null, b: Span | null): Span | null =>
  a && b
    ? { start: Math.min(a.start, b.start) as GpsTime, end: Math.max(a.end, b.end) as GpsTime }
    : (a ?? b);

/** Ratios run from 0 to 1, and are null where nothing was measured. */
export interface Counters {
  readonly seconds: SecondCounts;
  readonly coverage: number | null;
  readonly availability: number | null;
  readonly reliability: number | null;
}

const ratio = (part: number, whole: number): number | null => (whole > 0 ? part / whole : null);

export const RATIOS = {
  availability: ({ unavailable = 0, unreliable = 0, good = 0 }: Partial<SecondCounts>): number | null =>
    ratio(unreliable + good, unavailable + unreliable + good),
  reliability: ({ unreliable = 0, good = 0 }: Partial<SecondCounts>): number | null =>
    ratio(good, unreliable + good),
} as const;

/** A receiver's own fix says nothing of where the satellites are. */
export const withoutCoverage = <Some extends Counters & { excludingLocal: Counters }>(
  counters: Some,
): Some => ({
  ...counters,
  coverage: null,
  excludingLocal: { ...counters.excludingLocal, coverage: null },
});

/** Whatever part of the period has no other class is `missed`, so the five always add up to it. */
export function countersOf(counted: Partial<SecondCounts>, periodS: number): Counters {
  const { noCoverage = 0, unavailable = 0, unreliable = 0, good = 0 } = counted;
  const assessed = noCoverage + unavailable + unreliable + good;
  return {
    seconds: { noCoverage, missed: periodS - assessed, unavailable, unreliable, good },
    coverage: assessed > 0 ? 1 - noCoverage / periodS : null,
    availability: RATIOS.availability(counted),
    reliability: RATIOS.reliability(counted),
  };
}
