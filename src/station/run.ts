import { fromEvent, lastValueFrom, merge, mergeMap, type Observable, takeUntil, tap } from 'rxjs';
import { tuneEngine } from '../cli/engine.ts';
import { type Printing, printer } from '../cli/output/live-lines.ts';
import { ALL_TIME } from '../figures/seconds.ts';
import { assess } from '../monitor/assess.ts';
import type { Assessment } from '../monitor/epoch.ts';
import { ReceiverDecoder } from '../protocols/decoder.ts';
import type { ReceiverEvent } from '../protocols/events.ts';
import { metricsRoute } from '../server/metrics.ts';
import { stationOf } from '../settings/defaults.ts';
import type { Settings } from '../settings/settings.ts';
import type { LinkEvent } from '../sources/link/link.ts';
import { withSilence } from '../sources/link/silence.ts';
import { openForWriting, openScratch } from '../store/database.ts';
import { Queries } from '../store/queries.ts';
import { countDay } from '../store/samples.ts';
import { sitesIn } from '../store/station.ts';
import { createLog, logNotice } from './log.ts';
import { serveStation } from './serve.ts';
import { openStorage } from './storage.ts';
import { prepareUplink } from './uplink.ts';
import { startWatchdog } from './watchdog.ts';
import { Webhooks } from './webhooks/webhooks.ts';

/** Runs the monitor on a link until the process is told to stop. */
export async function runLive(
  link: Observable<LinkEvent>,
  settings: Settings,
  printing: Printing,
): Promise<void> {
  tuneEngine();
  const log = createLog();
  const station = await stationOf(settings);
  const startUplink = await prepareUplink(settings);
  const opened = settings.db === undefined ? openScratch() : openForWriting(settings.db);
  const queries = new Queries(opened.database);
  const advise = (topic: string, message: string | null): void => show({ type: 'advice', topic, message });
  const { recorder, archive } = openStorage(queries, settings, (problem) => advise('storage', problem));
  const { view, server } = await serveStation(queries, settings, log, (view) => [
    ['/metrics', metricsRoute(view, () => webhooks?.queues ?? [])],
  ]);
  const { webhooks: urls = [] } = settings;
  const webhooks: Webhooks | null =
    urls.length > 0 ? new Webhooks(queries, { urls, station: settings.station, log }) : null;
  const uplink = startUplink?.(queries, { log, onProblem: (problem) => advise('uplink', problem) });
  view.messages.subscribe(printer(printing, server.address));

  function show(item: Assessment): void {
    view.add(item);
    logNotice(log, item);
  }

  const decoder = new ReceiverDecoder({ near: settings.date });
  function decode(event: LinkEvent): ReceiverEvent[] {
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
  }

  const survey = sitesIn(queries, ALL_TIME).findLast(({ origin }) => origin === 'self-surveyed');
  const watchdog = startWatchdog((message) => log.warn(message));
  try {
    await lastValueFrom(
      link.pipe(
        takeUntil(merge(fromEvent(process, 'SIGINT'), fromEvent(process, 'SIGTERM'))),
        mergeMap(decode),
        withSilence(),
        assess({ ...station, survey }, (service, day) => countDay(queries, service, day)),
        tap(show),
        tap((item) => recorder.add(item)),
        tap((item) => webhooks?.add(item)),
      ),
      { defaultValue: null },
    );
  } finally {
    server.close();
    webhooks?.close();
    await archive?.close();
    await recorder.finish();
    await uplink?.close();
    opened.close();
    watchdog.stop();
  }
}
