import type { MonitorEvent } from '../../figures/event.ts';
import type { LeapSeconds } from '../../gnss/leap-seconds.ts';
import type { Assessment } from '../../monitor/epoch.ts';
import { targetOf, type Webhook } from '../../settings/webhook.ts';
import { Outbox, type Unclosed } from '../../store/outbox.ts';
import type { Queries } from '../../store/queries.ts';
import { leapSecondsOf, propertyOf } from '../../store/station.ts';
import { isFinal, mayReopen } from './held-close.ts';
import { type EventState, eventIdOf, payloadOf } from './payload.ts';
import { DELIVERY, type QueueOptions, WebhookQueue } from './queue.ts';

export interface WebhookOptions extends Omit<QueueOptions, 'outbox'> {
  readonly urls: readonly Webhook[];
  readonly station?: string | undefined;
  /** The dashboard's address, for links to events. */
  readonly pageUrl?: () => string;
  /** The events of an earlier run that this one keeps open. */
  readonly continued?: readonly MonitorEvent[];
}

/** An ended event may be revised. So many are remembered, to tell a revision from news. */
const MOST_ENDED = 1_000;

/** Tells each address when an event opens, changes its cause and closes, without ever making the caller wait. */
export class Webhooks {
  readonly queues: readonly WebhookQueue[];
  readonly #outbox: Outbox;
  readonly #station: string | null;
  readonly #pageUrl: WebhookOptions['pageUrl'];
  readonly #open = new Map<string, MonitorEvent>();
  readonly #ended = new Set<string>();
  readonly #reminders: NodeJS.Timeout;
  #leaps: LeapSeconds;
  /** An outage that is over, and may yet open again. */
  #held: MonitorEvent | null = null;

  constructor(queries: Queries, { urls, station, pageUrl, continued = [], ...options }: WebhookOptions) {
    const outbox = new Outbox(queries);
    this.#outbox = outbox;
    this.#pageUrl = pageUrl;
    this.#station = station ?? propertyOf(queries, 'station');
    this.#leaps = leapSecondsOf(queries);
    const formats = new Map(urls.map(targetOf).map(({ url, format }) => [new URL(url).href, format]));
    this.queues = [...formats].map(
      ([url, format]) => new WebhookQueue(new URL(url), format, { ...options, outbox }),
    );
    this.#reminders = setInterval(() => this.#remind(), (options.delivery ?? DELIVERY).remindMs).unref();

    let orphans = 0;
    for (const post of outbox.leftPosts()) {
      const queue = this.queues.find(({ address }) => address === post.address);
      if (queue) queue.add(post);
      else {
        outbox.remove(post);
        orphans++;
      }
    }
    if (orphans > 0) options.log.warn(`Posts dropped, as their webhook is no longer configured: ${orphans}.`);
    const goingOn = new Set(continued.map((event) => eventIdOf(event, this.#station)));
    for (const { held, ...event } of outbox.leftEvents()) {
      const id = eventIdOf(event, this.#station);
      if (goingOn.has(id)) {
        this.#open.set(id, { ...event, end: null });
        continue;
      }
      if (held) {
        this.#tell(event, 'closed', held === 'brief');
        continue;
      }
      const message = `${event.message} The monitor restarted, so the fault itself may go on.`;
      this.#tell({ ...event, message }, 'closed');
    }
    this.#save();
  }

  add(item: Assessment): void {
    if (item.type === 'epoch') {
      this.#leaps = item.leapSeconds;
      if (this.#held && isFinal(this.#held, item)) this.#release();
    }
    if (item.type !== 'event') return;
    if (item.kind === this.#held?.kind) {
      if (item.start === this.#held.start) this.#held = null;
      else this.#release();
    }
    const id = eventIdOf(item, this.#station);
    if (item.end === null) {
      if (this.#open.get(id)?.cause !== item.cause) this.#tell(item, 'opened');
      this.#open.set(id, item);
    } else if (mayReopen(item)) this.#held = item;
    else this.#end(item);
    this.#save();
  }

  /** What is not yet delivered waits in the database for the next run. */
  close(): void {
    clearInterval(this.#reminders);
    for (const queue of this.queues) queue.close();
    this.#outbox.close();
  }

  #release(): void {
    if (this.#held) this.#end(this.#held);
    this.#held = null;
    this.#save();
  }

  #end(event: MonitorEvent): void {
    const id = eventIdOf(event, this.#station);
    if (this.#open.delete(id)) this.#tell(event, 'closed');
    else if (!this.#ended.has(id))
      this.#tell(event, event.end === event.start ? 'instant' : 'closed', event.end !== event.start);
    this.#ended.add(id);
    const [oldest = id] = this.#ended;
    if (this.#ended.size > MOST_ENDED) this.#ended.delete(oldest);
  }

  #save(): void {
    const unclosed = new Map<string, Unclosed>(this.#open);
    if (this.#held) {
      const id = eventIdOf(this.#held, this.#station);
      unclosed.set(id, { ...this.#held, held: unclosed.has(id) ? 'opened' : 'brief' });
    }
    this.#outbox.setOpenEvents([...unclosed.values()]);
  }

  #remind(): void {
    for (const queue of this.queues.filter(({ format }) => format === 'alertmanager'))
      queue.remind(
        [...this.#open.values()].map((event) =>
          payloadOf(event, 'opened', this.#station, this.#leaps, false, this.#pageUrl?.()),
        ),
      );
  }

  #tell(event: MonitorEvent, state: EventState, isBrief = false): void {
    const body = payloadOf(event, state, this.#station, this.#leaps, isBrief, this.#pageUrl?.());
    for (const queue of this.queues) queue.add(this.#outbox.add(queue.address, body));
  }
}
