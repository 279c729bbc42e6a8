import { Subject } from 'rxjs';
import { boundLog, isSqliteError } from '../store/database.ts';
import type { Allowance } from '../store/disk.ts';
import type { Queries } from '../store/queries.ts';
import { propertyOf, saveProperty } from '../store/station.ts';
import type { Fault } from './store/faults.ts';
import { prune } from './store/retention.ts';
import type { Station } from './store/stations.ts';
import { HubStore } from './store/store.ts';
import { type Refusal, refuseLetter, storeLetter } from './store-message.ts';

export interface Delivery {
  readonly subject: string;
  readonly data: Uint8Array;
  /** Its place in the stream. */
  readonly seq: number;
  /** The broker's record of it, with the time at which it came. */
  readonly info?: { readonly timestampNanos: number };
}

/** It is stored in the same transaction as the messages, so each is counted once. */
export interface Progress {
  /** Which stream and subjects `seq` counts in. */
  source: string;
  seq: number;
  taken: number;
  setAside: Record<string, number>;
  lastSetAside: { subject: string; reason: string }[];
}

const KEPT_ASIDE = 20;
const SUM_EVERY_MS = 300_000;
const UPKEEP_MS = 150;

/** Takes stations' messages into the store. */
export class Hub {
  /** Each fault that is new or has changed, once that is stored. */
  readonly faults = new Subject<Fault>();
  readonly warnings = new Subject<string>();
  store: HubStore;
  progress: Progress;
  readonly #allowance: Allowance;

  constructor(queries: Queries, allowance: Allowance) {
    this.#allowance = allowance;
    this.store = new HubStore(queries);
    this.progress = progressIn(queries);
  }

  /** Stores all of a batch, or throws for a fault of the database. */
  take(source: string, batch: readonly Delivery[]): void {
    try {
      this.#record(source, batch, (delivery) =>
        storeLetter(this.store, delivery, (delivery.info?.timestampNanos ?? 0) / 1e6),
      );
    } catch (error) {
      if (isSqliteError(error) && !/CONSTRAINT|MISMATCH|TOOBIG/.test(error.code)) throw error;
      // Halving finds the message that cannot be used, and saves the others.
      const half = batch.length >> 1;
      if (half > 0) for (const part of [batch.slice(0, half), batch.slice(half)]) this.take(source, part);
      else this.#record(source, batch, (delivery) => refuseLetter(this.store, delivery));
    }
  }

  /** A bounded share of the work that can wait, but for pruning, which must keep pace. */
  upkeep(): void {
    while (this.#write(() => prune(this.store, this.#allowance)));
    this.reviewFaults();
    this.sumUp(
      [...this.store.stations.byName.values()].filter(
        ({ summedMs }) => performance.now() - summedMs > SUM_EVERY_MS,
      ),
    );
  }

  reviewFaults(): void {
    const changed: Fault[] = [];
    const told = (fault: Fault | null): string => JSON.stringify({ ...fault, hearing: fault?.hearing.quiet });
    this.#write(() => {
      for (const until = performance.now() + UPKEEP_MS; performance.now() < until; ) {
        const reviewed = this.store.faults.reviewNext();
        if (!reviewed) break;
        if (told(reviewed.before) !== told(reviewed.after)) changed.push(reviewed.after);
      }
    });
    for (const fault of changed) this.faults.next(fault);
  }

  /** Brings these stations' days up to date for as long as time allows, those that have waited longest first. */
  sumUp(stations: readonly Station[]): void {
    const until = performance.now() + UPKEEP_MS;
    this.#write(() => {
      for (const station of stations.toSorted((a, b) => a.summedMs - b.summedMs)) {
        if (performance.now() > until) break;
        for (const series of station.series.values()) this.store.sumUp(series);
        station.summedMs = performance.now();
      }
    });
  }

  /** On a full disk a request is still answered, from what is summed up. */
  sumUpIfAble(stations: readonly Station[]): void {
    try {
      this.sumUp(stations);
    } catch (error) {
      if (!isSqliteError(error)) throw error;
    }
  }

  #record(
    source: string,
    batch: readonly Delivery[],
    take: (delivery: Delivery) => (Refusal | null)[],
  ): void {
    this.#write(() => {
      const { progress } = this;
      const isReadAnew = source !== progress.source || (batch[0]?.seq ?? Infinity) < progress.seq;
      if (isReadAnew) this.store.names.forgetAll();
      for (const delivery of batch) {
        for (const refusal of take(delivery)) count(progress, delivery, refusal);
        progress.seq = delivery.seq;
      }
      progress.source = source;
      progress.lastSetAside = progress.lastSetAside.slice(-KEPT_ASIDE);
      saveProperty(this.store.queries, 'progress', JSON.stringify(progress));
    });
    for (const warning of this.store.names.warnings.splice(0)) this.warnings.next(warning);
  }

  #write<Result>(change: () => Result): Result {
    const { queries } = this.store;
    boundLog(queries.database);
    try {
      return queries.atomically(() => {
        const result = change();
        this.store.flush();
        return result;
      });
    } catch (error) {
      // What was remembered of the rolled-back rows is no longer true.
      this.store = new HubStore(queries);
      this.progress = progressIn(queries);
      throw error;
    }
  }
}

function count(progress: Progress, { subject }: Delivery, refusal: Refusal | null): void {
  if (refusal) {
    const [kind, reason] = refusal;
    progress.setAside[kind] = (progress.setAside[kind] ?? 0) + 1;
    progress.lastSetAside.push({ subject: subject.slice(0, 200), reason });
  } else progress.taken++;
}

const progressIn = (queries: Queries): Progress => ({
  ...{ source: '', seq: 0, taken: 0, setAside: { malformed: 0, 'unknown-version': 0 }, lastSetAside: [] },
  ...(JSON.parse(propertyOf(queries, 'progress') ?? '{}') as Partial<Progress>),
});
