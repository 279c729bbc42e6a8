import {
  asyncScheduler,
  lastValueFrom,
  mergeMap,
  type Observable,
  ReplaySubject,
  Subject,
  subscribeOn,
  takeUntil,
  tap,
} from 'rxjs';
import { ALL_TIME } from '../figures/seconds.ts';
import { InputError } from '../gnss/input-error.ts';
import { assess } from '../monitor/assess.ts';
import type { Assessment } from '../monitor/epoch.ts';
import { ReceiverDecoder } from '../protocols/decoder.ts';
import type { ReceiverEvent } from '../protocols/events.ts';
import type { LiveView } from '../server/live-view.ts';
import { metricsRoute } from '../server/metrics.ts';
import { DEFAULT_DATABASE, stationOf } from '../settings/defaults.ts';
import { checkOptions, loadSettings, type Settings } from '../settings/settings.ts';
import type { LinkEvent } from '../sources/link/link.ts';
import { withSilence } from '../sources/link/silence.ts';
import type { RawArchive } from '../store/archive/archive.ts';
import { openForWriting, openScratch } from '../store/database.ts';
import { Queries } from '../store/queries.ts';
import { countDay } from '../store/samples.ts';
import { sitesIn } from '../store/station.ts';
import type { RunningStation, StationOptions } from './api.ts';
import { linkFor } from './link.ts';
import { type Log, logNotice, NO_LOG } from './log.ts';
import { serveStation } from './serve.ts';
import { openStorage } from './storage.ts';
import { prepareUplink } from './uplink.ts';
import { Webhooks } from './webhooks/webhooks.ts';

export async function startStation(options: StationOptions): Promise<RunningStation> {
  checkOptions(options, ['log']);
  const { log = NO_LOG } = options;
  if ((['info', 'warn', 'error'] as const).some((level) => typeof log?.[level] !== 'function'))
    throw new InputError('log must have the methods info, warn and error');
  const settings = await loadSettings(options);
  const db = settings.db ?? DEFAULT_DATABASE;
  return startOnLink(await linkFor(settings, options), { archive: `${db}-raw`, ...settings, db }, log);
}

/** In this order, so that the last epochs are stored before they are sent, and sent before the database closes. */
const CLOSING_ORDER = ['server', 'webhooks', 'archive', 'recorder', 'uplink', 'database'] as const;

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

/** Runs the monitor on a link. Without `db`, nothing outlasts the run. */
export async function startOnLink(
  link: Observable<LinkEvent>,
  settings: Settings,
  log: Log,
): Promise<RunningStation> {
  const station = await stationOf(settings);
  const startUplink = await prepareUplink(settings);
  const opened = settings.db === undefined ? openScratch() : openForWriting(settings.db);
  const closers: Closers = { database: opened.close };
  try {
    const queries = new Queries(opened.database);
    const advise = (topic: string, message: string | null): void => show({ type: 'advice', topic, message });
    const { recorder, archive } = openStorage(queries, settings, (problem) => advise('storage', problem));
    closers.archive = () => archive?.close();
    closers.recorder = () => recorder.finish();
    const { view, server } = await serveStation(queries, settings, log, (view) => [
      ['/metrics', metricsRoute(view, () => webhooks?.queues ?? [])],
    ]);
    closers.server = server.close;
    const show = (item: Assessment): void => {
      view.add(item);
      logNotice(log, item);
    };
    const { webhooks: urls = [] } = settings;
    const webhooks: Webhooks | null =
      urls.length > 0 ? new Webhooks(queries, { urls, station: settings.station, log }) : null;
    closers.webhooks = () => webhooks?.close();
    const uplink = startUplink?.(queries, { log, onProblem: (problem) => advise('uplink', problem) });
    closers.uplink = () => uplink?.close();

    const survey = sitesIn(queries, ALL_TIME).findLast(({ origin }) => origin === 'self-surveyed');
    const stopping = new Subject<void>();
    const ended = new ReplaySubject<void>();
    const assessments = link.pipe(
      // The link opens a moment later, so that the caller can subscribe in time for its first message.
      subscribeOn(asyncScheduler),
      takeUntil(stopping),
      mergeMap(linkReader(new ReceiverDecoder({ near: settings.date }), { archive, view, log, advise })),
      withSilence(),
      assess({ ...station, survey }, (service, day) => countDay(queries, service, day)),
      tap(show),
      tap((item) => recorder.add(item)),
      tap((item) => webhooks?.add(item)),
    );
    const stopped = lastValueFrom(assessments, { defaultValue: null })
      .then(() => {})
      .finally(() => closeAll(closers))
      .finally(() => ended.next());
    return {
      address: server.address,
      messages: view.messages.pipe(takeUntil(ended)),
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
  readonly archive: RawArchive | null;
  readonly view: LiveView;
  readonly log: Log;
  advise(topic: string, message: string | null): void;
}

/** Decodes and archives a link's bytes, and shows whatever else the link says. */
const linkReader =
  (decoder: ReceiverDecoder, { archive, view, log, advise }: LinkOutputs) =>
  (event: LinkEvent): ReceiverEvent[] => {
    if (event.type === 'bytes') {
      const events = decoder.push(event.bytes);
      archive?.add(event.bytes, events);
      return events;
    }
    if (event.type === 'advice') advise(event.topic, event.message);
    if (event.type === 'receiver') {
      log.info(`The receiver is ${event.description}`);
      view.describe(event.description);
    }
    if (event.type !== 'link') return [];
    if (event.state === 'up') log.info(event.message);
    view.link(event.state, event.message);
    advise('link', event.state === 'up' ? null : event.message);
    return decoder.end();
  };
