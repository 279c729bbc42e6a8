import type { MonitorEvent } from '../figures/event.ts';
import type { GpsTime } from '../gnss/time.ts';
import { boundLog, isSqliteError } from './database.ts';
import { wholeExtent } from './days.ts';
import type { Queries } from './queries.ts';

export interface Post {
  readonly turn: number;
  /** A digest of the URL. */
  readonly address: string;
  readonly body: string;
}

/** An event whose close is still to be posted. `held` marks one that is over, and says whether a post opened it. */
export type Unclosed = MonitorEvent & { readonly held?: 'opened' | 'brief' };

const SAVE_AGAIN_MS = 5_000;

/** The stored copy of the webhooks' queues. It is written between epochs, and catches up after a full disk. */
export class Outbox {
  readonly #queries: Queries;
  readonly #added = new Set<Post>();
  readonly #removed = new Set<Post>();
  #open: readonly Unclosed[] | null = null;
  #turn: number;
  #timer: NodeJS.Timeout | undefined;

  constructor(queries: Queries) {
    this.#queries = queries;
    this.#turn =
      queries.one<{ last: number | null }>('SELECT max(turn) AS last FROM webhook_posts')?.last ?? 0;
  }

  /** What an earlier run did not deliver, oldest first. */
  leftPosts(): Post[] {
    return this.#queries.all('SELECT turn, address, body FROM webhook_posts ORDER BY turn');
  }

  /** The events that an earlier run left open, with the ends that the record gives them. */
  leftEvents(): Unclosed[] {
    return this.#queries
      .all<{ event: string }>('SELECT event FROM webhook_events ORDER BY rowid')
      .map((row) => {
        const event = JSON.parse(row.event) as Unclosed;
        if (event.held) return event;
        const stored = this.#queries.one<{ end: GpsTime | null }>(
          'SELECT end_second AS end FROM events WHERE second = ? AND kind = ? AND service = ? AND satellite = ?',
          ...[event.start, event.kind, event.service ?? '', event.satellite ?? ''],
        );
        const end = stored?.end ?? Math.max(event.start, wholeExtent(this.#queries)?.end ?? 0);
        return { ...event, end: end as GpsTime };
      });
  }

  add(address: string, body: string): Post {
    const post = { turn: ++this.#turn, address, body };
    this.#added.add(post);
    this.#saveIn(0);
    return post;
  }

  remove(post: Post): void {
    if (!this.#added.delete(post)) this.#removed.add(post);
    this.#saveIn(0);
  }

  setOpenEvents(events: readonly Unclosed[]): void {
    this.#open = events;
    this.#saveIn(0);
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#save();
  }

  #saveIn(delayMs: number): void {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      if (!this.#save()) this.#saveIn(SAVE_AGAIN_MS);
    }, delayMs);
  }

  #save(): boolean {
    try {
      boundLog(this.#queries.database);
      this.#queries.atomically(() => this.#write());
    } catch (error) {
      // The recorder meets the same fault, and tells of it.
      if (isSqliteError(error)) return false;
      throw error;
    }
    this.#added.clear();
    this.#removed.clear();
    this.#open = null;
    return true;
  }

  #write(): void {
    const queries = this.#queries;
    for (const { turn } of this.#removed) queries.run('DELETE FROM webhook_posts WHERE turn = ?', turn);
    for (const { turn, address, body } of this.#added) {
      queries.run('INSERT OR REPLACE INTO webhook_posts VALUES (?, ?, ?)', turn, address, body);
    }
    if (!this.#open) return;
    queries.run('DELETE FROM webhook_events');
    for (const event of this.#open)
      queries.run('INSERT INTO webhook_events VALUES (?)', JSON.stringify(event));
  }
}
