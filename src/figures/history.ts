import type { LeapSeconds } from '../gnss/leap-seconds.ts';
import type { Satellite } from '../gnss/satellite.ts';
import { rounded } from '../gnss/statistics.ts';
import { later } from '../gnss/time.ts';
import type { ServiceName } from '../standards/services.ts';
import { horizontalM, isTrusted, type Sample } from './sample.ts';
import { commonSpan, overlapS, type SecondCounts, type Span } from './seconds.ts';

export type Extremes = [least: number, most: number];

export interface Bucket extends Span {
  /** They add up to the bucket: time without a sample is `missed`. */
  readonly seconds: SecondCounts;
  /** Seconds in which a local cause was at work. */
  localS: number;
  /** Best-four errors of the good and the unreliable seconds. */
  eastM: Extremes | null;
  northM: Extremes | null;
  upM: Extremes | null;
  horizontalMaxM: number | null;
  /** Of healthy satellites, in seconds without a local cause, as in the report. */
  readonly rangeErrorsM: Partial<Record<Satellite, Extremes>>;
}

export type EastNorth = readonly [eastM: number, northM: number];

/** One service's seconds, thinned for plotting with their peaks kept. */
export interface History {
  /** The length of each bucket but the last, which may be shorter. */
  readonly bucketS: number;
  readonly buckets: readonly Bucket[];
  /** Best-four errors of evenly picked good samples without a local cause, and of the farthest. */
  readonly scatter: readonly EastNorth[];
}

/** Plots of single seconds cover no more days than this, which bounds the reading that a page takes. */
export const PLOTTED_DAYS = 7;

/** The seconds behind a page's plots. */
export interface Plotted {
  readonly span: Span;
  readonly leapSeconds: LeapSeconds;
  readonly histories: Partial<Record<ServiceName, History>>;
}

export const MOST_SCATTER_POINTS = 2000;

function widened(extremes: Extremes | null | undefined, valueM: number): Extremes {
  if (extremes && valueM >= extremes[0] && valueM <= extremes[1]) return extremes;
  const value = rounded(valueM, 3);
  return [Math.min(extremes?.[0] ?? value, value), Math.max(extremes?.[1] ?? value, value)];
}

function addTo(bucket: Bucket, sample: Sample, seconds: number): void {
  const { bestFour, local } = sample;
  bucket.seconds.missed -= seconds;
  bucket.seconds[sample.class] += seconds;
  if (local) bucket.localS += seconds;
  if (bestFour && (sample.class === 'good' || sample.class === 'unreliable')) {
    bucket.eastM = widened(bucket.eastM, bestFour.eastM);
    bucket.northM = widened(bucket.northM, bestFour.northM);
    bucket.upM = widened(bucket.upM, bestFour.upM);
    bucket.horizontalMaxM = Math.max(bucket.horizontalMaxM ?? 0, rounded(horizontalM(bestFour), 3));
  }
  if (local) return;
  for (const range of sample.ranges) {
    if (range.errorM === null || !isTrusted(range)) continue;
    bucket.rangeErrorsM[range.satellite] = widened(bucket.rangeErrorsM[range.satellite], range.errorM);
  }
}

/** Takes one service's samples. Its memory depends on `points` alone. */
export class HistoryBuilder {
  readonly #span: Span;
  readonly #bucketS: number;
  readonly #buckets: Bucket[];
  #scatter: EastNorth[] = [];
  #farthest: EastNorth | null = null;
  #good = 0;
  #stride = 1;

  constructor(span: Span, points: number) {
    const lengthS = Math.max(0, span.end - span.start);
    this.#span = span;
    this.#bucketS = Math.max(1, Math.ceil(lengthS / Math.max(1, Math.floor(points))));
    this.#buckets = Array.from({ length: Math.ceil(lengthS / this.#bucketS) }, (_, index) => {
      const start = later(span.start, index * this.#bucketS);
      const { end } = commonSpan(span, { start, end: later(start, this.#bucketS) });
      const seconds = { noCoverage: 0, missed: end - start, unavailable: 0, unreliable: 0, good: 0 };
      const errors = { eastM: null, northM: null, upM: null, horizontalMaxM: null, rangeErrorsM: {} };
      return { start, end, seconds, localS: 0, ...errors };
    });
  }

  add(sample: Sample): void {
    const lasting = { start: sample.second, end: later(sample.second, sample.durationS) };
    if (overlapS(lasting, this.#span) === 0) return;
    const first = Math.max(0, Math.floor((lasting.start - this.#span.start) / this.#bucketS));
    const end = Math.ceil((lasting.end - this.#span.start) / this.#bucketS);
    for (const bucket of this.#buckets.slice(first, end)) addTo(bucket, sample, overlapS(lasting, bucket));
    if (sample.class === 'good' && sample.bestFour && !sample.local)
      this.#pick([sample.bestFour.eastM, sample.bestFour.northM]);
  }

  history(): History {
    const farthest = this.#farthest && !this.#scatter.includes(this.#farthest) ? [this.#farthest] : [];
    return { bucketS: this.#bucketS, buckets: this.#buckets, scatter: [...this.#scatter, ...farthest] };
  }

  #pick(point: EastNorth): void {
    if (!this.#farthest || Math.hypot(...point) > Math.hypot(...this.#farthest)) this.#farthest = point;
    if (this.#good++ % this.#stride === 0) this.#scatter.push(point);
    if (this.#scatter.length < MOST_SCATTER_POINTS) return;
    this.#scatter = this.#scatter.filter((_, index) => index % 2 === 0);
    this.#stride *= 2;
  }
}
