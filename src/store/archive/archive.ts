import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { toUtc } from '../../gnss/leap-seconds.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { ReceiverEvent } from '../../protocols/events.ts';
import { type Allowance, MB, type OnProblem } from '../disk.ts';
import { HOUR_S } from './files.ts';
import { ArchiveFolder } from './folder.ts';

/** Each flush adds whole gzip members, so a file is sound whenever the process is killed. */
const FLUSH_EVERY_MS = 5_000;

/** About an hour of bytes waits for a disk that is slow or full. Beyond that the oldest are lost. */
const MOST_WAITING_BYTES = 16 * MB;
const LARGEST_PIECE_BYTES = 65_536;

/** Input that outruns the timer is flushed at this many pieces, and a failed write is tried again after so many chunks. */
const EAGER = { pieces: 4, chunks: 10 } as const;

/** After a change of hour, a jump counts only after this many times: a flapping clock makes few files. */
const SETTLING_TIMES = 60;

/** Bytes of one hour that will be one gzip member. */
interface Piece {
  readonly hour: number | null;
  readonly buffer: Uint8Array;
  length: number;
}

/** A receiver that has just started counts from 1980, until it has measured something. */
function timeOf(event: ReceiverEvent): GpsTime | null {
  if (event.type === 'measurements') return event.measurements.length > 0 ? event.time : null;
  return event.type === 'fix' && event.ecefM ? event.time : null;
}

/** Keeps every byte received, without ever making the caller wait. */
export class RawArchive {
  readonly #folder: ArchiveFolder;
  readonly #onProblem: OnProblem;
  readonly #timer = setInterval(() => void this.#startFlush(), FLUSH_EVERY_MS).unref();
  readonly #waiting: Piece[] = [];
  #filling: Piece | null = null;
  #flushing: Promise<void> | null = null;
  #hour: number | null = null;
  #times = 0;
  #hasEpochs = false;
  /** Null while writes succeed. */
  #chunksSinceFailure: number | null = null;

  constructor(folder: string, allowance: Allowance, onProblem: OnProblem) {
    this.#folder = new ArchiveFolder(folder, allowance);
    this.#onProblem = onProblem;
  }

  /** `events` are what the bytes decoded to, and tell the time. */
  add(bytes: Uint8Array, events: readonly ReceiverEvent[]): void {
    for (const time of events.map(timeOf)) if (time !== null) this.#follow(time, true);
    // Corrections come late, so they name the hour only for a station without a receiver.
    for (const event of this.#hasEpochs ? [] : events)
      if (event.type === 'correction') this.#follow(event.time, false);
    for (let at = 0; at < bytes.length; ) {
      const piece = this.#pieceWithRoom();
      const part = bytes.subarray(at, at + LARGEST_PIECE_BYTES - piece.length);
      piece.buffer.set(part, piece.length);
      piece.length += part.length;
      at += part.length;
    }
    const isDue =
      this.#chunksSinceFailure === null
        ? this.#waiting.length >= EAGER.pieces
        : ++this.#chunksSinceFailure >= EAGER.chunks;
    if (isDue) void this.#startFlush();
  }

  /** Writes all that was added. Never rejects: a failure is told as a problem, and its bytes wait for the next. */
  async flush(): Promise<void> {
    await this.#flushing;
    await this.#startFlush();
  }

  close(): Promise<void> {
    clearInterval(this.#timer);
    return this.flush();
  }

  #startFlush(): Promise<void> {
    this.#flushing ??= this.#drain().finally(() => {
      this.#flushing = null;
    });
    return this.#flushing;
  }

  #follow(time: GpsTime, isEpoch: boolean): void {
    if (isEpoch && !this.#hasEpochs) [this.#hasEpochs, this.#hour] = [true, null];
    const hour = Math.floor(toUtc(time) / HOUR_S);
    this.#times++;
    if (hour === this.#hour) return;
    if (this.#hour !== null && hour !== this.#hour + 1 && this.#times < SETTLING_TIMES) return;
    [this.#hour, this.#times] = [hour, 0];
  }

  #pieceWithRoom(): Piece {
    if (this.#filling?.hour === this.#hour && this.#filling.length < LARGEST_PIECE_BYTES)
      return this.#filling;
    this.#filling = { hour: this.#hour, buffer: new Uint8Array(LARGEST_PIECE_BYTES), length: 0 };
    if (this.#waiting.push(this.#filling) * LARGEST_PIECE_BYTES > MOST_WAITING_BYTES) this.#waiting.shift();
    return this.#filling;
  }

  async #drain(): Promise<void> {
    try {
      for (let left = this.#waiting.length; left > 0 && this.#waiting[0]; left--) {
        const piece = this.#waiting[0];
        if (piece === this.#filling) this.#filling = null;
        await this.#folder.append(piece.hour, await promisify(gzip)(piece.buffer.subarray(0, piece.length)));
        if (piece === this.#waiting[0]) this.#waiting.shift();
        this.#chunksSinceFailure = null;
        this.#onProblem(null);
      }
    } catch (error) {
      this.#chunksSinceFailure = 0;
      const cause = (error as Error).message;
      this.#onProblem(`The raw archive is not being written: ${cause}. It resumes by itself when it can.`);
    }
  }
}
