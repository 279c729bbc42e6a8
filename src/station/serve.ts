import { hostname } from 'node:os';
import { type BeatingFeed, withHeartbeats } from '../server/heartbeat.ts';
import { Last30Days } from '../server/last-30-days.ts';
import { LiveView, SNAPSHOT_EVENTS } from '../server/live-view.ts';
import { withOpenApi } from '../server/openapi.ts';
import type { DeclaredRoute } from '../server/route.ts';
import { liveRoute } from '../server/routes/live.ts';
import { pageRoutes } from '../server/routes/page.ts';
import { healthRoute, storeRoutes } from '../server/routes/station.ts';
import { type RunningServer, startServer } from '../server/server.ts';
import { DEFAULT_LISTEN } from '../settings/defaults.ts';
import type { Settings } from '../settings/settings.ts';
import { eventsIn } from '../store/events.ts';
import { presentOf } from '../store/present.ts';
import type { Queries } from '../store/queries.ts';
import { propertyOf } from '../store/station.ts';
import type { Log } from './log.ts';
import { watchedNotices } from './notices.ts';

/** Where others find the dashboard. An address that stands for every interface leads nowhere, so a name replaces it. */
export function pageUrlOf({ pageUrl, hosts }: Settings, address: string): string {
  const name = hosts?.[0]?.replace(/:\d+$/, '') ?? hostname();
  const named = `http://${address.replace(/^(0\.0\.0\.0|\[::\])(?=:)/, () => name)}/`;
  return pageUrl ?? (URL.canParse(named) ? named : `http://${address}/`);
}

/** Serves the page, a feed and these routes. */
export async function serve(
  feed: BeatingFeed,
  routes: readonly DeclaredRoute[],
  settings: Settings,
  log: Log,
): Promise<RunningServer> {
  const token = settings.token ?? (process.env.SISMON_TOKEN || undefined);
  return startServer({
    listen: settings.listen ?? DEFAULT_LISTEN,
    access: { ...settings, token },
    feed: { messages: withHeartbeats(feed), snapshot: () => feed.snapshot() },
    routes: new Map(withOpenApi(feed.snapshot().role, [...pageRoutes(), ...routes], token !== undefined)),
    onError: (error) => log.error(error instanceof Error ? error.message : String(error), { err: error }),
    log,
  });
}

export async function serveStation(
  queries: Queries,
  settings: Settings,
  log: Log,
  extraRoutes: (view: LiveView) => DeclaredRoute[] = () => [],
): Promise<{ view: LiveView; server: RunningServer }> {
  const view = new LiveView({
    station: settings.station ?? propertyOf(queries, 'station'),
    limits: settings.limits ?? {},
    events: eventsIn(queries, presentOf(queries), SNAPSHOT_EVENTS),
    month: new Last30Days(queries),
  });
  const routes = [
    healthRoute(() => view.trouble()),
    liveRoute(() => view.snapshot()),
    ...storeRoutes(queries, await watchedNotices(settings.notices, log)),
    ...extraRoutes(view),
  ];
  return { view, server: await serve(view, routes, settings, log) };
}
