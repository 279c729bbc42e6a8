import { setTimeout as sleep } from 'node:timers/promises';
import type { WebhookFormat } from '../../settings/webhook.ts';
import type { Outbox, Post } from '../../store/outbox.ts';
import { requestOf } from './formats.ts';
import { digestOf } from './payload.ts';
import { send } from './send.ts';

export const DELIVERY = {
  timeoutMs: 10_000,
  firstWaitMs: 1_000,
  longestWaitMs: 300_000,
  mostRefusals: 5,
  mostWaiting: 1_000,
  /** Alertmanager asks to hear of an open alert every 30 s to 3 min, and by default resolves it after 5. */
  remindMs: 60_000,
};

/** The turn of a post that is not in the outbox. */
const UNSTORED = 0;

export interface QueueOptions {
  readonly outbox: Outbox;
  readonly log: { info(message: string): void; warn(message: string): void };
  readonly delivery?: typeof DELIVERY;
}

/** Delivers to one address, one post at a time and in order. */
export class WebhookQueue {
  readonly address: string;
  readonly format: WebhookFormat;
  readonly counts = { delivered: 0, refused: 0, overflowed: 0 };
  readonly #url: URL;
  readonly #options: Required<QueueOptions>;
  readonly #waiting: Post[] = [];
  readonly #stop = new AbortController();
  #isOverflowing = false;

  constructor(url: URL, format: WebhookFormat, options: QueueOptions) {
    this.format = format;
    this.address = digestOf(url.href);
    this.#url = url;
    this.#options = { ...options, delivery: options.delivery ?? DELIVERY };
  }

  get waiting(): number {
    return this.#waiting.length;
  }

  add(post: Post): void {
    this.#waiting.push(post);
    if (this.#waiting.length === 1) void this.#drain();
    if (this.#waiting.length <= this.#options.delivery.mostWaiting) return;
    // The first may be on its way, so the next oldest goes.
    this.#remove(1, 'overflowed');
    if (!this.#isOverflowing) this.#warn('has a full queue, whose oldest posts are being dropped.');
    this.#isOverflowing = true;
  }

  /** Repeats what is open, unless posts wait. Repeats are not stored, as the next ones will do as well. */
  remind(bodies: readonly string[]): void {
    if (this.#waiting.length > 0) return;
    for (const body of bodies) this.add({ turn: UNSTORED, address: this.address, body });
  }

  close(): void {
    this.#stop.abort();
  }

  async #drain(): Promise<void> {
    for (let post = this.#waiting[0]; post; post = this.#waiting[0]) {
      const outcome = await this.#deliver(post);
      if (!outcome || this.#stop.signal.aborted) return;
      this.#remove(0, outcome);
    }
    this.#isOverflowing = false;
  }

  /** Null if the monitor stops first. */
  async #deliver({ body }: Post): Promise<'delivered' | 'refused' | null> {
    const { timeoutMs, firstWaitMs, longestWaitMs, mostRefusals } = this.#options.delivery;
    const { signal } = this.#stop;
    const request = requestOf(this.format, this.#url, body);
    for (let failures = 0, refusals = 0; !signal.aborted; failures++) {
      const failure = await send(request.url, request.body, timeoutMs, signal);
      if (signal.aborted) break;
      if (!failure) {
        if (failures > 0) this.#options.log.info(`The webhook at ${this.#url.origin} takes posts again.`);
        return 'delivered';
      }
      if (failure.isRefusal && ++refusals >= mostRefusals) {
        this.#warn(`refused a post ${refusals} times (${failure.reason}), so it is set aside: ${body}`);
        return 'refused';
      }
      if (failures === 0) this.#warn(`failed (${failure.reason}). It will be tried again.`);
      await sleep(Math.min(longestWaitMs, firstWaitMs * 2 ** failures), null, { signal }).catch(() => {});
    }
    return null;
  }

  #remove(index: number, outcome: keyof WebhookQueue['counts']): void {
    for (const post of this.#waiting.splice(index, 1))
      if (post.turn !== UNSTORED) this.#options.outbox.remove(post);
    this.counts[outcome]++;
  }

  #warn(what: string): void {
    this.#options.log.warn(`The webhook at ${this.#url.origin} ${what}`);
  }
}
