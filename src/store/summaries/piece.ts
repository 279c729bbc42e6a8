import { type Extremes, emptyBucket, type Power } from '../../figures/bucket.ts';
import type { EastNorth, Piece } from '../../figures/history.ts';
import { SECOND_CLASSES, type Span } from '../../figures/seconds.ts';
import { prnOf, SATELLITES, type Satellite } from '../../gnss/satellite.ts';
import { SERVICES, type ServiceName } from '../../standards/services.ts';

// The `plot` column of `minutes` and `hours`: zigzag varints, in the order written below. A list opens with its
// length. Lengths are in millimetres and C/N₀ in 0.25 dB, as in the samples, so nothing is rounded again.

const PER_M = 1_000;
const PER_DB = 4;

/** Twice this is still a safe integer. */
const LARGEST = 2 ** 51;

export function packPiece({ bucket, picks, farthest }: Piece): Uint8Array {
  const bytes: number[] = [];
  const put = (value: number): void => {
    const whole = Math.max(-LARGEST, Math.min(LARGEST, Math.round(value)));
    let rest = whole < 0 ? -2 * whole - 1 : 2 * whole;
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes.push(128 + (rest % 128));
    bytes.push(rest);
  };
  const putPair = ([first, second]: EastNorth): void => {
    put(first * PER_M);
    put(second * PER_M);
  };
  const putPairs = (pairs: readonly (EastNorth | null)[]): void => {
    const given = pairs.filter((pair) => pair !== null);
    put(given.length);
    given.forEach(putPair);
  };
  const putEach = <Value>(values: Partial<Record<Satellite, Value>>, putOne: (one: Value) => void): void => {
    put(Object.keys(values).length);
    for (const [satellite, value] of Object.entries(values)) {
      put(prnOf(satellite as Satellite));
      putOne(value as Value);
    }
  };
  for (const name of SECOND_CLASSES) put(bucket.seconds[name]);
  put(bucket.localS);
  putPairs([bucket.eastM, bucket.northM, bucket.upM]);
  put((bucket.horizontalMaxM ?? 0) * PER_M);
  putEach<Extremes>(bucket.rangeErrorsM, putPair);
  putEach<Extremes>(bucket.localRangeErrorsM, putPair);
  putEach<Power>(bucket.cn0, ({ leastDbHz, mostDbHz, sum, seconds }) => {
    for (const value of [leastDbHz, mostDbHz, sum]) put(value * PER_DB);
    put(seconds);
  });
  putPairs(picks);
  putPairs([farthest]);
  return Uint8Array.from(bytes);
}

class Varints {
  readonly #bytes: Uint8Array;
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get isAtEnd(): boolean {
    return this.#at === this.#bytes.length;
  }

  next(): number {
    let value = 0;
    for (let weight = 1, byte = 128; byte >= 128; weight *= 128) {
      byte = this.#bytes[this.#at++] ?? 0;
      value += (byte & 127) * weight;
    }
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }

  /** No list is longer than its bytes, whatever a damaged one says. */
  length(): number {
    return Math.min(this.next(), this.#bytes.length);
  }

  pair(): Extremes {
    return [this.next() / PER_M, this.next() / PER_M];
  }

  pairs(): Extremes[] {
    const pairs: Extremes[] = [];
    for (let left = this.length(); left > 0; left--) pairs.push(this.pair());
    return pairs;
  }
}

/** Null if the bytes are not a piece of that span. */
export function unpackPiece(bytes: Uint8Array, service: ServiceName, span: Span): Piece | null {
  const names = service === 'receiver' ? [] : SATELLITES[SERVICES[service].system];
  const read = new Varints(bytes);
  const bucket = emptyBucket(span);
  let countedS = 0;
  for (const name of SECOND_CLASSES) {
    bucket.seconds[name] = read.next();
    countedS += bucket.seconds[name];
  }
  bucket.localS = read.next();
  [bucket.eastM = null, bucket.northM = null, bucket.upM = null] = read.pairs();
  const horizontalMaxM = read.next() / PER_M;
  if (bucket.eastM) bucket.horizontalMaxM = horizontalMaxM;
  for (const errorsM of [bucket.rangeErrorsM, bucket.localRangeErrorsM]) {
    for (let left = read.length(); left > 0; left--) {
      const satellite = names[read.next() - 1];
      if (!satellite) return null;
      errorsM[satellite] = read.pair();
    }
  }
  for (let left = read.length(); left > 0; left--) {
    const satellite = names[read.next() - 1];
    if (!satellite) return null;
    bucket.cn0[satellite] = {
      leastDbHz: read.next() / PER_DB,
      mostDbHz: read.next() / PER_DB,
      sum: read.next() / PER_DB,
      seconds: read.next(),
    };
  }
  const piece = { bucket, picks: read.pairs(), farthest: read.pairs()[0] ?? null };
  return read.isAtEnd && countedS === span.end - span.start ? piece : null;
}
