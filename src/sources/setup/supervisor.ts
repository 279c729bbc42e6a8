import type { Protocol } from '../../protocols/framer.ts';
import { advice, type LinkEvent } from '../link/link.ts';
import type { Port } from '../link/serial/port.ts';
import { type SoundFrame, type SpeedDetector, TICK_MS } from '../link/serial/speed-detector.ts';
import { Dialogue } from './dialogue.ts';
import { type Need, needMetBy } from './needed-messages.ts';
import { findSeptentrio } from './septentrio.ts';
import { type Receiver, setUp } from './set-up.ts';
import { findUblox } from './ublox.ts';

/** Long enough to hear what the receiver already sends: Galileo's pages come every 2 s. */
const LISTEN_MS = 2_200;

/** Output that stops for this long was lost in a restart. */
const LAPSE_MS = 5_000;

/** A receiver that is still booting does not answer. One of another make never will. */
const RETRY_MS = 20_000;
const MOST_TRIES = 3;

/** Many adapters and cables fail above this, and a receiver at a speed out of reach needs a restart. */
const HIGHEST_BAUD = 460_800;

/** Decides when a receiver needs setting up: when it is first heard, has restarted, or has filled its link. */
export class SetupSupervisor {
  busy = false;
  readonly #dialogue: Dialogue;
  readonly #mayChangeSpeed: boolean;
  readonly #emit: (event: LinkEvent) => void;
  readonly #heardAtMs = new Map<Need, number>();
  readonly #protocols = new Set<Protocol>();
  #nowMs = 0;
  #lastFrameMs = 0;
  #dueMs = LISTEN_MS;
  #tries = 0;
  #baud = 0;
  #known = false;

  constructor(port: Port, mayChangeSpeed: boolean, emit: (event: LinkEvent) => void) {
    this.#dialogue = new Dialogue(port);
    this.#mayChangeSpeed = mayChangeSpeed;
    this.#emit = emit;
  }

  /** Frames have begun to arrive, or begun again after garbage. */
  meet(): void {
    this.#heardAtMs.clear();
    this.#protocols.clear();
    this.#tries = 0;
    this.#dueMs = this.#nowMs + LISTEN_MS;
  }

  hear(chunk: Uint8Array, frames: readonly SoundFrame[]): void {
    for (const frame of frames) {
      if (this.#known && this.#nowMs - this.#lastFrameMs > LAPSE_MS) this.meet();
      this.#lastFrameMs = this.#nowMs;
      this.#protocols.add(frame.protocol);
      const need = needMetBy(frame);
      if (need) this.#heardAtMs.set(need, this.#nowMs);
    }
    this.#dialogue.hear(chunk, frames);
  }

  /** Each speed is asked for once. */
  askFor(baud: number): void {
    if (!this.#mayChangeSpeed || Math.min(baud, HIGHEST_BAUD) <= this.#baud) return;
    this.#baud = Math.min(baud, HIGHEST_BAUD);
    if (this.#known) this.#dueMs = this.#nowMs;
  }

  tick({ locked, silentMs }: SpeedDetector): void {
    this.#nowMs += TICK_MS;
    if (this.busy) return;
    if (this.#known && this.#hasLapsed()) this.meet();
    // A Septentrio says nothing until it is asked. Garbage means that it could not understand a question.
    if (this.#nowMs < this.#dueMs || !(locked || silentMs >= LISTEN_MS)) return;
    this.#dueMs = Number.POSITIVE_INFINITY;
    this.busy = true;
    void this.#run().finally(() => (this.busy = false));
  }

  stop(): void {
    this.#dialogue.end();
  }

  /** Pages also stop under a blocked sky, so they prove nothing. */
  #hasLapsed(): boolean {
    return [...this.#heardAtMs].some(([need, atMs]) => need !== 'pages' && this.#nowMs - atMs > LAPSE_MS);
  }

  async #identify(): Promise<Receiver | undefined> {
    const dialogue = this.#dialogue;
    if (this.#protocols.has('sbf')) return findSeptentrio(dialogue);
    return (await findUblox(dialogue)) ?? (this.#protocols.has('ubx') ? undefined : findSeptentrio(dialogue));
  }

  async #run(): Promise<void> {
    const receiver = await this.#identify();
    if (!receiver) {
      if (++this.#tries < MOST_TRIES) this.#dueMs = Math.min(this.#dueMs, this.#nowMs + RETRY_MS);
      const wanting = this.#protocols.has('nmea') && this.#protocols.size === 1;
      const partial =
        this.#heardAtMs.size > 0 && !(this.#heardAtMs.has('measurements') && this.#heardAtMs.has('pages'));
      this.#emit(advice('set-up', wanting || partial ? NO_ANSWER : null));
      return;
    }
    if (!this.#known) this.#emit(advice('set-up', null));
    this.#known = true;
    this.#emit({ type: 'receiver', description: receiver.description });
    const wishes = { met: new Set(this.#heardAtMs.keys()), baud: this.#mayChangeSpeed ? this.#baud : null };
    const failures = await setUp(receiver, this.#dialogue.port, wishes);
    if (!failures) return;
    const message = `The receiver did not take these settings: ${failures.join(', ')}. Going on with what it sends.`;
    this.#emit(advice('set-up', failures.length > 0 ? message : null));
  }
}

const NO_ANSWER =
  'The receiver answers neither u-blox nor Septentrio commands, so it is read as it is. If it is one of those, is its RX wired, and is its own protocol allowed on this port?';
