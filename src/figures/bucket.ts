import type { Satellite } from '../gnss/satellite.ts';
import { rounded } from '../gnss/statistics.ts';
import { horizontalM, isTrusted, type Sample } from './sample.ts';
import { SECOND_CLASSES, type SecondCounts, type Span } from './seconds.ts';

export type Extremes = [least: number, most: number];

/** A satellite's C/N₀. The mean is `sum` over `seconds`. */
export interface Power {
  leastDbHz: number;
  mostDbHz: number;
  sum: number;
  seconds: number;
}

/** What a plot needs of one service over a stretch of time. Buckets merge without loss. */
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
  /** The same in seconds with one, for which no satellite answers. */
  readonly localRangeErrorsM: Partial<Record<Satellite, Extremes>>;
  /** Of every satellite with a range, whatever its health, in all seconds. */
  readonly cn0: Partial<Record<Satellite, Power>>;
}

export const emptyBucket = ({ start, end }: Span): Bucket => ({
  start,
  end,
  seconds: { noCoverage: 0, missed: end - start, unavailable: 0, unreliable: 0, good: 0 },
  localS: 0,
  eastM: null,
  northM: null,
  upM: null,
  horizontalMaxM: null,
  rangeErrorsM: {},
  localRangeErrorsM: {},
  cn0: {},
});

function widened(extremes: Extremes | null | undefined, least: number, most: number = least): Extremes {
  if (!extremes) return [rounded(least, 3), rounded(most, 3)];
  if (least < extremes[0]) extremes[0] = rounded(least, 3);
  if (most > extremes[1]) extremes[1] = rounded(most, 3);
  return extremes;
}

function addPower({ cn0 }: Bucket, satellite: Satellite, more: Power): void {
  const power = cn0[satellite];
  if (!power) {
    cn0[satellite] = { ...more };
    return;
  }
  power.leastDbHz = Math.min(power.leastDbHz, more.leastDbHz);
  power.mostDbHz = Math.max(power.mostDbHz, more.mostDbHz);
  power.sum += more.sum;
  power.seconds += more.seconds;
}

/** Adds a sample that lasts for so many of the bucket's seconds. */
export function addSample(bucket: Bucket, sample: Sample, seconds: number): void {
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
  const errorsM = local ? bucket.localRangeErrorsM : bucket.rangeErrorsM;
  for (const range of sample.ranges) {
    const { satellite, errorM, cn0DbHz } = range;
    if (cn0DbHz !== null)
      addPower(bucket, satellite, { leastDbHz: cn0DbHz, mostDbHz: cn0DbHz, sum: cn0DbHz * seconds, seconds });
    if (errorM !== null && Number.isFinite(errorM) && isTrusted(range))
      errorsM[satellite] = widened(errorsM[satellite], errorM);
  }
}

/** Adds a bucket that lies within this one. */
export function addBucket(bucket: Bucket, part: Bucket): void {
  bucket.seconds.missed -= part.end - part.start;
  for (const name of SECOND_CLASSES) bucket.seconds[name] += part.seconds[name];
  bucket.localS += part.localS;
  for (const axis of ['eastM', 'northM', 'upM'] as const) {
    const extremes = part[axis];
    if (extremes) bucket[axis] = widened(bucket[axis], extremes[0], extremes[1]);
  }
  if (part.horizontalMaxM !== null)
    bucket.horizontalMaxM = Math.max(bucket.horizontalMaxM ?? 0, part.horizontalMaxM);
  for (const kind of ['rangeErrorsM', 'localRangeErrorsM'] as const) {
    const [errorsM, moreM] = [bucket[kind], part[kind]];
    for (const satellite of Object.keys(moreM) as Satellite[]) {
      const extremes = moreM[satellite] as Extremes;
      errorsM[satellite] = widened(errorsM[satellite], extremes[0], extremes[1]);
    }
  }
  for (const satellite of Object.keys(part.cn0) as Satellite[])
    addPower(bucket, satellite, part.cn0[satellite] as Power);
}
