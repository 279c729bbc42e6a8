import type { MonitorEvent } from '../../figures/event.ts';
import { MINUTE_S } from '../../gnss/time.ts';
import type { Emit } from '../stage.ts';

/** A fault that comes back this soon is the same fault. */
export const RELAPSE_S = 5 * MINUTE_S;

/** Holds an event's end back until the fault has stayed away, so that one which flaps opens and closes once. */
export class Lingering {
  readonly #emit: Emit<MonitorEvent>;
  readonly #ended = new Map<string, { readonly event: MonitorEvent; quietS: number }>();

  constructor(emit: Emit<MonitorEvent>) {
    this.#emit = emit;
  }

  add(event: MonitorEvent): void {
    const key = `${event.kind} ${event.satellite}`;
    const before = this.#ended.get(key)?.event;
    this.#ended.delete(key);
    const goesOn = before?.start === event.start;
    if (before && !goesOn) this.#emit(before);
    if (event.end !== null) this.#ended.set(key, { event, quietS: 0 });
    else if (!goesOn || before.message !== event.message) this.#emit(event);
  }

  /** Counts the time that epochs stand for, which no jump in their dates can stretch. */
  pass(durationS: number): void {
    for (const [key, ended] of this.#ended) {
      ended.quietS += durationS;
      if (ended.quietS <= RELAPSE_S) continue;
      this.#ended.delete(key);
      this.#emit(ended.event);
    }
  }

  finish(): void {
    this.pass(Number.POSITIVE_INFINITY);
  }
}
