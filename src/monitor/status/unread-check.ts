import { SYSTEM_NAMES } from '../../gnss/satellite.ts';
import type { ReceiverEvent } from '../../protocols/events.ts';
import { UNREAD, type Unread } from '../../protocols/unread.ts';
import type { Advice } from '../epoch.ts';
import type { Emit } from '../stage.ts';

/** Half a minute at 1 Hz, in which the same measurements may yet come in a kind that is read. */
const PATIENCE_MESSAGES = 30;

/** Names the measurements that come only in a kind of message that is not decoded. */
export class UnreadCheck {
  readonly #emit: Emit<Advice>;
  readonly #counts = new Map<Unread, number>();
  readonly #measured = new Set<string>();
  #message: string | null = null;

  constructor(emit: Emit<Advice>) {
    this.#emit = emit;
  }

  /** Whether any such message has come. */
  get hasHeard(): boolean {
    return this.#counts.size > 0;
  }

  add(event: ReceiverEvent): void {
    const unread = event.type === 'skipped' ? UNREAD.get(event.kind) : undefined;
    if (unread) {
      const count = (this.#counts.get(unread) ?? 0) + 1;
      this.#counts.set(unread, count);
      if (count === PATIENCE_MESSAGES) this.tell();
    } else if (event.type === 'measurements' && this.hasHeard) {
      for (const { satellite } of event.measurements) this.#measured.add(satellite.charAt(0));
      if (this.#message !== null) this.tell();
    }
  }

  tell(): void {
    const lost = [...this.#counts.keys()].filter(({ system }) =>
      system ? !this.#measured.has(system) : this.#measured.size === 0,
    );
    const came = lost.map(({ name, system }) => (system ? `${name} for ${SYSTEM_NAMES[system]}` : name));
    const wanted = new Set(lost.map(({ instead }) => instead));
    const message =
      lost.length > 0
        ? `Measurements come in a form that sismon does not read, and are not assessed: ${came.join(', ')}. Turn on ${[...wanted].join(', and ')}.`
        : null;
    if (message !== this.#message) this.#emit({ type: 'advice', topic: 'unread-measurements', message });
    this.#message = message;
  }
}
