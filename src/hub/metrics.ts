import type { Answer } from '../server/answer.ts';
import type { HubConstellation, HubState } from './api.ts';

type Series = readonly [labels: Record<string, string>, value: number | null];

/** `/metrics`. No series is labelled by station, so their number does not grow with the network. */
export async function metrics(state: HubState, { services }: HubConstellation): Promise<Answer> {
  const satellites = Object.entries(services).flatMap(([service, all]) =>
    Object.entries(all).flatMap(([satellite, seen]) =>
      seen ? [{ labels: { service, satellite }, ...seen }] : [],
    ),
  );
  const table: Record<string, [help: string, series: Series[]]> = {
    connected: ['1 while the hub is connected to NATS.', [[{}, Number(state.connected)]]],
    stations: ['Stations that the hub has heard of.', [[{}, state.stations]]],
    messages_total: ['Messages taken.', [[{}, state.taken]]],
    set_aside_total: [
      'Messages set aside.',
      Object.entries(state.setAside).map(([reason, count]) => [{ reason }, count]),
    ],
    lag_messages: ['Messages that wait at the broker.', [[{}, state.lag.messages]]],
    lag_seconds: ['How long the last message had waited.', [[{}, state.lag.seconds]]],
    satellite_stations: [
      'Stations that track it.',
      satellites.map(({ labels, stations }) => [labels, stations]),
    ],
    satellite_healthy: [
      '1 if it is healthy, 0 if not. Absent while that is unknown.',
      satellites.map(({ labels, status }) => [
        labels,
        status === 'unknown' ? null : Number(status === 'healthy'),
      ]),
    ],
  };
  const { Counter, Gauge, Registry } = await import('prom-client');
  const registry = new Registry();
  for (const [suffix, [help, series]] of Object.entries(table)) {
    const labelNames = Object.keys(series[0]?.[0] ?? {});
    const options = { name: `sismon_hub_${suffix}`, help, labelNames, registers: [registry] };
    const metric = suffix.endsWith('_total') ? new Counter(options) : new Gauge(options);
    // prom-client starts a metric without labels at 0, which would pass for a measurement.
    metric.remove({});
    for (const [labels, value] of series) if (value !== null) metric.inc(labels, value);
  }
  return { status: 200, type: 'text/plain; version=0.0.4', body: await registry.metrics() };
}
