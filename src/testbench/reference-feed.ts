import { ReplaySubject, tap } from 'rxjs';
import type { GpsTime } from '../gnss/time.ts';
import type { Assessment } from '../monitor/epoch.ts';
import type { Station } from '../monitor/station.ts';
import { loadSettings, parseFlag, type Settings } from '../settings/settings.ts';
import { startedAt } from '../settings/trajectory.ts';
import { wholeNumber } from '../settings/values.ts';
import { assessFiles } from '../sources/files/assess.ts';
import type { LinkEvent } from '../sources/link/link.ts';
import { linkFor } from '../station/link.ts';
import { navigationAmong } from '../studies/comparison/inputs.ts';
import type { VerifyOptions } from './api.ts';
import type { Keeper } from './keep.ts';
import { listen, timeoutOf } from './listen.ts';

/** What a live reference may send before the receiver under test has an epoch: minutes, at any usual rate. */
const HELD_CHUNKS = 20_000;

export type Warn = (message: string) => void;

/** The reference's epochs. RTCM does not tell the week, so they wait for the date of the receiver under test. */
export interface Feed {
  play(near: GpsTime): AsyncIterable<readonly Assessment[]>;
  readonly live?: { readonly timeoutS: number; close(): void };
}

/** A trajectory that counts from the run's start does so from the other receiver's first epoch. */
const startingAt = (station: Station, start: GpsTime): Station => ({
  ...station,
  route: startedAt(station.route, start),
});

export async function recordedFeed(
  files: readonly string[],
  station: Station,
  { capture = [] }: VerifyOptions,
  keeper: Keeper | null,
  warn: Warn,
): Promise<Feed> {
  // This also refuses a file that cannot be read, before the run.
  const navigation = await navigationAmong([...files, ...[capture].flat()]);
  keeper?.copy(files, 'reference');
  const paths = [...new Set([...files, ...navigation])];
  return { play: (near) => assessFiles(paths, startingAt(station, near), { near, onWarning: warn }) };
}

export async function liveFeed(
  ends: Pick<Settings, 'port' | 'source'>,
  station: Station,
  options: VerifyOptions,
  keeper: Keeper | null,
  warn: Warn,
): Promise<Feed> {
  // The other receiver's speed and password are not this one's.
  const { passive } = await loadSettings(options);
  const { referenceBaud: typed } = options;
  const baud = typed === undefined ? undefined : parseFlag('referenceBaud', wholeNumber(300, 12e6), typed);
  const timeoutS = timeoutOf(options);
  const link = await linkFor({ ...ends, passive, baud, site: station.siteM }, ends);
  const keep = keeper?.capture('reference');
  const held = new ReplaySubject<LinkEvent>(HELD_CHUNKS);
  const subscription = link
    .pipe(
      tap((event) => {
        if (event.type === 'bytes') keep?.(event.bytes);
        else if ('message' in event && event.message) warn(event.message);
      }),
    )
    .subscribe(held);
  return {
    // The link's messages have been passed on as they came.
    play: (near) => listen(held, startingAt(station, near), { near, timeoutS, warn() {} }),
    live: { timeoutS, close: () => subscription.unsubscribe() },
  };
}
