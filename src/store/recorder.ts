import type { Site } from '../figures/sample.ts';
import { ALL_TIME, coveringSpan, overlapS, type Span } from '../figures/seconds.ts';
import type { CorrectedEpoch } from '../figures/signal-in-space/epoch.ts';
import { REPEAT_AFTER_S } from '../figures/tally/tally.ts';
import { KNOWN_LEAP_SECONDS, type LeapSeconds, utcDayOf } from '../gnss/leap-seconds.ts';
import { type GpsTime, later } from '../gnss/time.ts';
import type { Advice, Assessment } from '../monitor/epoch.ts';
import type { Limits } from '../standards/limits.ts';
import { keepCorrectionDays, reopenDay } from './corrections/days.ts';
import { rowExtent, saveCorrections } from './corrections/epochs.ts';
import { saveDataSet, saveJump } from './data-sets.ts';
import { keepSummaries, outdateSummaries, wholeExtent } from './days.ts';
import { type Entry, type EpochRows, entryFor } from './entry.ts';
import { closeOpenEvents, saveEvent } from './events.ts';
import { boundLog, isSqliteError } from './faults.ts';
import { dropNote, saveNote } from './notes.ts';
import { type Declared, ProvenanceWriter } from './provenance.ts';
import { isPruned } from './pruned.ts';
import type { Queries } from './queries.ts';
import { saveReading } from './readings.ts';
import { holdDay } from './retention.ts';
import { SampleWriter } from './samples.ts';
import { leapSecondsOf, saveLeapSeconds, saveProperty, saveSite } from './station.ts';
import { saveStatus } from './statuses.ts';
import { Summariser } from './summaries/summariser.ts';

interface RecorderOptions extends Declared {
  readonly station?: string | undefined;
  readonly limits?: Limits | undefined;
  /** It only finishes an earlier run's writing, so settings and open events stay as they are. */
  readonly resumes?: boolean;
  /** A page will show the database, so even a scratch one keeps data sets and readings. */
  readonly isServed?: boolean | undefined;
}

/** Writes what the monitor puts out. */
export class Recorder {
  /** Epochs that were left alone because their seconds were stored already. */
  repeatedEpochs = 0;
  /** The day of the last epoch, if that was left alone because the day is pruned. */
  refusedDay: string | null = null;
  /** The time that the input's epochs span, and that its notices do. */
  epochSpan: Span | null = null;
  noticeSpan: Span | null = null;
  readonly summariser: Summariser;
  readonly #queries: Queries;
  readonly #properties: Record<string, string | undefined>;
  /** By topic, the advice that reports repeat. */
  readonly #notes = new Map<string, { readonly message: string; readonly start: GpsTime }>();
  readonly #provenance: ProvenanceWriter;
  readonly #isServed: boolean;
  #hasBegun: boolean;
  /** The database that has this run's settings, and of which the rest is remembered. */
  #database: Queries['database'] | null;
  #samples: SampleWriter | null = null;
  #site: Site | null = null;
  #leaps: LeapSeconds = KNOWN_LEAP_SECONDS;
  /** What the current transaction has added, and what has been added since summaries were last kept. */
  #added: Span | null = null;
  #touched: Span | null = null;
  /** The times of the corrections that have been added since summaries were last kept. */
  #corrected: Span | null = null;
  /** The day that the current transaction last admitted. */
  #admitted: Span | null = null;

  constructor(queries: Queries, options: RecorderOptions = {}) {
    const { station, limits, resumes = false } = options;
    this.#provenance = new ProvenanceWriter(options);
    this.#queries = queries;
    this.summariser = new Summariser(queries);
    this.#isServed = options.isServed ?? false;
    this.#hasBegun = resumes;
    this.#database = resumes ? queries.database : null;
    this.#properties = { station, limits: JSON.stringify(limits ?? {}) };
    try {
      this.#begin();
    } catch (error) {
      // A full disk must not stop a start. The first write tries again, and tells.
      if (!isSqliteError(error)) throw error;
    }
  }

