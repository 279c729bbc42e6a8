import { Buffer } from 'node:buffer';
import { toUtc } from '../../gnss/leap-seconds.ts';
import { type GpsTime, HOUR_S } from '../../gnss/time.ts';
import { ReceiverDecoder } from '../decoder.ts';
import { measuredAt, type ReceiverEvent, relayed } from '../events.ts';
import { ClueFinder } from './clues.ts';
import { CorrectionReaders } from './corrections.ts';
import { seal } from './envelope.ts';
import type { Timed } from './reader.ts';
import { Shelf } from './shelf.ts';

/** What the monitor is to hear, and the bytes from which `CaptureDecoder` gives the same again. */
export interface Merged {
  readonly events: ReceiverEvent[];
  readonly record: Uint8Array;
}

const NOTHING = new Uint8Array(0);

/** Decodes a live receiver, and puts a second source's navigation data before the epochs that it is due for. */
export class Merger {
  /** The time of the station's last epoch. */
  now: GpsTime | undefined;
  readonly corrections = new CorrectionReaders();
  /** Navigation data again, for corrections: they have their own time, and go on without epochs. */
  readonly #corrected: Shelf | null;
  readonly #near: GpsTime | undefined;
  #correctedHour: number | undefined;
  readonly #decoder: ReceiverDecoder;
  readonly #shelf = new Shelf();
  readonly #finder = new ClueFinder();
  readonly #isMerging: boolean;
  #hour: number | undefined;
  #owesClues = false;
  /** Kept back from the record, so that no envelope parts a frame and other programs can read the archive. */
  #unfinished: Uint8Array = NOTHING;

  /** Without `isMerging`, the record is the receiver's bytes as they come. */
  constructor(near: GpsTime | undefined, isMerging: boolean, hasCorrections = false) {
    this.#corrected = hasCorrections ? new Shelf() : null;
    this.#near = near;
    this.#decoder = new ReceiverDecoder({ near });
    this.#isMerging = isMerging || hasCorrections;
  }

  push(bytes: Uint8Array): Merged {
    if (!this.#isMerging) return { events: this.#decoder.push(bytes), record: bytes };
    const first = this.#giveClues();
    const { events, record } = this.#merge(this.#decoder.push(bytes), bytes);
    return { events: [...first.events, ...events], record: Buffer.concat([first.record, record]) };
  }

  /** The link has changed state. More may follow. */
  end(): Merged {
    return this.#merge(this.#decoder.end(), NOTHING);
  }

  /** Epochs come of it if they were waiting for their date. */
  addNavigation(records: readonly Timed[]): Merged {
    for (const { broadcastAt, data } of records) {
      this.#shelf.add(broadcastAt, data);
      this.#corrected?.add(broadcastAt, data);
      for (const one of data)
        if (one.type === 'ephemeris' && this.#finder.add(one.ephemeris)) this.#owesClues = true;
    }
    return this.#giveClues();
  }

  /** The next bytes of a correction source. */
  addCorrections(source: number, bytes: Uint8Array): Merged {
    const near = this.now ?? this.#near ?? this.#finder.clues.hours[0];
    const received = { corrections: Buffer.from(bytes).toString('base64'), source, near };
    const events = this.corrections.open(received);
    const time = events.findLast((event) => event.type === 'correction')?.time;
    if (time === undefined) return { events, record: seal(received) };
    const hour = Math.floor(toUtc(this.now ?? time) / HOUR_S);
    const corrected = this.#corrected?.[hour === this.#correctedHour ? 'takeNews' : 'takeAll'](time) ?? [];
    this.#correctedHour = hour;
    return {
      events: [...this.corrections.open({ corrected }), ...events],
      record: Buffer.concat([corrected.length > 0 ? seal({ corrected }) : NOTHING, seal(received)]),
    };
  }

  #giveClues(): Merged {
    if (!this.#owesClues) return { events: [], record: NOTHING };
    this.#owesClues = false;
    const { clues } = this.#finder;
    const { events, record } = this.#merge(this.#decoder.takeClues(clues), NOTHING);
    return { events, record: Buffer.concat([record, seal({ clues })]) };
  }

  #merge(decoded: readonly ReceiverEvent[], bytes: Uint8Array): Merged {
    const envelopes: Uint8Array[] = [];
    const events = decoded.flatMap((event) => {
      const before = measuredAt(event);
      const data = before === undefined ? [] : this.#dueAt(before);
      if (before !== undefined && data.length > 0) envelopes.push(seal({ before, data }));
      return [...data.map(relayed), event];
    });
    if (!this.#isMerging) return { events, record: bytes };
    const unrecorded = Buffer.concat([this.#unfinished, bytes]);
    const whole = unrecorded.length - this.#decoder.unfinishedBytes;
    this.#unfinished = unrecorded.subarray(whole);
    return { events, record: Buffer.concat([...envelopes, unrecorded.subarray(0, whole)]) };
  }

  /** Each UTC hour starts a file of the archive. All is told anew then, so that each file replays on its own. */
  #dueAt(time: GpsTime): ReturnType<Shelf['takeNews']> {
    const hour = Math.floor(toUtc(time) / HOUR_S);
    const isNewHour = hour !== (this.#hour ?? hour);
    [this.now, this.#hour] = [time, hour];
    this.#owesClues ||= isNewHour && this.#isMerging;
    return isNewHour ? this.#shelf.takeAll(time) : this.#shelf.takeNews(time);
  }
}
