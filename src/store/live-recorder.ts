import { periodAround } from '../figures/history.ts';
import { KNOWN_LEAP_SECONDS, type LeapSeconds, utcDayOf } from '../gnss/leap-seconds.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { Assessment } from '../monitor/epoch.ts';
import { Backlog } from './backlog.ts';
import type { OnProblem } from './disk.ts';
import { entryFor } from './entry.ts';
import { entryIn, type PendingFile, recordOf } from './pending.ts';
import type { Recorder } from './recorder.ts';
import type { Retention } from './retention.ts';
import { SUM_EVERY_S } from './summaries/summariser.ts';

/** A commit costs some pages beyond its rows, in each table. Shared by so many epochs, that is less than the rows. */
const COMMIT_EVERY = 30;

/**
 * Only a receiver's steady beat is worth gathering. Quicker epochs are a recording being played, whose rows
 * are wanted at once, and after a longer wait the input has paused.
 */
const BEAT_MS = { shortest: 500, longest: 1_500 } as const;

/** While writes fail, only every so many epochs are they tried again. */
const RETRY_EVERY = 5;

/** So many entries of a backlog go into one commit: some tens of milliseconds' work. */
const MOST_AT_ONCE = 500;

/** Two epochs of the slowest input. */
const RECEIVER_SILENT_MS = 60_000;

export interface LiveOptions {
  /** Without it, each epoch is committed as it comes. */
  readonly pending?: PendingFile | undefined;
  /** For an uplink, which sends only what is committed. */
  readonly commitsEachEpoch?: boolean;
  /** Runs before each commit, and throws if there is no database to commit to. */
  readonly prepare?: () => void;
  /** While old rows are still coming back, no day may be summed up or pruned. */
  readonly isIncomplete?: () => boolean;
  readonly backlog?: Backlog;
}

/** Stores what the monitor puts out, and carries on whatever the store does. Nothing here throws. */
export class LiveRecorder {
  /** Why nothing is being stored, or null. */
  problem: string | null = null;
  readonly #recorder: Recorder;
  readonly #onChange: OnProblem;
  readonly #retention: Retention | undefined;
  readonly #options: LiveOptions;
  readonly #backlog: Backlog;
  #pause: NodeJS.Timeout | undefined;
  #lastEpochMs = -Infinity;
  #receivedMs = -Infinity;
  #epochsSinceCommit = 0;
  #isFailing = false;
  #wasLacking = false;
  #day = '';
  #summarising: Promise<void> = Promise.resolve();
  #now: GpsTime | null = null;
  /** The time up to which the hour in progress was last summed, and the pass over the hours that is running. */
  #summedTo: GpsTime | null = null;
  #summing: Promise<void> | null = null;
  #isFinishing = false;

  constructor(recorder: Recorder, onChange: OnProblem, retention?: Retention, options: LiveOptions = {}) {
    this.#retention = retention;
    this.#recorder = recorder;
    this.#onChange = onChange;
    this.#options = options;
    this.#backlog = options.backlog ?? new Backlog();
    for (const record of options.pending?.left.splice(0) ?? [])
      this.#backlog.add(entryIn(record).type, record);
  }

