import { reportEvent } from '../figures/event.ts';
import { reportSite } from '../figures/report.ts';
import { windowOf } from '../figures/window.ts';
import { DEGREE } from '../gnss/constants.ts';
import { toGeodetic } from '../gnss/geodesy.ts';
import { InputError } from '../gnss/input-error.ts';
import { formatGpsAsUtc, type LeapSeconds, type UtcDay, utcDayOf } from '../gnss/leap-seconds.ts';
import { rounded } from '../gnss/statistics.ts';
import type { GpsTime } from '../gnss/time.ts';
import { type Answer, json } from '../server/answer.ts';
import { ABOUT_METRICS } from '../server/metrics.ts';
import { count, type DeclaredRoute, flag, PERIOD, route, someOf, text } from '../server/route.ts';
import { EVENT_FILTER, eventFilterIn } from '../server/routes/event-filter.ts';
import { choicesIn, countIn, listIn } from '../server/routes/parameters.ts';
import { fewAtOnce, healthRoute } from '../server/routes/station.ts';
import type { Limits } from '../standards/limits.ts';
import type { HubEvent, HubState, HubStation, NetworkDay } from './api.ts';
import type { HubConsumer } from './consumer.ts';
import { DayReports } from './day-reports.ts';
import { troubleOf } from './heartbeat.ts';
import type { Hub } from './hub.ts';
import { constellation, FRESH_S, lastSample, presentSecond } from './live-status.ts';
import { metrics } from './metrics.ts';
import { FAULT_VERDICTS } from './store/cross-check.ts';
import type { Fault } from './store/faults.ts';
import { lastSecondOf, type Station, siteOf } from './store/stations.ts';
import type { HubStore } from './store/store.ts';

const EVENTS = { usual: 100, most: 1_000 } as const;
const NO_DAY: NetworkDay = { day: null, services: {}, pairs: [] };

export function hubEvent(fault: Fault, leaps: LeapSeconds): HubEvent {
  const { id, stations, verdict, hearing } = fault;
  return { ...reportEvent(fault, leaps), id, stations, witnesses: hearing.quiet, verdict };
}

export function hubRoutes(hub: Hub, consumer: HubConsumer, limits: Limits): DeclaredRoute[] {
  const [days, inTurn] = [new DayReports(hub, limits), fewAtOnce()];

  function dayIn(parameters: URLSearchParams): UtcDay | null {
    const [day, { leaps }] = [parameters.get('day'), hub.store];
    const second = day === null ? presentSecond(hub.store) : windowOf({ day }, leaps).start;
    return second === null ? null : utcDayOf(second, leaps);
  }

  async function stations(parameters: URLSearchParams): Promise<Answer<HubStation[]>> {
    const [name, brief, day] = [
      parameters.get('name'),
      parameters.get('brief') ?? 'false',
      dayIn(parameters),
    ];
    if (!['true', 'false'].includes(brief)) throw new InputError('"brief" must be true or false.');
    const listed = [...hub.store.stations.byName.values()]
      .filter((station) => name === null || station.name === name)
      .sort((a, b) => (a.name < b.name ? -1 : 1));
    const reports = day && brief === 'false' ? await days.ofStations(listed, day) : [];
    const now = presentSecond(hub.store);
    const texts = listed.map((station, at) => {
      const fields = JSON.stringify(describe(hub.store, station, now)).slice(1, -1);
      return `{${fields},"services":${reports[at]?.services ?? '{}'}}`;
    });
    return { ...json([]), body: `[${texts.join()}]` };
  }

  async function network(parameters: URLSearchParams): Promise<Answer<NetworkDay>> {
    const day = dayIn(parameters);
    return json(day ? await days.ofNetwork(day) : NO_DAY);
  }

  function events(parameters: URLSearchParams): Answer<HubEvent[]> {
    const { faults, leaps } = hub.store;
    const [day, from, to] = ['day', 'from', 'to'].map((name) => parameters.get(name) ?? undefined);
    const limit = countIn(parameters, 'limit', EVENTS.usual, EVENTS.most);
    const filter = {
      ...eventFilterIn(parameters),
      verdicts: choicesIn(parameters, 'verdict', FAULT_VERDICTS),
      stations: listIn(parameters, 'station'),
    };
    return json(
      faults.within(windowOf({ day, from, to }, leaps), limit, filter).map((fault) => hubEvent(fault, leaps)),
    );
  }

  function state(): HubState {
    const { taken, setAside, lastSetAside } = hub.progress;
    const now = presentSecond(hub.store);
    return {
      ...consumer.share,
      connected: consumer.isConnected,
      stations: hub.store.stations.byName.size,
      time: now && formatGpsAsUtc(now, hub.store.leaps),
      ...{ taken, setAside, lastSetAside, lag: consumer.lag },
    };
  }

  const { day, from, to } = PERIOD;
  return [
    route('/api/hub', { summary: "The hub's own state." }, () => json(state())),
    route(
      '/api/stations',
      {
        summary: "The stations, with one day's figures.",
        parameters: { day, name: text('Only this station.'), brief: flag('Leaves the figures out.') },
      },
      inTurn(stations),
    ),
    route('/api/constellation', { summary: "Each satellite's status now." }, () =>
      json(constellation(hub.store)),
    ),
    route(
      '/api/network',
      { summary: "The network's figures of one day.", parameters: { day } },
      inTurn(network),
    ),
    route(
      '/api/events',
      {
        summary: 'The latest faults, oldest first.',
        parameters: {
          day,
          from,
          to,
          ...EVENT_FILTER,
          verdict: someOf('Only these verdicts.', FAULT_VERDICTS),
          station: someOf('Only those that one of these stations reported.'),
          limit: count('How many faults.', EVENTS),
        },
      },
      events,
    ),
    healthRoute(() => troubleOf(consumer)),
    route('/metrics', ABOUT_METRICS, () => metrics(state(), constellation(hub.store))),
  ];
}

function describe(store: HubStore, station: Station, now: GpsTime | null): Omit<HubStation, 'services'> {
  const [site, last] = [siteOf(station), lastSecondOf(station)];
  const place = site && toGeodetic(site.ecefM);
  const samples = [...station.series.values()].flatMap((series) => lastSample(store, series) ?? []);
  return {
    name: station.name,
    site:
      site && place
        ? {
            ...reportSite(site),
            latitude: rounded(place.latitudeRad / DEGREE, 6),
            longitude: rounded(place.longitudeRad / DEGREE, 6),
          }
        : null,
    lastHeard: last && formatGpsAsUtc(last, store.leaps),
    stale: last === null || (now ?? last) - last > FRESH_S,
    classes: Object.fromEntries(samples.map((sample) => [sample.service, sample.class])),
    local: samples.some(({ local }) => local),
  };
}
