import { type Content, type Listener, UNHEARD } from '../../formats/content.ts';
import { readNavigation } from '../../formats/rinex/navigation/read.ts';
import { InputError } from '../../gnss/input-error.ts';
import type { Signal } from '../../gnss/signal.ts';
import { DAY_S, type GpsTime, later } from '../../gnss/time.ts';
import { measuredAt, type ReceiverEvent } from '../../protocols/events.ts';
import { ClueFinder } from '../../protocols/relay/clues.ts';
import { BATCH_EVENTS, Broadcast } from './broadcast.ts';
import { epochAt, playCaptures, startOf, surveyCaptures } from './captures.ts';
import { findCorrections, playCorrections, RecordedCorrections } from './corrections.ts';
import { playObservations, surveyObservations } from './observations.ts';
import type { PreciseFiles } from './precise.ts';
import { findNavigation, SecondSource } from './second-source.ts';
import { sortByKind } from './sort.ts';

export interface ReadOptions {
  /** Of RINEX observations, read only these. */
  readonly signals?: readonly Signal[];
  /** Roughly when a capture was made, for protocols that do not tell the week. */
  readonly near?: GpsTime;
  /** Files and folders of navigation data that the station did not hear itself. */
  readonly navigation?: readonly string[];
  /** Files and folders of recorded correction streams. */
  readonly corrections?: readonly string[];
  /** A correction stream is read as any capture is: message by message, with no need of a date. */
  readonly isVerbatim?: boolean;
  /** Takes the SP3 and ANTEX files. `compare` is called after the last batch, while they can still be read. */
  readonly products?: { readonly files: PreciseFiles; compare(): Promise<void> };
  /** Sees the bytes of captures, just before they are decoded. */
  readonly onBytes?: (bytes: Uint8Array) => void;
  /** From 0 to 1. */
  readonly onProgress?: (share: number) => void;
  readonly onWarning?: (message: string) => void;
  /** Also told those warnings that the reader of a report needs. */
  readonly onNote?: (message: string) => void;
}

type Batches = AsyncIterable<readonly ReceiverEvent[]>;

/** Enough records to tell when a navigation file starts. */
const DATING_RECORDS = 100;

/** What captures or RINEX files tell, in order of time. They are read only as fast as the batches are taken. */
export async function* readFiles(paths: readonly string[], options: ReadOptions = {}): Batches {
  const finished = new AbortController();
  try {
    const { onWarning = UNHEARD.warn } = options;
    const own = await sortByKind(paths, finished.signal, onWarning, options.products?.files.take);
    const second = await findNavigation(options.navigation ?? [], finished.signal, onWarning);
    if (options.isVerbatim) own.captures.push(...own.corrections.splice(0));
    own.corrections.push(...(await findCorrections(options.corrections ?? [], finished.signal, onWarning)));
    if (options.products && Object.values(own).flat().length === 0)
      throw new InputError(
        'SP3 and ANTEX files need a capture, or RINEX observations or navigation, beside them',
      );
    await options.products?.files.addNavigation([...own.navigation, ...second.navigation]);
    const isCorrected = own.corrections.length > 0;
    const measured = [...own.observations, ...own.captures];
    const listener = listenerFor([...Object.values(own), ...Object.values(second)].flat(), options);
    const broadcast = await Broadcast.survey(own.navigation, listener, measured.length === 0 && !isCorrected);
    const relay = await Broadcast.survey(second.navigation, listener, false);
    const files = await surveyObservations(own.observations, listener);
    const [capture] = own.captures;
    const near =
      options.near ??
      (((capture || isCorrected) && (await dateOf([...own.navigation, ...second.navigation]))) || undefined);

    const finder = new ClueFinder();
    if (own.navigationCaptures.length + second.navigationCaptures.length > 0) {
      // GPS's week has ten bits, so its ephemerides take their era from the measurements.
      const era = files[0]?.first.time ?? (capture && (await startOf(capture))) ?? near;
      await broadcast.addCaptures(own.navigationCaptures, era, finder);
      await relay.addCaptures(second.navigationCaptures, era, finder);
    }

    let batches = broadcast.before(Number.POSITIVE_INFINITY);
    if (measured.length > 0) {
      const dating = { near, clues: finder.clues };
      const epochs = capture
        ? playCaptures(
            await surveyCaptures(own.captures, dating, listener),
            listener,
            dating,
            options.onBytes,
          )
        : playObservations(files, listener, options.signals);
      batches = interleaved(interleaved(epochs, broadcast), new SecondSource(relay));
    }
    let recorded: RecordedCorrections | undefined;
    if (isCorrected) {
      const start = files[0]?.first.time ?? (capture && (await startOf(capture)));
      const corrections = playCorrections(own.corrections, listener, start ?? near ?? finder.clues.hours[0]);
      if (measured.length > 0) recorded = new RecordedCorrections(corrections);
      batches = recorded
        ? interleaved(batches, recorded, epochAt)
        : interleaved(interleaved(corrections, broadcast), new SecondSource(relay));
    }
    let span: [first: GpsTime, last: GpsTime] | undefined;
    for await (const batch of batches) {
      for (const event of batch) {
        const time = event.type === 'measurements' ? measuredAt(event) : undefined;
        if (time !== undefined) span = [span && span[0] < time ? span[0] : time, time];
      }
      if (batch.length > 0) yield batch;
    }
    const note = (message: string): void => {
      onWarning(message);
      options.onNote?.(message);
    };
    await recorded?.end(note);
    if (span) for (const source of [broadcast, relay]) source.checkCovers(...span, note);
    await options.products?.compare();
    options.onProgress?.(1);
  } finally {
    finished.abort();
  }
}

/** The middle of the first day that navigation files cover. */
async function dateOf(navigation: readonly Content[]): Promise<GpsTime | undefined> {
  const starts: GpsTime[] = [];
  for (const content of navigation) {
    const { start } = await readNavigation(content, UNHEARD, DATING_RECORDS);
    if (start !== null) starts.push(start);
  }
  return starts.length > 0 ? later(Math.min(...starts) as GpsTime, DAY_S / 2) : undefined;
}

function listenerFor(contents: readonly Content[], { onProgress, onWarning }: ReadOptions): Listener {
  const totalBytes = contents.reduce((sum, { storedBytes }) => sum + storedBytes, 0);
  let readBytes = 0;
  return {
    warn: (message: string): void => onWarning?.(message),
    advance(bytes: number): void {
      readBytes += bytes;
      onProgress?.(Math.min(1, readBytes / totalBytes));
    },
  };
}

/** Puts each navigation record before the first epoch that follows its broadcast. */
async function* interleaved(
  batches: Batches,
  broadcast: { isDue(time: number): boolean; before(time: number): Batches },
  timeOf: (event: ReceiverEvent) => GpsTime | undefined = measuredAt,
): Batches {
  for await (const batch of batches) {
    if (!broadcast.isDue(Number.POSITIVE_INFINITY)) {
      yield batch;
      continue;
    }
    let mixed: ReceiverEvent[] = [];
    for (const event of batch) {
      // RINEX epochs, which state their interval, have a sound time even when they are empty.
      const isDated = event.type === 'correction' || (event.type === 'measurements' && event.intervalS);
      const time = isDated ? event.time : timeOf(event);
      if (time !== undefined && broadcast.isDue(time)) {
        for await (const records of broadcast.before(time)) {
          if (mixed.push(...records) < BATCH_EVENTS) continue;
          yield mixed;
          mixed = [];
        }
      }
      mixed.push(event);
    }
    yield mixed;
  }
}
