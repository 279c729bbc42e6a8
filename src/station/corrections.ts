import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { EMPTY, finalize, from, merge, mergeMap, type Observable } from 'rxjs';
import { type Content, UNHEARD } from '../formats/content.ts';
import { formatGpsAsUtc } from '../gnss/leap-seconds.ts';
import { type GpsTime, HOUR_S } from '../gnss/time.ts';
import type { Merged, Merger } from '../protocols/relay/merger.ts';
import { isAddress } from '../settings/navigation.ts';
import { eachContent } from '../sources/files/contents.ts';
import { versionsAt } from '../sources/files/watch.ts';
import { networkLink } from '../sources/link/network.ts';
import { type Advise, adviser, type Host, LOOK_EVERY_MS } from './navigation.ts';

/** A minute of the busiest stream, and several of most. */
const PATIENCE_BYTES = 100_000;

/** A minute or two of epochs, in which any ephemerides have come round. */
const PATIENCE_EPOCHS = 12;

/** A file's first ephemerides may date it two hours ahead, but not by this much. */
const AHEAD_S = 3 * HOUR_S;

/** A file is read in pieces of a few seconds' corrections, so that it can wait for the station's time. */
const PIECE_BYTES = 2_048;
const WAIT_MS = 200;

interface Source {
  readonly path: string;
  readonly advise: Advise;
  /** Decodes and records the next bytes. */
  take(bytes: Uint8Array): Merged;
  /** It has run ahead of the receiver. */
  isEarly(): boolean;
}

/** What a live station's correction sources give. It never fails or ends. */
export function openCorrections(
  paths: readonly string[],
  merger: Merger,
  host: Host,
  hasReceiver: boolean,
): Observable<Merged> {
  return merge(
    ...paths.map((path, index) => {
      const advise = adviser(index === 0 ? 'corrections-source' : `corrections-source-${index + 1}`, host);
      const reader = merger.corrections.of(index);
      let barrenBytes = 0;
      const source: Source = {
        path,
        advise,
        take(bytes) {
          const merged = merger.addCorrections(index, bytes);
          barrenBytes = merged.events.length > 0 ? 0 : barrenBytes + bytes.length;
          const isBarren = barrenBytes > PATIENCE_BYTES || reader.undatedEpochs > PATIENCE_EPOCHS;
          advise(isBarren ? whyBarren(reader.holds.corrections, reader.now) : null);
          return merged;
        },
        isEarly(): boolean {
          const [reached = 0, now] = [reader.now, host.now()];
          if (hasReceiver && now !== undefined && reached - now > AHEAD_S)
            advise(
              `The correction file is of about ${formatGpsAsUtc(reached as GpsTime)}, and waits for the receiver to reach that time. Is it of the right day?`,
            );
          return hasReceiver && reached >= (now ?? 0);
        },
      };
      if (isAddress(path)) return streamed(source, host);
      const stopping = new AbortController();
      return from(watched(source, host, stopping.signal)).pipe(
        mergeMap((bytes) => [source.take(bytes)]),
        finalize(() => stopping.abort()),
      );
    }),
  );
}

const whyBarren = (hasCorrections: boolean, now: number | undefined): string =>
  hasCorrections && now === undefined
    ? 'The corrections do not say their date. Give their ephemerides with --navigation; for GPS alone, --date too.'
    : 'The correction source sends data, but no orbit or clock corrections in RTCM SSR or IGS SSR.';

const streamed = ({ path, advise, take }: Source, host: Host): Observable<Merged> =>
  networkLink(path, {}, host.siteM).pipe(
    mergeMap((event) => {
      if (event.type === 'bytes') return [take(event.bytes)];
      if (event.type !== 'link') return EMPTY;
      if (event.state === 'up') host.log.info(`${event.message} for corrections`);
      else advise(`The correction source is down. ${event.message}`);
      return EMPTY;
    }),
  );

/** Each byte of a file, or of a folder's files in order of name, once. A file may grow. */
async function* watched(source: Source, host: Host, signal: AbortSignal): AsyncIterable<Uint8Array> {
  const pause = (ms: number): Promise<void> => sleep(ms, undefined, { signal }).catch(() => {});
  let known = new Map<string, { version: string; bytes: number }>();
  for (; !signal.aborted; await pause(LOOK_EVERY_MS)) {
    const versions = await versionsAt(source.path).catch((error: Error) => {
      source.advise(`The correction source cannot be read: ${error.message}.`);
      return null;
    });
    if (!versions) continue;
    known = new Map(versions.map(([path]) => [path, known.get(path) ?? { version: '', bytes: 0 }]));
    for (const [path, version] of versions) {
      const file = known.get(path);
      if (!file || file.version === version) continue;
      // A file that has shrunk is a new one under the old name.
      if (Number.parseInt(version, 10) < Number.parseInt(file.version, 10)) file.bytes = 0;
      file.version = version;
      for await (const piece of piecesOf(path, file.bytes, (message) => host.log.warn(message))) {
        while (source.isEarly() && !signal.aborted) await pause(WAIT_MS);
        if (signal.aborted) return;
        file.bytes += piece.length;
        yield piece;
        await setImmediate();
      }
    }
  }
}

/** A bad file costs only itself. */
async function* piecesOf(
  path: string,
  skip: number,
  warn: (text: string) => void,
): AsyncIterable<Uint8Array> {
  const finished = new AbortController();
  const contents: Content[] = [];
  let offset = 0;
  try {
    await eachContent([path], finished.signal, warn, async (content) => void contents.push(content));
    for (const content of contents) {
      for await (const chunk of content.open({ ...UNHEARD, warn })) {
        for (let at = Math.max(0, skip - offset); at < chunk.length; at += PIECE_BYTES)
          yield chunk.subarray(at, at + PIECE_BYTES);
        offset += chunk.length;
      }
    }
  } catch (error) {
    warn((error as Error).message);
  } finally {
    finished.abort();
  }
}
