import { formatGpsAsUtc } from '../gnss/leap-seconds.ts';
import { type LiveView, SNAPSHOT_EVENTS } from '../server/live-view.ts';
import { exportRoute } from '../server/routes/export.ts';
import { archiveOf, DEFAULT_DATABASE } from '../settings/defaults.ts';
import { loadSettings, type Settings } from '../settings/settings.ts';
import { wholeExtent } from '../store/days.ts';
import { eventsIn } from '../store/events.ts';
import { Follower } from '../store/follower.ts';
import { presentOf } from '../store/present.ts';
import type { Queries } from '../store/queries.ts';
import { leapSecondsOf, propertyOf } from '../store/station.ts';
import { archiveIn, type Recording } from '../studies/export/recording.ts';
import type { Running } from './api.ts';
import type { Log } from './log.ts';
import { serveStation } from './serve.ts';

/** How soon the page learns what a monitor has added. */
const LOOK_EVERY_MS = 5_000;

export interface Serving extends Running {
  readonly address: string;
}

/** The page and the routes on the database that the options or their configuration name. It is never written. */
export async function serveDatabase(options: object, log: Log): Promise<Serving> {
  const settings = await loadSettings(options);
  const follower = new Follower(settings.db ?? DEFAULT_DATABASE);
  return serveStored(follower.queries, settings, log, archiveIn(archiveOf(settings)), () => follower.close());
}

/** `close` is called once the queries are done with, also if the server cannot start. */
export async function serveStored(
  queries: Queries,
  settings: Settings,
  log: Log,
  recording: Recording,
  close: () => void = () => {},
): Promise<Serving> {
  try {
    const limits = settings.limits ?? JSON.parse(propertyOf(queries, 'limits') ?? '{}');
    const { view, server } = await serveStation(queries, { ...settings, limits }, log, () => [
      exportRoute(queries, recording),
    ]);
    const look = lookerAt(queries, view, log);
    look();
    const timer = setInterval(look, LOOK_EVERY_MS);
    let end = (): void => {};
    const stopped = new Promise<void>((resolve) => {
      end = resolve;
    }).then(() => {
      clearInterval(timer);
      server.close();
      close();
    });
    return {
      get address(): string {
        return server.address;
      },
      stopped,
      stop(): Promise<void> {
        end();
        return stopped;
      },
    };
  } catch (error) {
    close();
    throw error;
  }
}

/** Tells the view the stored period, and each event that is new or has changed. */
function lookerAt(queries: Queries, view: LiveView, log: Log): () => void {
  let known = new Set<string>();
  let problem = '';
  view.showStored({ from: null, to: null });
  return () => {
    try {
      const reader = queries.until(undefined);
      const [extent, leaps] = [wholeExtent(reader), leapSecondsOf(reader)];
      view.showStored({
        from: extent && formatGpsAsUtc(extent.start, leaps),
        to: extent && formatGpsAsUtc(extent.end, leaps),
      });
      const events = eventsIn(reader, presentOf(reader), SNAPSHOT_EVENTS);
      for (const event of events) if (!known.has(JSON.stringify(event))) view.add(event);
      known = new Set(events.map((event) => JSON.stringify(event)));
      problem = '';
    } catch (error) {
      const { message } = error as Error;
      if (message !== problem) log.warn(`The database cannot be read just now: ${message}`);
      problem = message;
    }
  };
}
