import {
  asyncScheduler,
  from,
  identity,
  lastValueFrom,
  map,
  merge,
  mergeMap,
  NEVER,
  type Observable,
  ReplaySubject,
  Subject,
  subscribeOn,
  takeUntil,
  tap,
} from 'rxjs';
import { ALL_TIME } from '../figures/seconds.ts';
import { InputError } from '../gnss/input-error.ts';
import type { Vector } from '../gnss/vector.ts';
import { assess } from '../monitor/assess.ts';
import { assessing } from '../monitor/assessing.ts';
import { continued } from '../monitor/continued.ts';
import type { Assessment } from '../monitor/epoch.ts';
import { identityOf } from '../protocols/identity.ts';
import { type Merged, Merger } from '../protocols/relay/merger.ts';
import { withHeartbeats } from '../server/heartbeat.ts';
import type { LiveView } from '../server/live-view.ts';
import { metricsRoute } from '../server/metrics.ts';
import { exportRoute } from '../server/routes/export.ts';
import { DEFAULT_DATABASE, stationOf } from '../settings/defaults.ts';
import { limitWarnings } from '../settings/limit-warnings.ts';
import { withPassword } from '../settings/password.ts';
import { checkOptions, loadSettings, type Settings } from '../settings/settings.ts';
import type { LinkEvent } from '../sources/link/link.ts';
import { withSilence } from '../sources/link/silence.ts';
import { orElse } from '../store/faults.ts';
import { disturbedAtIn } from '../store/left-off.ts';
import { MemoryFile } from '../store/memory-file.ts';
import { PresentKeeper } from '../store/present.ts';
import type { Declared } from '../store/provenance.ts';
import { countDay } from '../store/samples.ts';
import { sitesIn } from '../store/station.ts';
import { archiveIn } from '../studies/export/recording.ts';
import type { RunningStation, StationOptions } from './api.ts';
import { openCorrections } from './corrections.ts';
import { inputNames } from './inputs.ts';
import { linkFor, portOrSource } from './link.ts';
import { type Log, logNotice, NO_LOG } from './log.ts';
import { checkSources, openNavigation } from './navigation.ts';
import { pageUrlOf, serveStation } from './serve.ts';
import { openStorage, type Storage } from './storage.ts';
import { prepareUplink } from './uplink.ts';
import { Webhooks } from './webhooks/webhooks.ts';

export async function startStation(options: StationOptions): Promise<RunningStation> {
  checkOptions(options, ['log']);
  const { log = NO_LOG } = options;
  if ((['info', 'warn', 'error'] as const).some((level) => typeof log?.[level] !== 'function'))
    throw new InputError('log must have the methods info, warn and error');
  const settings = await loadSettings(options);
  const db = settings.db ?? DEFAULT_DATABASE;
  const corrections = withPassword(
    'corrections',
    settings.corrections ?? [],
    settings.correctionsPasswordFile,
  );
  const hasReceiver = corrections.length === 0 || (settings.port ?? settings.source) !== undefined;
  const link = hasReceiver ? await linkFor(settings, options) : null;
  const navigation = withPassword('navigation', settings.navigation ?? [], settings.navigationPasswordFile);
  const { port, source } = portOrSource(settings, options);
  const inputs = [
    ...(port ? [`serial port ${port}`] : []),
    ...inputNames([source ?? [], navigation, corrections].flat()),
  ];
  return startOnLink(link, { archive: `${db}-raw`, ...settings, db, inputs }, log, navigation, corrections);
}

/** In this order, so that the last epochs are stored before they are sent, and sent before the database closes. */
const CLOSING_ORDER = ['server', 'webhooks', 'archive', 'memory', 'recorder', 'uplink', 'database'] as const;

type Closers = { [Part in (typeof CLOSING_ORDER)[number]]?: () => unknown };

