import { filter, firstValueFrom, map, type Observable, Subject, scan, takeUntil, timer } from 'rxjs';
import type { Port } from '../link/serial/port.ts';
import type { SoundFrame } from '../link/serial/speed-detector.ts';

/** A receiver answers within a second, behind what it has already queued. */
const ANSWER_MS = 1_500;
/** Room for a Septentrio's list of all its streams. */
const MOST_TEXT = 16_384;

/** Questions to a receiver, one at a time. An answer is undefined if none comes. */
export class Dialogue {
  readonly port: Port;
  readonly #frames = new Subject<SoundFrame>();
  readonly #chunks = new Subject<Uint8Array>();
  #ended = false;

  constructor(port: Port) {
    this.port = port;
  }

  hear(chunk: Uint8Array, frames: readonly SoundFrame[]): void {
    this.#chunks.next(chunk);
    for (const frame of frames) this.#frames.next(frame);
  }

  /** The first thing that `read` makes of a frame. */
  ask<Answer>(question: Uint8Array, read: (frame: SoundFrame) => Answer | undefined) {
    return this.#exchange(question, this.#frames.pipe(map(read)));
  }

  /** The first match in the text that follows a line. */
  say(line: string, reply: RegExp, lineEnd = '\r'): Promise<RegExpMatchArray | undefined> {
    return this.read(line + lineEnd, (text) => text.match(reply) ?? undefined);
  }

  /** The first thing that `read` makes of all the text that has followed a question. */
  read<Answer>(question: string, read: (text: string) => Answer | undefined) {
    const answers = this.#chunks.pipe(
      scan((text, chunk) => text.slice(-MOST_TEXT) + Buffer.from(chunk).toString('latin1'), ''),
      map(read),
    );
    return this.#exchange(Buffer.from(question), answers);
  }

  end(): void {
    this.#ended = true;
    this.#frames.complete();
    this.#chunks.complete();
  }

  #exchange<Answer>(question: Uint8Array, answers: Observable<Answer | undefined>) {
    const answer = firstValueFrom(
      answers.pipe(
        filter((one) => one !== undefined),
        takeUntil(timer(ANSWER_MS)),
      ),
      { defaultValue: undefined },
    );
    if (!this.#ended) this.port.write(question);
    return answer;
  }
}
