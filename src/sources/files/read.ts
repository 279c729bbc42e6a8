import { type Content, type Listener, UNHEARD } from '../../formats/content.ts';
import { readNavigation } from '../../formats/rinex/navigation/read.ts';
import type { Signal } from '../../gnss/signal.ts';
import { DAY_S, type GpsTime, later } from '../../gnss/time.ts';
import type { ReceiverEvent } from '../../protocols/events.ts';
import { BATCH_EVENTS, Broadcast } from './broadcast.ts';
import { measuredAt, playCaptures, surveyCaptures } from './captures.ts';
import { playObservations, surveyObservations } from './observations.ts';
import { sortByKind } from './sort.ts';

export interface ReadOptions {
  /** Of RINEX observations, read only these. */
  readonly signals?: readonly Signal[];
  /** Roughly when a capture was made, for protocols that do not tell the week. */
  readonly near?: GpsTime;
  /** From 0 to 1. */
  readonly onProgress?: (share: number) => void;
  readonly onWarning?: (message: string) => void;
}

type Batches = AsyncIterable<readonly ReceiverEvent[]>;

/** Enough records to tell when a navigation file starts. */
const DATING_RECORDS = 100;

/** What captures or RINEX files tell, in order of time. They are read only as fast as the batches are taken. */
export async function* readFiles(paths: readonly string[], options: ReadOptions = {}): Batches {
  const finished = new AbortController();
  try {
    const { observations, navigation, captures } = await sortByKind(
      paths,
      finished.signal,
      options.onWarning,
    );
    const measured = [...observations, ...captures];
    const listener = listenerFor([...measured, ...navigation], options);
    const broadcast = await Broadcast.survey(navigation, listener, measured.length === 0);

    let batches = broadcast.before(Number.POSITIVE_INFINITY);
    if (observations.length > 0) {
      const files = await surveyObservations(observations, listener);
      batches = interleaved(playObservations(files, listener, options.signals), broadcast);
    } else if (captures.length > 0) {
      const near = { near: options.near ?? (await dateOf(navigation)) };
      batches = interleaved(
        playCaptures(await surveyCaptures(captures, near, listener), listener, near),
        broadcast,
      );
    }
    for await (const batch of batches) if (batch.length > 0) yield batch;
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
async function* interleaved(batches: Batches, broadcast: Broadcast): Batches {
  for await (const batch of batches) {
    if (!broadcast.isDue(Number.POSITIVE_INFINITY)) {
      yield batch;
      continue;
    }
    let mixed: ReceiverEvent[] = [];
    for (const event of batch) {
      // RINEX epochs, which state their interval, have a sound time even when they are empty.
      const time = event.type === 'measurements' && event.intervalS ? event.time : measuredAt(event);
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