/** A part that fails to close must not keep the others open. */
async function closeAll(closers: Closers): Promise<void> {
  const failures: unknown[] = [];
  for (const part of CLOSING_ORDER) {
    try {
      await closers[part]?.();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}

/** Runs the monitor on a link, on corrections or on both. Without `db`, nothing outlasts the run. */
export async function startOnLink(
  link: Observable<LinkEvent> | null,
  settings: Settings & Declared,
  log: Log,
  navigationSources: readonly string[] = [],
  correctionSources: readonly string[] = [],
): Promise<RunningStation> {
  for (const warning of limitWarnings(settings.limits, settings.services)) log.warn(warning);
  checkSources('navigation', navigationSources);
  checkSources('correction', correctionSources);
  const station = await stationOf(settings);
  const startUplink = await prepareUplink(settings);
  const { queries, recorder, archive, leftOff, onAdvice, closeDatabase } = openStorage(settings);
  const closers: Closers = { database: closeDatabase };
  try {
    const advise = (topic: string, message: string | null): void => show({ type: 'advice', topic, message });
    const merger = new Merger(settings.date, navigationSources.length > 0, correctionSources.length > 0);
    closers.archive = () => {
      archive?.add(merger.end().record, []);
      return archive?.close();
    };
    closers.recorder = () => recorder.finish();
    const { view, server } = await serveStation(queries, settings, log, (view) => [
      exportRoute(
        queries,
        archiveIn(settings.archive ?? false, () => archive?.flush()),
      ),
      metricsRoute(view, () => webhooks?.queues ?? []),
    ]);
    closers.server = server.close;
    if (!link) view.doWithoutReceiver();
    const show = (item: Assessment): void => {
      view.add(item);
      logNotice(log, item);
    };
    onAdvice(advise);
    const { webhooks: urls = [] } = settings;
    const webhooks: Webhooks | null =
      urls.length > 0
        ? new Webhooks(queries, {
            urls,
            station: settings.station,
            continued: leftOff.open,
            log,
            pageUrl: () => pageUrlOf(settings, server.address),
          })
        : null;
    closers.webhooks = () => webhooks?.close();
    const uplink = startUplink?.(queries, { log, onProblem: (problem) => advise('uplink', problem) });
    closers.uplink = () => uplink?.close();

    const survey = sitesIn(queries, ALL_TIME).findLast(({ origin }) => origin === 'self-surveyed');
    const memoryFile =
      settings.db === undefined
        ? null
        : new MemoryFile(`${settings.db}-state`, station.siteM ?? survey?.ecefM, (line) => log.warn(line));
    closers.memory = () => memoryFile?.close();
    const disturbedAt = disturbedAtIn(queries, leftOff.end);
    const present = new PresentKeeper(queries);
    const stopping = new Subject<void>();
    const ended = new ReplaySubject<void>();
    let siteM: Vector | undefined = settings.site;
    const host = {
      near: settings.date,
      log,
      advise,
      now: () => merger.now ?? (link ? undefined : merger.corrections.of(0).now),
      siteM: () => siteM,
    };
    const { first, later } = await openNavigation(navigationSources, host);
    const assessments = merge(
      merge(from(first.splice(0)), later).pipe(map((records) => merger.addNavigation(records))),
      (link ?? NEVER).pipe(mergeMap(linkReader(merger, { view, log, advise, recorder }))),
      openCorrections(correctionSources, merger, host, link !== null),
    ).pipe(
      // The link opens a moment later, so that the caller can subscribe in time for its first message.
      subscribeOn(asyncScheduler),
      takeUntil(stopping),
      tap(({ record, events }) => archive?.add(record, events)),
      mergeMap(({ events }) => events),
      link ? withSilence() : identity,
      assess(
        { ...station, survey, disturbedAt, memory: memoryFile?.memory },
        (service, day, now) => orElse(null, () => countDay(queries.until(undefined), service, day, now)),
        () => recorder.hasRecovered(),
      ),
      continued(leftOff, link !== null),
      assessing(),
      tap((item) => {
        show(item);
        recorder.add(item);
        webhooks?.add(item);
        if (item.type !== 'epoch') return;
        siteM = item.site?.ecefM ?? siteM;
        present.add(item.second);
        memoryFile?.add(item);
      }),
    );
    const stopped = lastValueFrom(assessments, { defaultValue: null })
      .then(() => {})
      .finally(() => closeAll(closers))
      .finally(() => ended.next());
    return {
      get address(): string {
        return server.address;
      },
      messages: withHeartbeats(view).pipe(takeUntil(ended)),
      snapshot: () => view.snapshot(),
      counters: () =>
        Object.fromEntries(
          Object.entries(view.snapshot().epoch?.services ?? {}).map(([name, { today }]) => [name, today]),
        ),
      stopped,
      stop(): Promise<void> {
        stopping.next();
        return stopped;
      },
    };
  } catch (error) {
    await closeAll(closers);
    throw error;
  }
}

interface LinkOutputs {
  readonly view: LiveView;
  readonly log: Log;
  readonly recorder: Storage['recorder'];
  advise(topic: string, message: string | null): void;
}

/** Decodes a link's bytes, and shows whatever else the link says. */
const linkReader =
  (merger: Merger, { view, log, advise, recorder }: LinkOutputs) =>
  (event: LinkEvent): Merged[] => {
    if (event.type === 'bytes') return [merger.push(event.bytes)];
    if (event.type === 'advice') advise(event.topic, event.message);
    if (event.type === 'receiver') {
      log.info(`The receiver is ${event.description}`);
      view.describe(event.description);
      recorder.add(identityOf({ receiver: event.description }));
    }
    if (event.type !== 'link') return [];
    if (event.state === 'up') log.info(event.message);
    view.link(event.state, event.message);
    advise('link', event.state === 'up' ? null : event.message);
    return [merger.end()];
  };
