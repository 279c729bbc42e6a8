import { firstValueFrom, timer } from 'rxjs';
import type { Protocol } from '../../protocols/framer.ts';
import type { RestartKind } from '../../protocols/ubx/config/reset.ts';
import { advice, type LinkEvent } from '../link/link.ts';
import type { Port } from '../link/serial/port.ts';
import { type SoundFrame, type SpeedDetector, TICK_MS } from '../link/serial/speed-detector.ts';
import { NO_ANSWER, SURVEYED_IN, whyNotTaken, whyStillLacking } from './advice.ts';
import { Dialogue } from './dialogue.ts';
import { identify } from './identify.ts';
import { type Message, meets, messagesIn, NEEDS } from './needed-messages.ts';
import { type Extra, type Receiver, setUp } from './set-up.ts';

/** Long enough to hear what the receiver already sends: Galileo's pages come every 2 s. */
const LISTEN_MS = 2_200;

/** Output that stops for this long was lost in a restart. */
const LAPSE_MS = 5_000;

/** Long enough for a cold start, in which the first ephemeris takes up to 36 s, and its repeat. */
const EFFECT_MS = 50_000;

/** A receiver that is still booting does not answer. One of another make never will. */
const RETRY_MS = 20_000;
const MOST_TRIES = 3;

/** Questions to a receiver that is booting, each of which waits 1.5 s. */
const MOST_BOOT_POLLS = 20;

/** Many adapters and cables fail above this, and a receiver at a speed out of reach needs a restart. */
const HIGHEST_BAUD = 460_800;

/** Decides when a receiver needs setting up: when it is first heard, has restarted, or has filled its link. */
export class SetupSupervisor {
  busy = false;
  readonly #dialogue: Dialogue;
  readonly #mayChangeSpeed: boolean;
  readonly #hasSite: boolean;
  readonly #extras: readonly Extra[];
  readonly #emit: (event: LinkEvent) => void;
  readonly #heardAtMs = new Map<Message, number>();
  readonly #protocols = new Set<Protocol>();
  #nowMs = 0;
  #lastFrameMs = 0;
  #dueMs = LISTEN_MS;
  #tries = 0;
  #baud = 0;
  #receiver: Receiver | undefined;
  #setUpAtMs = 0;
  #isRunning = false;
  #isStopped = false;
  /** The speed at which the receiver first answered. */
  #firstBaud: number | undefined;

  constructor(
    port: Port,
    mayChangeSpeed: boolean,
    emit: (event: LinkEvent) => void,
    hasSite = false,
    extras: readonly Extra[] = [],
  ) {
    this.#extras = extras;
    this.#dialogue = new Dialogue(port);
    this.#mayChangeSpeed = mayChangeSpeed;
    this.#emit = emit;
    this.#hasSite = hasSite;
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
      if (this.#receiver && this.#nowMs - this.#lastFrameMs > LAPSE_MS) this.meet();
      this.#lastFrameMs = this.#nowMs;
      this.#protocols.add(frame.protocol);
      for (const message of messagesIn(frame)) this.#heardAtMs.set(message, this.#nowMs);
    }
    this.#dialogue.hear(chunk, frames);
  }

