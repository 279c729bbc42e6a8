import { type LeapSeconds, toGps, toUtc } from '../gnss/leap-seconds.ts';
import { type GpsTime, HOUR_S, later, MINUTE_S, type UtcTime } from '../gnss/time.ts';
import type { ServiceName } from '../standards/services.ts';
import { addBucket, addSample, type Bucket, emptyBucket } from './bucket.ts';
import type { Sample } from './sample.ts';
import { commonSpan, overlapS, type Span } from './seconds.ts';

export type { Bucket, Extremes } from './bucket.ts';

export type EastNorth = readonly [eastM: number, northM: number];

/** One service's seconds, thinned for plotting with their peaks kept. */
export interface History {
  /** The length of each bucket. The span may cut the first and the last. */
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

/** Buckets are made of whole UTC seconds, minutes or hours. The scatter takes a point in each `pitchS`. */
export interface Grain {
  readonly lengthS: number;
  readonly pitchS: number;
}

export const BY_SECOND: Grain = { lengthS: 1, pitchS: 1 };
export const BY_MINUTE: Grain = { lengthS: MINUTE_S, pitchS: 10 };
export const BY_HOUR: Grain = { lengthS: HOUR_S, pitchS: 5 * MINUTE_S };

/** The UTC minute, hour or other even part of a day that holds a time. */
export function periodAround(time: GpsTime, lengthS: number, leaps: LeapSeconds): Span {
  const start = Math.floor(toUtc(time, leaps) / lengthS) * lengthS;
  return { start: toGps(start as UtcTime, leaps), end: toGps((start + lengthS) as UtcTime, leaps) };
}

/** A span cut into buckets. */
export interface Grid {
  readonly grain: Grain;
  readonly leaps: LeapSeconds;
  /** Where the first bucket would start, if the span did not cut it. */
  readonly origin: GpsTime;
  readonly bucketS: number;
  readonly spans: readonly Span[];
}

/** At most `points` buckets. Those of minutes and hours keep to UTC across a leap second, as summaries do. */
export function gridOf(span: Span, points: number, grain: Grain, leaps: LeapSeconds): Grid {
  const { lengthS } = grain;
  const isUtc = lengthS > 1;
  const origin = isUtc ? periodAround(span.start, lengthS, leaps).start : span.start;
  const after = (seconds: number): GpsTime =>
    isUtc ? toGps((toUtc(origin, leaps) + seconds) as UtcTime, leaps) : later(origin, seconds);
  const wholeS = isUtc ? toUtc(later(span.end, -1), leaps) + 1 - toUtc(origin, leaps) : span.end - origin;
  const bucketS = lengthS * Math.max(1, Math.ceil(wholeS / lengthS / Math.max(1, Math.floor(points))));
  const spans = Array.from({ length: Math.max(0, Math.ceil(wholeS / bucketS)) }, (_, index) =>
    commonSpan(span, { start: after(index * bucketS), end: after((index + 1) * bucketS) }),
  );
  return { grain, leaps, origin, bucketS, spans };
}

/** What is kept of a service's minute or hour. */
export interface Piece {
  readonly bucket: Bucket;
  readonly picks: readonly EastNorth[];
  readonly farthest: EastNorth | null;
}

const squared = ([eastM, northM]: EastNorth): number => eastM * eastM + northM * northM;

/** Takes one service's samples and pieces, in order. Its memory depends on the grid alone. */
export class HistoryBuilder {
  readonly #grid: Grid;
  readonly #buckets: Bucket[];
  /** The first bucket that is not yet behind us. */
  #at = 0;
  #scatter: EastNorth[] = [];
  #farthest: EastNorth | null = null;
  #pickedCell = -1;
  #picks = 0;
  #stride = 1;

  constructor(grid: Grid) {
    this.#grid = grid;
    this.#buckets = grid.spans.map(emptyBucket);
  }

  /** Counts as much of a sample as lies in `part`. */
  add(sample: Sample, part: Span): void {
    const { second, bestFour } = sample;
    const lasting = commonSpan(part, { start: second, end: later(second, sample.durationS) });
    if (lasting.end <= lasting.start) return;
    for (let at = this.#reach(lasting.start); at < this.#buckets.length; at++) {
      const bucket = this.#buckets[at] as Bucket;
      if (bucket.start >= lasting.end) break;
      addSample(bucket, sample, overlapS(lasting, bucket));
    }
    if (sample.class !== 'good' || !bestFour || sample.local) return;
    const point: EastNorth = [bestFour.eastM, bestFour.northM];
    this.#reachOut(point);
    if (second >= part.start && this.#isFirstInCell(second)) this.#pick(point);
  }

  /** The piece must lie within one bucket. One of a finer grain gives only the point that this grain would take. */
  addPiece({ bucket, picks, farthest }: Piece): void {
    addBucket(this.#buckets[this.#reach(bucket.start)] as Bucket, bucket);
    if (farthest) this.#reachOut(farthest);
    if (bucket.end - bucket.start >= this.#grid.grain.pitchS) for (const point of picks) this.#pick(point);
    else if (picks[0] && this.#isFirstInCell(bucket.start)) this.#pick(picks[0]);
  }

  history(): History {
    const farthest = this.#farthest;
    const isPicked = this.#scatter.some(([east, north]) => east === farthest?.[0] && north === farthest[1]);
    const scatter = farthest && !isPicked ? [...this.#scatter, farthest] : this.#scatter;
    return { bucketS: this.#grid.bucketS, buckets: this.#buckets, scatter };
  }

  /** Of a grid with one bucket. */
  piece(): Piece {
    return { bucket: this.#buckets[0] as Bucket, picks: this.#scatter, farthest: this.#farthest };
  }

  #reach(time: GpsTime): number {
    while ((this.#buckets[this.#at]?.end ?? Infinity) <= time) this.#at++;
    return this.#at;
  }

  #isFirstInCell(time: GpsTime): boolean {
    const before = this.#pickedCell;
    this.#pickedCell = Math.floor(toUtc(time, this.#grid.leaps) / this.#grid.grain.pitchS);
    return this.#pickedCell !== before;
  }

  #reachOut(point: EastNorth): void {
    if (!this.#farthest || squared(point) > squared(this.#farthest)) this.#farthest = point;
  }

  #pick(point: EastNorth): void {
    if (this.#picks++ % this.#stride === 0) this.#scatter.push(point);
    if (this.#scatter.length < MOST_SCATTER_POINTS) return;
    this.#scatter = this.#scatter.filter((_, index) => index % 2 === 0);
    this.#stride *= 2;
  }
}
