import type { EventReport } from '../figures/event.ts';
import { countersOf, SECOND_CLASSES, type SecondCounts } from '../figures/seconds.ts';
import { entryOf } from '../gnss/maps.ts';
import { DAY_S } from '../gnss/time.ts';
import { FRESH_S } from './live-view.ts';
import type { CorrectionsMessage, EpochMessage, LiveMessage, LiveService } from './messages.ts';

const noSeconds = (): SecondCounts => countersOf({}, 0).seconds;

/** Turns one service's counts of the day, which start again at midnight, into counts that only grow. */
class SecondsCounter {
  readonly total = noSeconds();
  /** The most that the day has shown of each class: a sample that is cut short gives seconds back. */
  #counted = noSeconds();
  #last: Pick<EpochMessage, 'time' | 'interval'> | null = null;

  add({ time, interval }: EpochMessage, { class: current, today: { seconds } }: LiveService): void {
    const last = this.#last;
    this.#last = { time, interval };
    if (last?.time.slice(0, 10) !== time.slice(0, 10)) {
      const midnightS = Date.parse(time.slice(0, 10)) / 1000;
      if (last && midnightS - Date.parse(last.time.slice(0, 10)) / 1000 === DAY_S) {
        // A leap second does not parse, and leaves no gap before midnight.
        this.total.missed += Math.max(0, midnightS - Date.parse(last.time) / 1000 - last.interval) || 0;
        this.#counted = noSeconds();
      } else {
        // At a start or a jump in time, the day's counts are those of earlier runs.
        this.#counted = { ...seconds, [current]: Math.max(0, seconds[current] - interval) };
      }
    }
    for (const name of SECOND_CLASSES) {
      const more = Math.max(0, seconds[name] - this.#counted[name]);
      this.total[name] += more;
      this.#counted[name] += more;
    }
  }
}

/** The little that metrics must remember between scrapes. */
export class MetricsTally {
  readonly seconds = new Map<string, SecondsCounter>();
  /** All of them, where a snapshot holds only the latest. */
  readonly openEvents = new Map<string, EventReport>();
  /** By system, the last corrections and when they came. */
  readonly corrections = new Map<string, { readonly message: CorrectionsMessage; readonly atMs: number }>();
  #epochAtMs = performance.now();
  #freshForS = -1;

  /** Since the last epoch, or since the start if none has come. */
  get ageS(): number {
    return (performance.now() - this.#epochAtMs) / 1000;
  }

  get isFresh(): boolean {
    return this.ageS <= this.#freshForS;
  }

  add(message: LiveMessage): void {
    if (message.type === 'event') {
      const key = [message.time, message.kind, message.service, message.satellite].join();
      if (message.end === null) this.openEvents.set(key, message);
      else this.openEvents.delete(key);
    }
    if (message.type === 'corrections')
      this.corrections.set(message.system, { message, atMs: performance.now() });
    if (message.type !== 'epoch') return;
    this.#epochAtMs = performance.now();
    this.#freshForS = Math.max(FRESH_S, 3 * message.interval);
    for (const [name, service] of Object.entries(message.services)) {
      entryOf(this.seconds, name, () => new SecondsCounter()).add(message, service);
    }
  }
}
