import type { Entry } from './entry.ts';
import { entryIn, MOST_WAITING_BYTES } from './pending.ts';

/** What is dropped first comes first. Events are few, and matter most. */
const DROPPING_ORDER: readonly Entry['type'][] = [
  'corrections',
  'identity',
  'rows',
  'data-set',
  'jump',
  'status',
  'advice',
  'event',
];

/** Dropping goes on down to this share of the bound, so that it is seldom needed. */
const AFTER_DROPPING = 0.95;

/** The entries that wait for a commit, packed, in a bounded amount of memory. */
export class Backlog {
  readonly #mostBytes: number;
  #waiting: { readonly type: Entry['type']; readonly record: Buffer }[] = [];
  #bytes = 0;

  constructor(mostBytes: number = MOST_WAITING_BYTES) {
    this.#mostBytes = mostBytes;
  }

  get isEmpty(): boolean {
    return this.#waiting.length === 0;
  }

  add(type: Entry['type'], record: Buffer): void {
    this.#waiting.push({ type, record });
    this.#bytes += record.length;
    if (this.#bytes > this.#mostBytes) for (const dropped of DROPPING_ORDER) this.#dropOldest(dropped);
  }

  /** Hands over the oldest entries, and forgets them unless `write` throws. */
  take(count: number, write: (entries: Entry[]) => void): void {
    write(this.#waiting.slice(0, count).map(({ record }) => entryIn(record)));
    for (const { record } of this.#waiting.splice(0, count)) this.#bytes -= record.length;
  }

  #dropOldest(dropped: Entry['type']): void {
    this.#waiting = this.#waiting.filter(({ type, record }) => {
      if (type !== dropped || this.#bytes <= AFTER_DROPPING * this.#mostBytes) return true;
      this.#bytes -= record.length;
      return false;
    });
  }
}