  /** All of it is stored, or if this throws, none. */
  write(items: readonly (Assessment | Entry)[]): void {
    if (items.length === 0) return;
    const { database } = this.#queries;
    try {
      this.#commit(items);
    } catch (error) {
      // A damaged file may have given way to a new one.
      if (this.#queries.database === database) throw error;
      this.#commit(items);
    }
  }

  #commit(items: readonly (Assessment | Entry)[]): void {
    this.#begin();
    boundLog(this.#queries.database);
    try {
      this.#queries.atomically(() => {
        for (const item of items) this.#write(entryFor(item));
        const end = this.epochSpan?.end;
        if (end)
          for (const [topic, { message, start }] of this.#notes)
            saveNote(this.#queries, topic, message, { start, end });
        if (this.#added) outdateSummaries(this.#queries, this.#added, this.#leaps);
        this.summariser.outdate();
      });
    } catch (error) {
      // What was remembered of the rolled-back rows is no longer true.
      this.#forget();
      throw error;
    } finally {
      this.#touched = coveringSpan(this.#touched, this.#added);
      this.#added = null;
      this.#admitted = null;
    }
  }

  /** Sums up the days that have no summary, save those near `now` and any that are written to meanwhile. */
  async summarise(now: GpsTime | null = null): Promise<void> {
    this.#touched = now === null ? null : { start: now, end: later(now, 1) };
    this.#corrected = this.#touched;
    const { database } = this.#queries;
    const isInUse = (day: Span): boolean => {
      // What was read across a change of database is incomplete.
      if (this.#queries.database !== database) return true;
      const reach = { start: later(day.start, -REPEAT_AFTER_S), end: day.end };
      return this.#touched !== null && overlapS(reach, this.#touched) > 0;
    };
    // A day's hours come first, because a day that is summed up may be pruned.
    await keepSummaries(this.#queries, leapSecondsOf(this.#queries), isInUse, (day) =>
      this.summariser.sum(day),
    );
    // A live station does this apart, so that an old database's hours hold up no day.
    if (now === null) await this.summariser.catchUp(() => null);
    await keepCorrectionDays(
      this.#queries,
      leapSecondsOf(this.#queries),
      (day) =>
        this.#queries.database !== database || (!!this.#corrected && overlapS(day, this.#corrected) > 0),
    );
  }

  /** No report reads it, so a scratch database needs none. */
  get #keepsEvidence(): boolean {
    return this.#isServed || !this.#queries.database.memory;
  }

  #begin(): void {
    if (this.#database === this.#queries.database) return;
    if (!this.#hasBegun)
      closeOpenEvents(
        this.#queries,
        (wholeExtent(this.#queries) ?? rowExtent(this.#queries, ALL_TIME))?.end ?? (0 as GpsTime),
      );
    this.#hasBegun = true;
    for (const [name, value] of Object.entries(this.#properties)) {
      if (value !== undefined) saveProperty(this.#queries, name, value);
    }
    this.#forget();
    this.#database = this.#queries.database;
  }

  #forget(): void {
    this.#samples = null;
    this.#provenance.forget();
    this.#site = null;
    this.#leaps = KNOWN_LEAP_SECONDS;
  }

  /** Queues the day of this time for pruning. Returns false if it is pruned already, and takes no more rows. */
  #admit(time: GpsTime): boolean {
    if (this.#admitted && time >= this.#admitted.start && time < this.#admitted.end) return true;
    const day = utcDayOf(time, this.#leaps);
    if (isPruned(this.#queries, day)) return false;
    holdDay(this.#queries, day);
    this.#admitted = day;
    return true;
  }

  #write(item: Entry): void {
    switch (item.type) {
      case 'rows':
        this.#writeEpoch(item);
        break;
      case 'status':
        saveStatus(this.#queries, item);
        this.#noticed(item.time);
        break;
      case 'data-set':
        if (this.#keepsEvidence && this.#admit(item.ephemeris.toe)) saveDataSet(this.#queries, item);
        this.#noticed(item.time);
        break;
      case 'corrections':
        this.#writeCorrections(item);
        break;
      case 'advice':
        this.#writeAdvice(item);
        break;
      case 'identity':
        this.#provenance.hear(item);
        break;
      case 'jump':
        if (this.#admit(item.time)) saveJump(this.#queries, item);
        break;
      case 'event':
        saveEvent(this.#queries, item);
        this.#noticed(item.start);
        break;
    }
  }

  #writeCorrections(epoch: CorrectedEpoch): void {
    const { time, isSampled } = epoch;
    this.#noticed(time);
    if (!isSampled || !this.#admit(time) || !reopenDay(this.#queries, utcDayOf(time, this.#leaps))) return;
    saveCorrections(this.#queries, epoch);
    this.#corrected = coveringSpan(this.#corrected, { start: time, end: later(time, 1) });
  }

  #writeAdvice({ topic, message, noteFrom }: Advice): void {
    if (noteFrom === undefined) return;
    if (message !== null) this.#notes.set(topic, { message, start: noteFrom });
    else if (this.#notes.delete(topic)) dropNote(this.#queries, topic);
  }

  #noticed(time: GpsTime): void {
    this.noticeSpan = coveringSpan(this.noticeSpan, { start: time, end: later(time, 1) });
  }

  #writeEpoch(epoch: EpochRows): void {
    const { second, durationS, site, rows } = epoch;
    const leapSeconds = epoch.leapSeconds ?? KNOWN_LEAP_SECONDS;
    this.epochSpan = coveringSpan(this.epochSpan, { start: second, end: later(second, durationS) });
    if (leapSeconds !== this.#leaps) saveLeapSeconds(this.#queries, leapSeconds);
    this.#leaps = leapSeconds;
    this.refusedDay = this.#admit(second) ? null : utcDayOf(second, leapSeconds).name;
    this.#samples ??= new SampleWriter(this.#queries);
    const added = rows.filter((row) => this.#admit(row[0]) && this.#samples?.addRow(row));
    if (added.length === 0) {
      this.repeatedEpochs++;
      return;
    }
    for (const [at] of added) this.summariser.added(at);
    const start = Math.min(...added.map(([at]) => at)) as GpsTime;
    this.#added = coveringSpan(this.#added, { start, end: later(second, durationS) });
    if (site && site !== this.#site) saveSite(this.#queries, second, site);
    this.#site = site;
    if (epoch.reading && this.#keepsEvidence) saveReading(this.#queries, epoch.reading);
    this.#provenance.save(this.#queries, second, leapSeconds);
  }
}