  add(item: Assessment): void {
    if (item.type === 'corrections' && !item.isSampled) return;
    if (item.type === 'epoch') this.#receivedMs = performance.now();
    // While no receiver does, corrections drive the commits, the summaries and the pruning.
    const isAlone = item.type === 'corrections' && performance.now() - this.#receivedMs > RECEIVER_SILENT_MS;
    try {
      const entry = entryFor(item);
      const record = recordOf(entry);
      this.#backlog.add(entry.type, record);
      const isSafe = this.#options.pending?.append(record) ?? false;
      const isOnBeat = (item.type !== 'epoch' && !isAlone) || this.#countEpoch();
      const canWait = isSafe && isOnBeat && item.type !== 'event' && !this.#options.commitsEachEpoch;
      const patience = this.#isFailing ? RETRY_EVERY : canWait ? COMMIT_EVERY : 0;
      if (this.#epochsSinceCommit >= patience) this.#commit();
      if (this.#options.isIncomplete?.()) this.#recorder.summariser.lookAgain();
      else if (item.type === 'epoch') this.#tidy(item);
      else if (isAlone) this.#tidy({ second: item.time });
      this.#commitAtPause();
    } catch (error) {
      this.#fail(error);
    }
  }

  /** Commits what waits, for a reader's sake. */
  catchUp(): void {
    if (!this.#isFailing && !this.#backlog.isEmpty) this.#commit();
  }

  /** True once, when the store holds everything again after failed writes or a salvage. */
  hasRecovered(): boolean {
    const isLacking = this.#isFailing || (this.#options.isIncomplete?.() ?? false);
    this.#wasLacking ||= isLacking;
    if (isLacking || !this.#wasLacking) return false;
    this.catchUp();
    this.#wasLacking = !this.#backlog.isEmpty;
    return !this.#wasLacking;
  }

  async finish(): Promise<void> {
    this.#isFinishing = true;
    clearTimeout(this.#pause);
    do this.#commit();
    while (!this.#isFailing && !this.#backlog.isEmpty);
    this.#options.pending?.close();
    await Promise.all([this.#summarising, this.#summing]);
  }

  /** Returns whether the epoch came on the beat. */
  #countEpoch(): boolean {
    const before = this.#lastEpochMs;
    this.#lastEpochMs = performance.now();
    this.#epochsSinceCommit++;
    return this.#lastEpochMs - before >= BEAT_MS.shortest;
  }

  #commitAtPause(): void {
    clearTimeout(this.#pause);
    if (this.#backlog.isEmpty) return;
    this.#pause = setTimeout(() => {
      this.#commit();
      this.#commitAtPause();
    }, BEAT_MS.longest).unref();
  }

  #commit(): void {
    this.#epochsSinceCommit = 0;
    try {
      this.#options.prepare?.();
      this.#backlog.take(MOST_AT_ONCE, (entries) => this.#recorder.write(entries));
      this.#isFailing = false;
      if (this.#backlog.isEmpty) this.#options.pending?.clear();
      else this.#epochsSinceCommit = COMMIT_EVERY;
      const day = this.#recorder.refusedDay;
      this.#setProblem(
        day && `Nothing is being stored: the receiver's date is ${day}, whose record is pruned and final.`,
      );
    } catch (error) {
      this.#fail(error);
    }
  }

  #tidy({ second, leapSeconds }: { second: GpsTime; leapSeconds?: LeapSeconds }): void {
    try {
      this.#retention?.step();
    } catch {
      // It is tried again later. If storing fails too, that is told.
    }
    this.#sumHours(second, leapSeconds ?? KNOWN_LEAP_SECONDS);
    const { name } = utcDayOf(second, leapSeconds);
    if (name === this.#day) return;
    this.catchUp();
    if (!this.#backlog.isEmpty) return;
    this.#day = name;
    this.#recorder.summariser.lookAgain();
    this.#summarise(second);
  }

  /** The first pass also sums up what an older sismon stored. A stop ends it, and the next run carries on. */
  #sumHours(second: GpsTime, leaps: LeapSeconds): void {
    this.#now = second;
    const { start } = periodAround(second, SUM_EVERY_S, leaps);
    if (start === this.#summedTo || this.#summing || this.#isFailing) return;
    this.catchUp();
    this.#summedTo = start;
    const isToStop = (): boolean => this.#isFinishing || (this.#options.isIncomplete?.() ?? false);
    this.#summing = this.#recorder.summariser
      .catchUp(() => this.#now, isToStop)
      .catch(() => {
        // Readers take the samples until the next pass. If storing fails too, that is told.
      })
      .finally(() => {
        this.#summing = null;
      });
  }

  #summarise(now: GpsTime): void {
    this.#summarising = this.#summarising
      .then(() => (this.#options.isIncomplete?.() ? this.#forgetDay() : this.#recorder.summarise(now)))
      .catch((error: unknown) => this.#fail(error));
  }

  /** The days are then looked over again. */
  #forgetDay(): void {
    this.#day = '';
  }

  #fail(error: unknown): void {
    this.#isFailing = true;
    this.#forgetDay();
    const cause = error instanceof Error ? error.message.replace(/\.$/, '') : String(error);
    this.#setProblem(`Nothing is being stored: ${cause}. Storage resumes by itself when it can.`);
  }

  #setProblem(problem: string | null): void {
    if (problem === this.problem) return;
    this.problem = problem;
    this.#onChange(problem);
  }
}
