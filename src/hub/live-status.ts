import type { Sample } from '../figures/sample.ts';
import { formatGpsAsUtc } from '../gnss/leap-seconds.ts';
import { entryOf } from '../gnss/maps.ts';
import { SATELLITES, type Satellite, systemOf } from '../gnss/satellite.ts';
import { type GpsTime, MINUTE_S } from '../gnss/time.ts';
import { isMerelyPreOperational } from '../monitor/status/l5-health.ts';
import type { Health } from '../navigation/data.ts';
import { SERVICES, type ServiceName } from '../standards/services.ts';
import type { HubConstellation, HubSatellite } from './api.ts';
import { healthAt, isWarning, sampleAt } from './store/samples.ts';
import { lastSecondOf, type Series } from './store/stations.ts';
import type { HubStore } from './store/store.ts';

export const FRESH_S = MINUTE_S;

/** The median of the last seconds of the stations that are sending, so that no one clock decides. */
export function presentSecond({ stations }: HubStore): GpsTime | null {
  const all = [...stations.byName.values()];
  const latestMs = Math.max(...all.map(({ heardMs }) => heardMs));
  const seconds = all
    .filter(({ heardMs }) => heardMs >= latestMs - FRESH_S * 1000)
    .flatMap((station) => lastSecondOf(station) ?? [])
    .sort((a, b) => a - b);
  return seconds[seconds.length >> 1] ?? null;
}

export const lastSample = ({ queries }: HubStore, series: Series): Sample | undefined =>
  series.state.last === null ? undefined : sampleAt(queries, series, series.state.last);

export function constellation(store: HubStore): HubConstellation {
  const now = presentSecond(store);
  const heard = new Map<ServiceName, Map<Satellite, Health[]>>();
  for (const series of store.stations.seriesById.values()) {
    if (series.service === 'receiver') continue;
    const satellites = entryOf(heard, series.service, () => new Map<Satellite, Health[]>());
    const sample = lastSample(store, series);
    if (!sample || sample.local || Math.abs(sample.second - (now ?? 0)) > FRESH_S) continue;
    for (const satellite of new Set([...sample.ranges.map((range) => range.satellite), ...sample.unfit])) {
      const status = sample.ranges.find((range) => range.satellite === satellite)?.status;
      const told =
        status === 'healthy' ? undefined : healthAt(store.queries, series, satellite, sample.second);
      const views = entryOf(satellites, satellite, () => []);
      if (status) views.push({ status, reason: told?.reason ?? null });
      else if (isWarning(told)) views.push(told);
    }
  }
  const services = [...heard].map(([service, satellites]) => [
    service,
    Object.fromEntries(
      Object.values(SATELLITES)
        .flat()
        .filter((satellite) => satellites.has(satellite) || wasHeard(store, service, satellite))
        .map((satellite) => [satellite, merged(satellites.get(satellite) ?? [])]),
    ),
  ]);
  return { time: now && formatGpsAsUtc(now, store.leaps), services: Object.fromEntries(services) };
}

function wasHeard({ queries }: HubStore, service: ServiceName, satellite: Satellite): boolean {
  if (service === 'receiver' || SERVICES[service].system !== systemOf(satellite)) return false;
  const sql = `SELECT 1 FROM hub_series CROSS JOIN hub_statuses ON series = id AND satellite = ?
    WHERE service = ? LIMIT 1`;
  return !!queries.one(sql, satellite, service);
}

function merged(all: readonly Health[]): HubSatellite {
  // Stations that heed L5's standing flag do not contradict those that set it aside.
  const others = all.filter((view) => !isMerelyPreOperational(view));
  const views = others.length > 0 ? others : all;
  const healthy = views.filter(({ status }) => status === 'healthy');
  const warned = views.filter(isWarning);
  const unhealthy = warned.filter(({ status }) => status === 'unhealthy');
  const warning =
    2 * unhealthy.length >= warned.length ? unhealthy : warned.filter((view) => !unhealthy.includes(view));
  const agreeing = healthy.length > warned.length ? healthy : healthy.length < warned.length ? warning : [];
  const { status = 'unknown', reason = null } = agreeing[0] ?? {};
  return { status, reason, stations: all.length, agreeing: agreeing.length };
}
