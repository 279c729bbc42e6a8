import { Buffer } from 'node:buffer';
import { median } from '../../gnss/statistics.ts';
import { type GpsTime, HOUR_S, WEEK_S } from '../../gnss/time.ts';
import { Demultiplexer } from '../demultiplexer.ts';
import type { CorrectionEvent } from '../events.ts';
import { rtcm3Payload } from '../rtcm3/frame.ts';
import { readSsr, type Ssr } from '../rtcm3/ssr.ts';
import { timeOf } from '../rtcm3/time-tag.ts';
import type { CorrectionEnvelope } from './envelope.ts';
import { NavigationReader, type Timed } from './reader.ts';

/** Minutes of four systems wait for a date. Beyond that the oldest go. */
const MOST_HELD = 500;

/** Enough for a median that a few stale sets do not move. */
const RECENT_SETS = 15;

/** The sets on the air are nearer to the present than this. */
const ON_AIR_S = 6 * HOUR_S;

/** Reads a correction stream: its orbits and clocks, dated, and the data sets that it carries. */
export class CorrectionReader {
  readonly #demultiplexer = new Demultiplexer();
  readonly #navigation: NavigationReader;
  readonly #source: number;
  readonly #held: Ssr[] = [];
  readonly #toes: GpsTime[] = [];
  #now: GpsTime | undefined;
  #hasCorrections = false;
  /** Bytes in no valid frame. */
  discardedBytes = 0;

  /** `era` settles GPS's week number. `source` tells this stream from others that are read beside it. */
  constructor(era?: GpsTime, source = 0) {
    this.#navigation = new NavigationReader(era);
    this.#source = source;
  }

  /** How far the stream has come. */
  get now(): GpsTime | undefined {
    return this.#now;
  }

  /** How many epochs wait for a date. */
  get undatedEpochs(): number {
    return new Set(this.#held.map(({ tag }) => JSON.stringify(tag))).size;
  }

  get holds(): NavigationReader['holds'] & { corrections: boolean } {
    return { ...this.#navigation.holds, corrections: this.#hasCorrections };
  }

  /** The stream's own data sets date it. `near` serves until one has come: any time within three days will do. */
  push(chunk: Uint8Array, near?: GpsTime): CorrectionEvent[] {
    return this.#demultiplexer.push(chunk).flatMap((frame) => {
      if (frame.protocol === 'discarded') {
        this.discardedBytes += frame.count;
        return [];
      }
      const message = frame.protocol === 'rtcm3' ? readSsr(rtcm3Payload(frame.bytes)) : null;
      if (typeof message === 'string' || message?.content === 'code-bias') return [];
      if (message && this.#held.push(message) > MOST_HELD) this.#held.shift();
      this.#hasCorrections ||= message !== null;
      // Without a week of their own, GPS's sets take the era from elsewhere, and GLONASS's the day.
      const sets = message ? [] : this.#sets(this.#navigation.push(frame.bytes, this.#date(near)));
      return [...sets, ...this.#release(near)];
    });
  }

  #date(near: GpsTime | undefined): GpsTime | undefined {
    // A rough date stays behind in a long stream. A station's time moves on, also while the stream is down.
    const isNews = this.#toes.length === 0 && near !== undefined && near > (this.#now ?? 0) + 2 * ON_AIR_S;
    return isNews ? near : this.#now;
  }

  #sets(records: readonly Timed[]): CorrectionEvent[] {
    const data = records.flatMap((record) => record.data);
    for (const one of data) {
      if (one.type !== 'ephemeris') continue;
      if (this.#toes.push(one.ephemeris.toe) > RECENT_SETS) this.#toes.shift();
      const usual = median(this.#toes) as GpsTime;
      if (Math.abs(usual - (this.#now ?? 0)) > ON_AIR_S) this.#now = usual;
    }
    return data.map((one) => ({ type: 'corrected-data', data: one }));
  }

  #release(near: GpsTime | undefined): CorrectionEvent[] {
    const date = this.#held.length > 0 ? this.#date(near) : undefined;
    if (date === undefined) return [];
    let reference = date;
    return this.#held.splice(0).map((message) => {
      const time = timeOf(message.tag, reference);
      // A time of day fits too many days to move the date.
      if (message.tag.periodS === WEEK_S || Math.abs(time - reference) < ON_AIR_S) reference = time;
      this.#now = reference;
      return { type: 'correction', time, source: this.#source, message };
    });
  }
}

/** The readers of a live station's correction sources, and of its raw archive. */
export class CorrectionReaders {
  readonly #readers = new Map<number, CorrectionReader>();

  of(source: number): CorrectionReader {
    const reader = this.#readers.get(source) ?? new CorrectionReader(undefined, source);
    this.#readers.set(source, reader);
    return reader;
  }

  /** A live station and a replay of its archive both come through here. */
  open(envelope: CorrectionEnvelope): CorrectionEvent[] {
    if ('corrected' in envelope) return envelope.corrected.map((data) => ({ type: 'corrected-data', data }));
    return this.of(envelope.source).push(Buffer.from(envelope.corrections, 'base64'), envelope.near);
  }
}
