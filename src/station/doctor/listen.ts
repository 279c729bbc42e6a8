import { from, interval, lastValueFrom, map, merge, mergeMap, type Observable, takeWhile, tap } from 'rxjs';
import { assess } from '../../monitor/assess.ts';
import { Merger } from '../../protocols/relay/merger.ts';
import { stationOf } from '../../settings/defaults.ts';
import type { Settings } from '../../settings/settings.ts';
import type { LinkEvent } from '../../sources/link/link.ts';
import { withSilence } from '../../sources/link/silence.ts';
import { NO_LOG } from '../log.ts';
import { openNavigation } from '../navigation.ts';
import { Hearing } from './hearing.ts';

const TICK_S = 0.25;

/** The link takes its advice back at the first sound frame, which may be a second or two away. */
const STANDING_S = 2;

export interface Listening {
  /** The longest wait, by the computer's clock. */
  readonly waitS: number;
  isEnough(hearing: Hearing, waitedS: number): boolean;
}

/** Runs the monitor on a link, and stores nothing, until enough is heard, the link fails or time is up. */
export async function listen(
  link: Observable<LinkEvent>,
  settings: Settings,
  { waitS, isEnough }: Listening,
): Promise<Hearing> {
  const hearing = new Hearing();
  const { date, navigation = [] } = settings;
  const merger = new Merger(date, navigation.length > 0);
  const { first, later } = await openNavigation(navigation, {
    near: date,
    log: NO_LOG,
    now: () => merger.now,
    siteM: () => hearing.site?.ecefM ?? settings.site,
    advise: (topic, message) => hearing.add({ type: 'advice', topic, message }),
  });
  const assessments = merge(
    merge(from(first), later).pipe(map((records) => merger.addNavigation(records))),
    link.pipe(
      tap((event) => hearing.addLink(event)),
      mergeMap((event) => (event.type === 'bytes' ? [merger.push(event.bytes)] : [])),
    ),
  ).pipe(
    mergeMap(({ events }) => events),
    withSilence(),
    tap((event) => hearing.addDecoded(event)),
    assess(await stationOf(settings)),
    tap((item) => hearing.add(item)),
  );
  let [waitedS, unreadableS] = [0, 0];
  const clock = interval(1000 * TICK_S).pipe(
    tap(() => {
      waitedS += TICK_S;
      unreadableS = hearing.advice.has('serial') ? unreadableS + TICK_S : 0;
    }),
  );
  const hasFailed = (): boolean =>
    hearing.link?.state === 'down' || hearing.hasStopped || unreadableS >= STANDING_S;
  // The pipeline is cut off, not ended: at the end of its input it would miss whatever had not come yet.
  await lastValueFrom(
    merge(assessments, clock).pipe(
      takeWhile(() => waitedS < waitS && !hasFailed() && !isEnough(hearing, waitedS)),
    ),
    { defaultValue: null },
  );
  return hearing;
}

/** Why nothing could be read, or null. */
export function linkFault({ link, advice, bytes }: Hearing): string | null {
  if (link?.state === 'down') return link.message;
  return advice.get('serial') ?? (bytes === 0 ? NOTHING_CAME : null);
}

const NOTHING_CAME =
  'Nothing came from the receiver in the time allowed. Has it power, and is its output on? --wait allows more time.';
