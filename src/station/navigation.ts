import { existsSync } from 'node:fs';
import { catchError, defer, EMPTY, merge, mergeMap, type Observable, repeat, retry, tap } from 'rxjs';
import { InputError } from '../gnss/input-error.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { Vector } from '../gnss/vector.ts';
import { NavigationReader, type Timed } from '../protocols/relay/reader.ts';
import { isAddress } from '../settings/navigation.ts';
import { NavigationWatch } from '../sources/files/watch.ts';
import { parseSource } from '../sources/link/network/address.ts';
import { networkLink } from '../sources/link/network.ts';
import type { Log } from './log.ts';

/** A new file is in use well within the minutes by which data sets overlap. */
export const LOOK_EVERY_MS = 5_000;

/** So many bytes without an ephemeris are a minute of a full MSM stream, in which a caster would have sent some. */
const PATIENCE_BYTES = 200_000;

const MEANWHILE = 'The data sets in hand serve until they expire.';

/** What a navigation source needs of its station. */
export interface Host {
  readonly near: GpsTime | undefined;
  readonly log: Log;
  now(): GpsTime | undefined;
  siteM(): Vector | undefined;
  advise(topic: string, message: string | null): void;
}

type Records = Observable<readonly Timed[]>;

/** Refuses a source that cannot be right, before anything starts. */
export function checkSources(name: 'navigation' | 'correction', sources: readonly string[]): void {
  for (const source of sources) {
    if (isAddress(source)) parseSource(source, `The ${name} source`);
    // It is not quoted, in case it is a mistyped address with a password.
    else if (!existsSync(source))
      throw new InputError(
        `The ${name} source ${source.includes('@') ? '' : `${source} `}is no file or folder, and no tcp:// or ntrip:// address.`,
      );
  }
}

/** What files hold at the start, and all that comes later. Neither ever fails. */
export async function openNavigation(
  sources: readonly string[],
  host: Host,
): Promise<{ first: (readonly Timed[])[]; later: Records }> {
  const first: (readonly Timed[])[] = [];
  const later: Records[] = [];
  for (const [index, source] of sources.entries()) {
    const advise = adviser(index === 0 ? 'navigation-source' : `navigation-source-${index + 1}`, host);
    if (isAddress(source)) {
      later.push(streamed(source, host, advise));
      continue;
    }
    const watch = new NavigationWatch(source, (message) => host.log.warn(message));
    const look = defer(() => watch.look(host.now() ?? host.near)).pipe(
      tap({ complete: () => advise(null) }),
      catchError((error: Error) => {
        advise(`The navigation source cannot be read: ${error.message}. ${MEANWHILE}`);
        return EMPTY;
      }),
    );
    await look.forEach((records) => void first.push(records));
    later.push(look.pipe(repeat({ delay: LOOK_EVERY_MS })));
  }
  return { first, later: merge(...later) };
}

export type Advise = (message: string | null) => void;

export function adviser(topic: string, host: Host): Advise {
  let said: string | null = null;
  return (message) => {
    if (message !== said) host.advise(topic, message);
    said = message;
  };
}

const streamed = (url: string, host: Host, advise: Advise): Records =>
  defer(() => {
    const reader = new NavigationReader(host.near);
    let barrenBytes = 0;
    return networkLink(url, {}, host.siteM).pipe(
      mergeMap((event) => {
        if (event.type === 'bytes') {
          const records = reader.push(event.bytes, host.now());
          barrenBytes = reader.holds.navigation ? 0 : barrenBytes + event.bytes.length;
          advise(
            barrenBytes > PATIENCE_BYTES ? 'The navigation source sends data, but no ephemerides.' : null,
          );
          return records.length > 0 ? [records] : [];
        }
        if (event.type !== 'link') return [];
        if (event.state === 'up') host.log.info(`${event.message} for navigation data`);
        else advise(`The navigation source is down. ${event.message} ${MEANWHILE}`);
        return [reader.end()];
      }),
    );
  }).pipe(
    tap({ error: () => advise(`The navigation source sent what cannot be read. ${MEANWHILE}`) }),
    retry({ delay: LOOK_EVERY_MS }),
  );
