import type { GpsTime } from '../../gnss/time.ts';
import { ReceiverDecoder } from '../decoder.ts';
import { measuredAt, type ReceiverEvent, relayed } from '../events.ts';
import type { Clues } from './clues.ts';
import { CorrectionReaders } from './corrections.ts';
import { type Envelope, Unsealer } from './envelope.ts';

/** An envelope comes just ahead of its epoch, so more wait only where those epochs are lost. */
const MOST_WAITING = 10_000;

export interface CaptureOptions {
  readonly near?: GpsTime;
  readonly clues?: Clues;
}

/** Decodes a capture, or a raw archive with what `Merger` put into it. */
export class CaptureDecoder {
  readonly #decoder: ReceiverDecoder;
  readonly #unsealer = new Unsealer();
  readonly #waiting: Extract<Envelope, { before: GpsTime }>[] = [];
  readonly #corrections = new CorrectionReaders();

  constructor({ near, clues }: CaptureOptions) {
    this.#decoder = new ReceiverDecoder({ near });
    if (clues) this.#decoder.takeClues(clues);
  }

  push(chunk: Uint8Array): ReceiverEvent[] {
    return this.#unsealer.push(chunk).flatMap((part) => {
      if (part instanceof Uint8Array) return this.#merged(this.#decoder.push(part));
      if ('clues' in part) return this.#merged(this.#decoder.takeClues(part.clues));
      if (!('before' in part)) return this.#corrections.open(part);
      if (this.#waiting.push(part) > MOST_WAITING) this.#waiting.shift();
      return [];
    });
  }

  end(): ReceiverEvent[] {
    return this.#merged([...this.#decoder.push(this.#unsealer.end()), ...this.#decoder.end()]);
  }

  #merged(events: ReceiverEvent[]): ReceiverEvent[] {
    if (this.#waiting.length === 0) return events;
    return events.flatMap((event) => {
      const time = measuredAt(event);
      if (time === undefined) return event;
      const due = this.#waiting.splice(0, 1 + this.#waiting.findLastIndex(({ before }) => before <= time));
      return [...due.flatMap(({ data }) => data.map(relayed)), event];
    });
  }
}
