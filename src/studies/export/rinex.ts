import { setImmediate } from 'node:timers/promises';
import { LONGEST_INTERVAL_S, type Span } from '../../figures/seconds.ts';
import { HeardNavigation } from '../../formats/rinex/write/heard.ts';
import { rinexNames } from '../../formats/rinex/write/name.ts';
import { navigationHeader } from '../../formats/rinex/write/navigation.ts';
import { ObservationWriter } from '../../formats/rinex/write/observations.ts';
import type { Origin } from '../../formats/rinex/write/text.ts';
import { formatGpsAsUtc, type LeapSeconds, utcDayOf, utcOffsetS } from '../../gnss/leap-seconds.ts';
import { isSameValue } from '../../gnss/records.ts';
import { type GpsTime, later } from '../../gnss/time.ts';
import type { Vector } from '../../gnss/vector.ts';
import { TimeGate } from '../../monitor/status/time-gate.ts';
import type { Measurements, ReceiverEvent } from '../../protocols/events.ts';
import { PreciseFiles } from '../../sources/files/precise.ts';
import { readFiles } from '../../sources/files/read.ts';
import { extend } from '../../store/coverage.ts';
import { dataSetsAt } from '../../store/data-sets.ts';
import { SOFTWARE } from '../../store/provenance.ts';
import { leapSecondsOf } from '../../store/station.ts';
import { type Description, describer, type Named } from './description.ts';
import type { Draft, ExportJob } from './output.ts';
import { isJustAfter, NotHeld, pathsWithLead, periodText, type Recording } from './recording.ts';

export interface RinexOptions {
  /** For the header: what outranks the database, and what serves where neither it nor the receiver says. */
  readonly given?: Named;
  readonly configured?: Named;
  /** One pair of files, whatever changes. Otherwise each UTC day, site and set of equipment has its own. */
  readonly isUnsplit?: boolean;
}

/** Time tags this close are one epoch. */
const SAME_EPOCH_S = 0.004;

/** A live station's epochs wait no longer for an export. */
const SLICE_MS = 10;

interface Pair {
  readonly day: Span;
  readonly description: Description;
  readonly writer: ObservationWriter;
  readonly observations: Draft;
  readonly navigation: Draft;
  readonly comments: string[];
  records: number;
}

/** Sorts a station's events into pairs of observation and navigation files. */
class RinexFiles {
  readonly covered: Span[] = [];
  readonly heard = new HeardNavigation();
  isPast = false;
  repeated = 0;
  misdated = 0;
  readonly #job: ExportJob;
  readonly #options: RinexOptions;
  readonly #leaps: LeapSeconds;
  readonly #describe: (second: GpsTime) => Description;
  #pair: Pair | null = null;
  #stated: Named = {};
  #statedM: Vector | undefined;

  constructor(job: ExportJob, options: RinexOptions) {
    this.#job = job;
    this.#options = options;
    this.#leaps = leapSecondsOf(job.queries);
    this.#describe = describer(job, options.given ?? {});
  }

