import { DAY_S, type GpsTime } from '../../gnss/time.ts';
import type { ReceiverEvent } from '../../protocols/events.ts';
import type { Keepable } from '../memory.ts';

interface Heard {
  readonly event: ReceiverEvent;
  readonly at: GpsTime | null;
}

/** Coefficients and health are uploaded daily. An orbit serves for geometry for a week. */
const lifeOf = ({ type }: ReceiverEvent): number =>
  type === 'almanac' || type === 'almanac-vacancy' ? 7 * DAY_S : DAY_S;

/** What a message is about. Null for data sets and a satellite's own flags, which are always heard anew. */
function subjectOf(event: ReceiverEvent): string | null {
  switch (event.type) {
    case 'ionosphere':
      return `ionosphere ${event.system}`;
    case 'time-offset':
      return `offset ${event.system} ${event.against}`;
    case 'almanac':
      return `almanac ${event.almanac.satellite}`;
    case 'almanac-vacancy':
      return `almanac ${event.satellite}`;
    case 'almanac-health':
      return `health ${event.satellite}`;
    default:
      return null;
  }
}

/** The latest of each message that takes minutes to come round, for the next run to start with. */
export class SlowMessages implements Keepable<Heard[]> {
  readonly #latest = new Map<string, Heard>();
  readonly #hearAgain: (event: ReceiverEvent, at: GpsTime) => void;
  /** Dates those that came before the time was known. */
  #firstTime: GpsTime | null = null;

  constructor(hearAgain: (event: ReceiverEvent, at: GpsTime) => void) {
    this.#hearAgain = hearAgain;
  }

  add(event: ReceiverEvent, at: GpsTime | null): void {
    this.#firstTime ??= at;
    const subject = subjectOf(event);
    if (subject) this.#latest.set(subject, { event, at });
  }

  save(): Heard[] {
    return [...this.#latest.values()].map(({ event, at }) => ({ event, at: at ?? this.#firstTime }));
  }

  restore(messages: Heard[], now: GpsTime): void {
    const firstTime = this.#firstTime ?? now;
    for (const { event, at } of messages) {
      const subject = subjectOf(event);
      if (subject && !this.#latest.has(subject) && at !== null && Math.abs(now - at) <= lifeOf(event))
        this.#hearAgain(event, at);
    }
    this.#firstTime = firstTime;
  }
}
