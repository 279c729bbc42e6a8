import { type Observable, Subject } from 'rxjs';
import { type EventReport, type MonitorEvent, reportEvent } from '../figures/event.ts';
import type { StatusesByService } from '../figures/report.ts';
import { STALE_AFTER_S } from '../figures/signal-in-space/epoch.ts';
import { KNOWN_LEAP_SECONDS, type LeapSeconds } from '../gnss/leap-seconds.ts';
import { rounded } from '../gnss/statistics.ts';
import { NOT_ASSESSING } from '../monitor/assessing.ts';
import type { Assessment } from '../monitor/epoch.ts';
import { type Limits, standardsFor } from '../standards/limits.ts';
import { SERVICE_NAMES, type ServiceName } from '../standards/services.ts';
import { correctionsMessage } from './corrections-message.ts';
import { epochMessage } from './epoch-message.ts';
import type { Last30Days } from './last-30-days.ts';
import {
  type EpochMessage,
  type HeartbeatMessage,
  type LinkMessage,
  type LiveMessage,
  PROTOCOL_VERSION,
  type SnapshotMessage,
  type StoredPeriod,
} from './messages.ts';

export const SNAPSHOT_EVENTS = 100;

/** Data is stale after this long, or after three intervals of a slower input. */
export const FRESH_S = 5;

/** What is known before the first epoch. */
export interface Background {
  readonly station: string | null;
  readonly limits: Limits;
  readonly events: readonly MonitorEvent[];
  readonly month: Last30Days;
}

function ratioLimitsOf(service: ServiceName, own: Limits): Record<string, number> {
  const limits: Record<string, number> = {};
  for (const [name, limit] of standardsFor(service, own).flatMap((standard) =>
    Object.entries(standard.limits),
  )) {
    if (limit && /^(coverage|availability|reliability)/.test(name))
      limits[name] = Math.max(limit, limits[name] ?? 0);
  }
  return limits;
}

/** The monitor's present state, and the stream of messages that changes it. */
export class LiveView {
  readonly #messages = new Subject<LiveMessage>();
  readonly #station: string | null;
  readonly #statuses: StatusesByService = {};
  readonly #events = new Map<string, EventReport>();
  readonly #advice = new Map<string, string>();
  #leaps: LeapSeconds = KNOWN_LEAP_SECONDS;
  #epoch: EpochMessage | null = null;
  #epochAtMs = 0;
  #corrections: SnapshotMessage['corrections'];
  #corrected: { time: string; atMs: number } | null = null;
  #hasReceiver = true;
  #link: LinkMessage = { type: 'link', state: 'down', message: 'The link is opening.', receiver: null };

  readonly #limits: SnapshotMessage['limits'];
  readonly #month: Last30Days;

  constructor({ station, limits, events, month }: Background) {
    this.#station = station;
    this.#limits = Object.fromEntries(SERVICE_NAMES.map((name) => [name, ratioLimitsOf(name, limits)]));
    this.#month = month;
    for (const event of events) this.#remember(event);
  }

  get messages(): Observable<LiveMessage> {
    return this.#messages;
  }

  add(item: Assessment): void {
    switch (item.type) {
      case 'epoch':
        this.#leaps = item.leapSeconds;
        this.#epoch = epochMessage(item, this.#month);
        this.#epochAtMs = performance.now();
        this.#messages.next(this.#epoch);
        break;
      case 'corrections': {
        const message = correctionsMessage(item, this.#leaps);
        this.#corrections = { ...this.#corrections, [item.system]: message };
        if (item.errors.length > 0) this.#corrected = { time: message.time, atMs: performance.now() };
        this.#messages.next(message);
        break;
      }
      case 'event':
        this.#messages.next({ type: 'event', ...this.#remember(item) });
        break;
      case 'status': {
        const { service, satellite, status, reason } = item;
        this.#statuses[service] = { ...this.#statuses[service], [satellite]: { status, reason } };
        this.#messages.next({ type: 'status', service, satellite, status, reason });
        break;
      }
      case 'advice':
        if (item.message === null) this.#advice.delete(item.topic);
        else this.#advice.set(item.topic, item.message);
        this.#messages.next(item);
        break;
    }
  }

  link(state: LinkMessage['state'], message: string): void {
    this.#setLink({ ...this.#link, state, message });
  }

  doWithoutReceiver(): void {
    this.#hasReceiver = false;
    this.link('down', 'This station has no receiver, and runs on corrections alone.');
  }

  showStored(stored: StoredPeriod): void {
    const period = stored.from ? `from ${stored.from} to ${stored.to}` : 'without an epoch so far';
    const message = `This is stored data, ${period}. This server reads no receiver.`;
    if (message !== this.#link.message) this.#setLink({ ...this.#link, message, stored });
  }

  describe(receiver: string): void {
    this.#setLink({ ...this.#link, receiver });
  }

  #setLink(link: LinkMessage): void {
    this.#link = link;
    this.#messages.next(link);
  }

  snapshot(): SnapshotMessage {
    return {
      type: 'snapshot',
      protocol: PROTOCOL_VERSION,
      role: 'station',
      station: this.#station,
      epoch: this.#epoch,
      link: this.#link,
      heartbeat: this.heartbeat(),
      ...(this.#corrections && { corrections: this.#corrections }),
      ...(!this.#hasReceiver && { withoutReceiver: true }),
      limits: this.#limits,
      statuses: this.#statuses,
      events: [...this.#events.values()],
      advice: Object.fromEntries(this.#advice),
    };
  }

  /** A station without a receiver goes by its corrections. */
  #freshness(): Pick<HeartbeatMessage, 'time' | 'age' | 'stale'> {
    const last = this.#hasReceiver
      ? this.#epoch && { time: this.#epoch.time, atMs: this.#epochAtMs }
      : this.#corrected;
    if (!last) return { time: null, age: null, stale: true };
    const freshS = this.#hasReceiver ? Math.max(FRESH_S, 3 * (this.#epoch?.interval ?? 0)) : STALE_AFTER_S;
    const age = rounded((performance.now() - last.atMs) / 1000, 1);
    return { time: last.time, age, stale: age > freshS };
  }

  heartbeat(): HeartbeatMessage {
    const freshness = this.#freshness();
    return { type: 'heartbeat', link: this.#link.state, ...freshness, reason: this.trouble(freshness) };
  }

  /** Why data is not fresh, not assessed or not being stored; null when all is well. */
  trouble({ age, stale } = this.#freshness()): string | null {
    if (this.#link.stored) return this.#link.message;
    if (!this.#hasReceiver) {
      return !stale
        ? (this.#advice.get('storage') ?? null)
        : ['No usable corrections are arriving.', ...this.#advice.values()].join(' ');
    }
    if (!stale) {
      return ['storage', NOT_ASSESSING].flatMap((topic) => this.#advice.get(topic) ?? []).join(' ') || null;
    }
    const staleness = age === null ? 'No epoch has arrived yet.' : `No epoch for ${Math.round(age)} s.`;
    return [staleness, ...this.#advice.values()].join(' ');
  }

  #remember(event: MonitorEvent): EventReport {
    const report = reportEvent(event, this.#leaps);
    this.#events.set([event.start, event.kind, event.service, event.satellite].join(), report);
    if (this.#events.size > SNAPSHOT_EVENTS) {
      const entries = [...this.#events];
      const [oldest] = entries.find(([, { end }]) => end !== null) ?? entries[0] ?? [''];
      this.#events.delete(oldest);
    }
    return report;
  }
}