  add(event: ReceiverEvent): void {
    if (event.type === 'identity') this.#stated = { ...this.#stated, ...event };
    if (event.type === 'site') this.#statedM = event.ecefM;
    if (event.type === 'skipped' && event.kind === 'misdated-epoch' && this.#pair && !this.isPast)
      this.misdated++;
    if (event.type === 'measurements') {
      if (event.measurements.length === 0) return;
      this.#epoch(event);
    }
    this.heard.hear(event);
  }

  close(): void {
    if (!this.#pair) return;
    const { description, writer, observations, navigation, comments, records } = this.#pair;
    this.#pair = null;
    const station = {
      ...this.#stated,
      ...this.#options.configured,
      ...description,
      siteM: description.siteM ?? this.#statedM,
    };
    const names = rinexNames(station.marker, writer);
    const origin = (...more: string[]): Origin => ({
      program: SOFTWARE,
      agency: station.operator ?? '',
      createdAt: Date.now() / 1000,
      comments: more,
    });
    const site = station.siteM
      ? `The position is the antenna's own (${description.origin ?? 'as the input states it'}).`
      : 'The position is not known.';
    observations.finish(names.observations, writer.header(station, origin(site, ...comments)));
    const relayed = this.heard.hasRelayed
      ? ['Some records are from a second source, not heard by this station.']
      : [];
    const header = navigationHeader(
      this.heard.models(writer.first),
      utcOffsetS(writer.first, this.#leaps),
      origin(...relayed),
    );
    if (records > 0) navigation.finish(names.navigation, header);
    else this.#job.warn(`No ephemeris is known for ${names.observations}, so it has no navigation file.`);
  }

  #epoch(event: Measurements): void {
    const { span } = this.#job;
    const second = Math.round(event.time) as GpsTime;
    this.isPast ||= isJustAfter(second, span);
    if (second < span.start || second >= span.end) return;
    const pair = this.#pairFor(second, event.time);
    const { writer } = pair;
    if (writer.epochs > 0 && event.time < writer.last + SAME_EPOCH_S) {
      this.repeated++;
      return;
    }
    const isUnbroken = event.time - writer.last <= LONGEST_INTERVAL_S;
    extend(this.covered, {
      start: isUnbroken ? (Math.round(writer.last) as GpsTime) : second,
      end: later(second, 1),
    });
    for (const record of this.heard.records(event.time, this.#leaps)) {
      pair.navigation.add(record);
      pair.records++;
    }
    pair.observations.add(writer.epoch(event));
  }

  #pairFor(second: GpsTime, time: GpsTime): Pair {
    const [pair, description] = [this.#pair, this.#describe(second)];
    if (pair) {
      const isSame = description === pair.description || isSameValue(description, pair.description);
      if (isSame && second >= pair.day.start && second < pair.day.end) return pair;
      if (this.#options.isUnsplit) {
        if (!isSame && pair.comments.length === 0)
          pair.comments.push(
            `The site or the equipment changed at ${formatGpsAsUtc(second, this.#leaps)}. This header holds until then.`,
          );
        return pair;
      }
    }
    this.close();
    this.heard.beginFile(second);
    this.#pair = {
      day: utcDayOf(second, this.#leaps),
      description,
      writer: new ObservationWriter(time),
      observations: this.#job.draft('rinex-obs'),
      navigation: this.#job.draft('rinex-nav'),
      comments: [],
      records: 0,
    };
    return this.#pair;
  }
}

/** Writes the observations and the navigation data of a span, and returns the time that they cover. */
export async function exportRinex(
  recording: Recording,
  job: ExportJob,
  options: RinexOptions = {},
): Promise<Span[]> {
  const { span, warn, signal, onProgress } = job;
  const paths = await pathsWithLead(recording, span);
  const files = new RinexFiles(job, options);
  // Some receivers give a data set only once, which may be hours before the span.
  for (const { ephemeris, second, healthy } of dataSetsAt(job.queries, span.start))
    files.heard.addStored(ephemeris, second, healthy);
  const gate = new TimeGate((event) => files.add(event));
  const products = { files: new PreciseFiles(), async compare(): Promise<void> {} };
  let restedAtMs = performance.now();
  for await (const batch of readFiles(paths, {
    ...recording.options,
    products,
    onProgress,
    onWarning: warn,
  })) {
    for (const event of batch) {
      gate.add(event);
      if (performance.now() - restedAtMs < SLICE_MS) continue;
      await setImmediate();
      signal?.throwIfAborted();
      restedAtMs = performance.now();
    }
    if (files.isPast) break;
  }
  gate.settle();
  files.close();
  if (files.covered.length === 0)
    throw new NotHeld(`${recording.name} holds no measurements${periodText(span)}, so there is no RINEX.`);
  if (files.misdated > 0) warn(`${files.misdated} epochs with a false time are left out.`);
  if (files.repeated > 0) warn(`${files.repeated} epochs repeat an earlier time, and are left out.`);
  if (files.heard.hasCnav) warn('GPS CNAV data sets are left out, because RINEX 3 has no record for them.');
  return files.covered;
}