  /** Each speed is asked for once. */
  askFor(baud: number): void {
    if (!this.#mayChangeSpeed || Math.min(baud, HIGHEST_BAUD) <= this.#baud) return;
    this.#baud = Math.min(baud, HIGHEST_BAUD);
    if (this.#receiver) this.#dueMs = this.#nowMs;
  }

  tick({ locked, silentMs }: SpeedDetector): void {
    this.#nowMs += TICK_MS;
    // The last answer may be text, so it stays busy until the tick after that, which forgives it.
    this.busy = this.#isRunning;
    if (this.busy) return;
    if (this.#hasLapsed()) this.meet();
    this.#checkEffect();
    // A Septentrio or a Unicore says nothing until it is asked. Garbage means that it could not understand a question.
    if (this.#nowMs < this.#dueMs || !(locked || silentMs >= LISTEN_MS)) return;
    this.#dueMs = Number.POSITIVE_INFINITY;
    [this.busy, this.#isRunning] = [true, true];
    void this.#run().finally(() => (this.#isRunning = false));
  }

  /** Sends the command at once. False if it cannot: the receiver is unknown or gone, or is being set up. */
  restart(kind: RestartKind, onRefusal: () => void): boolean {
    const receiver = this.#receiver;
    if (!receiver?.restart || this.#isRunning || this.#isStopped) return false;
    [this.busy, this.#isRunning] = [true, true];
    void receiver
      .restart(kind)
      .then(async (outcome) => {
        if (outcome === 'refused') onRefusal();
        else if (receiver.restartsSilent) await this.#awaitBoot(receiver);
      })
      .finally(() => (this.#isRunning = false));
    return true;
  }

  /** Silence would give no hint of its speed, and the usual retries would add their own 20 s to its first fix. */
  async #awaitBoot(receiver: Receiver): Promise<void> {
    const { port } = this.#dialogue;
    if (this.#firstBaud !== undefined && this.#firstBaud !== port.baud) await port.setBaud(this.#firstBaud);
    // It may still answer in the moment before it resets.
    await firstValueFrom(timer(LISTEN_MS));
    for (let polls = 0; polls < MOST_BOOT_POLLS && !(await receiver.answers()); polls++);
    this.meet();
  }

  stop(): void {
    this.#isStopped = true;
    this.#dialogue.end();
  }

  /** Only what set-up would turn on again counts. Pages also stop under a blocked sky, so they prove nothing. */
  #hasLapsed(): boolean {
    const watched = this.#receiver?.settings.flatMap(({ metBy }) => metBy) ?? [];
    return watched.some(
      (message) =>
        NEEDS[message] !== 'pages' &&
        NEEDS[message] !== 'cnav' &&
        this.#nowMs - (this.#heardAtMs.get(message) ?? this.#nowMs) > LAPSE_MS,
    );
  }

  /** A receiver may accept a setting and not act on it. */
  #checkEffect(): void {
    if (!this.#receiver?.remedy || this.#dueMs !== Number.POSITIVE_INFINITY) return;
    const message = whyStillLacking(this.#receiver, [...this.#heardAtMs.keys()]);
    if (!message || this.#nowMs - this.#setUpAtMs > EFFECT_MS) this.#emit(advice('set-up-effect', message));
  }

  async #run(): Promise<void> {
    const receiver = await identify(this.#dialogue, this.#protocols, new Set(this.#heardAtMs.keys()));
    if (!receiver) return this.#goWithout();
    if (!this.#receiver) this.#emit(advice('set-up', null));
    this.#receiver = receiver;
    this.#firstBaud ??= this.#dialogue.port.baud;
    this.#emit({ type: 'receiver', description: receiver.description });
    this.#emit(advice('base-position', receiver.surveysItself && !this.#hasSite ? SURVEYED_IN : null));
    const wishes = {
      met: new Set(this.#heardAtMs.keys()),
      baud: this.#mayChangeSpeed ? this.#baud : null,
      extras: this.#extras,
    };
    const failures = await setUp(receiver, this.#dialogue.port, wishes);
    this.#setUpAtMs = this.#nowMs;
    if (failures) this.#emit(advice('set-up', whyNotTaken(failures)));
  }

  #goWithout(): void {
    if (++this.#tries < MOST_TRIES) this.#dueMs = Math.min(this.#dueMs, this.#nowMs + RETRY_MS);
    const heard = [...this.#heardAtMs.keys()];
    // RTCM's ephemerides may be minutes apart, so their absence says nothing yet.
    const hasRaw = this.#protocols.has('rtcm3') || (meets(heard, 'measurements') && meets(heard, 'pages'));
    this.#emit(advice('set-up', this.#protocols.size > 0 && !hasRaw ? NO_ANSWER : null));
  }
}
