import { from, lastValueFrom, map, merge, mergeMap, takeUntil, takeWhile, tap, timer } from 'rxjs';
import { SYSTEM_NAMES, type System } from '../../gnss/satellite.ts';
import { assess } from '../../monitor/assess.ts';
import { Merger } from '../../protocols/relay/merger.ts';
import { stationOf } from '../../settings/defaults.ts';
import { withPassword } from '../../settings/password.ts';
import type { Settings } from '../../settings/settings.ts';
import { openCorrections } from '../corrections.ts';
import { NO_LOG } from '../log.ts';
import { openNavigation } from '../navigation.ts';
import { adviceFindings } from './advice.ts';
import { type Finding, LISTEN_LONGER, ok, problem, unchecked } from './finding.ts';

/** By then every system of a stream has had its turn. */
const ENOUGH_EPOCHS = 8;

/** Runs the monitor on the corrections of a station without a receiver, and stores nothing. */
export async function correctionFindings(settings: Settings, waitS: number): Promise<Finding[]> {
  const { date, corrections = [], navigation = [] } = settings;
  const merger = new Merger(date, navigation.length > 0, true);
  const [advice, used] = [new Map<string, string>(), new Map<System, number>()];
  let [epochs, hasBytes] = [0, false];
  function advise(topic: string, message: string | null): void {
    if (message === null) advice.delete(topic);
    else advice.set(topic, message);
  }
  const host = {
    near: date,
    log: NO_LOG,
    advise,
    now: () => merger.corrections.of(0).now,
    siteM: () => settings.site,
  };
  const sources = withPassword('corrections', corrections, settings.correctionsPasswordFile);
  const { first, later } = await openNavigation(
    withPassword('navigation', navigation, settings.navigationPasswordFile),
    host,
  );
  const assessments = merge(
    merge(from(first), later).pipe(map((records) => merger.addNavigation(records))),
    openCorrections(sources, merger, host, false).pipe(
      tap(() => {
        hasBytes = true;
      }),
    ),
  ).pipe(
    mergeMap(({ events }) => events),
    assess(await stationOf(settings)),
    tap((item) => {
      if (item.type === 'advice') advise(item.topic, item.message);
      if (item.type !== 'corrections' || item.errors.length === 0) return;
      used.set(item.system, item.errors.length);
      epochs++;
    }),
  );
  const haveAllFailed = (): boolean =>
    [...advice.keys()].filter((topic) => topic.startsWith('corrections-source')).length === sources.length;
  await lastValueFrom(
    merge(assessments, timer(0, 250)).pipe(
      takeUntil(timer(1000 * waitS)),
      takeWhile(() => epochs < ENOUGH_EPOCHS && !haveAllFailed()),
    ),
    { defaultValue: null },
  );

  const told = adviceFindings(advice, used.size === 0);
  const counts = [...used].map(([system, count]) => `${count} of ${SYSTEM_NAMES[system]}`);
  if (used.size > 0)
    return [
      ...told,
      ok('output', `There is no receiver. The corrections measure satellites: ${counts.join(', ')}.`),
    ];
  if (told.some(({ status }) => status === 'problem')) return told;
  return [
    ...told,
    hasBytes
      ? unchecked(
          'output',
          'The correction source sends data, but no correction could be used yet.',
          LISTEN_LONGER,
        )
      : problem('link', 'Nothing came from the correction source in the time allowed.', LISTEN_LONGER),
  ];
}
