import { Buffer } from 'node:buffer';
import { setImmediate } from 'node:timers/promises';
import { LONGEST_INTERVAL_S, type Span } from '../../figures/seconds.ts';
import { archivedAt } from '../../formats/compression/raw-archive.ts';
import { DAY_S, type GpsTime, later } from '../../gnss/time.ts';
import { Demultiplexer } from '../../protocols/demultiplexer.ts';
import type { ReceiverEvent } from '../../protocols/events.ts';
import { CaptureDecoder } from '../../protocols/relay/capture-decoder.ts';
import { type Envelope, seal, Unsealer } from '../../protocols/relay/envelope.ts';
import { epochAt } from '../../sources/files/captures.ts';
import { extend } from '../../store/coverage.ts';
import { type Draft, type ExportJob, fileStem } from './output.ts';
import { isJustAfter, isWhole, NotHeld, pathsWithLead, periodText, type Recording } from './recording.ts';

/** Far more than comes between two epochs. Beyond it, bytes go by the last time that was told. */
const MOST_WAITING_BYTES = 4e6;

/** A second source tells all anew each hour, so only the latest of its words can matter. */
const MOST_CARRIED_BYTES = 4e6;

/** Bytes that wait to be written or dropped. */
class Pile {
  pieces: Uint8Array[] = [];
  bytes = 0;

  add(piece: Uint8Array): void {
    this.pieces.push(piece);
    this.bytes += piece.length;
  }

  take(): Uint8Array[] {
    this.bytes = 0;
    return this.pieces.splice(0);
  }
}

/** Keeps the bytes of a span, cut between frames. Bytes belong to the epoch that they lead up to. */
class Cutter {
  readonly covered: Span[] = [];
  bytes = 0;
  last: GpsTime | null = null;
  readonly #span: Span;
  readonly #draft: Draft;
  readonly #unsealer = new Unsealer();
  readonly #frames = new Demultiplexer();
  readonly #waiting = new Pile();
  /** A second source's data from before the span, without which the bytes would not replay. */
  readonly #carried = new Pile();
  #waitingEnvelopes: Uint8Array[] = [];
  #unfinished: Uint8Array = new Uint8Array(0);
  #decoder = new CaptureDecoder({});
  #hasEpochs = false;

  constructor(span: Span, draft: Draft) {
    this.#span = span;
    this.#draft = draft;
  }

  redate(near: GpsTime | undefined): void {
    this.#tell(this.#decoder.end());
    this.#decoder = new CaptureDecoder({ near });
  }

  push(chunk: Uint8Array): void {
    for (const part of this.#unsealer.push(chunk)) {
      if (part instanceof Uint8Array) this.#pushFrames(part);
      else this.#pushEnvelope(part);
    }
  }

  end(): void {
    this.#pushFrames(this.#unsealer.end());
    this.#piece(this.#unfinished);
    this.#tell(this.#decoder.end());
    this.#settle(this.#isInside(this.last && later(this.last, 1)) && this.bytes > 0);
  }

  #pushFrames(chunk: Uint8Array): void {
    let bytes = Buffer.concat([this.#unfinished, chunk]);
    for (const frame of this.#frames.push(chunk)) {
      const length = frame.protocol === 'discarded' ? frame.count : frame.bytes.length;
      this.#piece(bytes.subarray(0, length));
      bytes = bytes.subarray(length);
    }
    this.#unfinished = bytes;
  }

  #pushEnvelope(envelope: Envelope): void {
    const bytes = seal(envelope);
    if (!('corrections' in envelope)) this.#waitingEnvelopes.push(bytes);
    this.#piece(bytes);
  }

  #piece(bytes: Uint8Array): void {
    this.#waiting.add(bytes);
    this.#tell(this.#decoder.push(bytes));
    if (this.#waiting.bytes > MOST_WAITING_BYTES) this.#settle(this.#isInside(this.last));
  }

  #tell(events: readonly ReceiverEvent[]): void {
    for (const event of events) {
      const time = this.#timeOf(event);
      if (time === undefined) continue;
      const [second, before] = [Math.round(time) as GpsTime, this.last];
      const stepS = second - (before ?? second);
      // What came while no epoch did, as under jamming, may be the very evidence.
      const endsGap =
        before !== null &&
        stepS > LONGEST_INTERVAL_S &&
        stepS < DAY_S &&
        before < this.#span.end &&
        second >= this.#span.end;
      this.#settle(this.#isInside(second) || endsGap);
      this.last = second;
      if (!this.#isInside(second)) continue;
      const start =
        before !== null && stepS > 0 && stepS <= LONGEST_INTERVAL_S && this.#isInside(before)
          ? before
          : second;
      extend(this.covered, { start, end: later(second, 1) });
    }
  }

  #timeOf(event: ReceiverEvent): GpsTime | undefined {
    const time = epochAt(event);
    this.#hasEpochs ||= time !== undefined;
    if (event.type === 'correction') return this.#hasEpochs ? undefined : event.time;
    // An empty epoch's time counts if it goes on from a sound one.
    const isEmpty = event.type === 'measurements' || event.type === 'fix';
    return time ?? (isEmpty && Math.abs(event.time - (this.last ?? -DAY_S)) < DAY_S ? event.time : undefined);
  }

  #isInside(second: GpsTime | null): boolean {
    return second !== null && second >= this.#span.start && second < this.#span.end;
  }

  #settle(isKept: boolean): void {
    const [pieces, envelopes] = [this.#waiting.take(), this.#waitingEnvelopes.splice(0)];
    if (isKept || isWhole(this.#span)) {
      const bytes = Buffer.concat([...this.#carried.take(), ...pieces]);
      this.bytes += bytes.length;
      this.#draft.add(bytes);
      return;
    }
    for (const envelope of envelopes) this.#carried.add(envelope);
    while (this.#carried.bytes > MOST_CARRIED_BYTES)
      this.#carried.bytes -= this.#carried.pieces.shift()?.length ?? 0;
  }
}

/** A live station's epochs wait while one slice is decoded: a few milliseconds. */
const SLICE_BYTES = 16_384;

/** Writes the bytes of a span as one file, and returns the time that they cover. */
export async function exportRaw(recording: Recording, job: ExportJob): Promise<Span[]> {
  const { span, warn, signal } = job;
  const finished = new AbortController();
  const draft = job.draft('raw');
  const cutter = new Cutter(span, draft);
  try {
    const contents = await recording.captures(await pathsWithLead(recording, span), finished.signal, warn);
    reading: for (const [index, content] of contents.entries()) {
      const near = archivedAt(content.name) ?? recording.options.near;
      if (index === 0 || (archivedAt(content.name) && Math.abs((near ?? 0) - (cutter.last ?? 0)) > DAY_S))
        cutter.redate(near);
      for await (const chunk of content.open({ warn, advance() {} })) {
        for (let at = 0; at < chunk.length; at += SLICE_BYTES, await setImmediate()) {
          signal?.throwIfAborted();
          cutter.push(chunk.subarray(at, at + SLICE_BYTES));
          if (cutter.last !== null && isJustAfter(cutter.last, span)) break reading;
        }
      }
      job.onProgress?.((index + 1) / contents.length);
    }
  } finally {
    finished.abort();
  }
  cutter.end();
  const { covered } = cutter;
  if (covered.length === 0 && !isWhole(span))
    throw new NotHeld(`${recording.name} holds no epoch${periodText(span)}.`);
  const [first, last] = [covered[0], covered.at(-1)];
  draft.finish(`${fileStem(job.station, first && last ? { start: first.start, end: last.end } : null)}.raw`);
  return covered;
}
