import type { LiveView } from './live-view.ts';
import type { WebhookState } from './metrics-table.ts';
import { MetricsTally } from './metrics-tally.ts';
import { type DeclaredRoute, route } from './route.ts';

export const ABOUT_METRICS = { summary: 'Metrics for Prometheus.', media: ['text/plain'] };

/** `/metrics`. All but the running totals is worked out at a scrape, and prom-client loads at the first. */
export function metricsRoute(
  view: LiveView,
  webhooks: () => readonly WebhookState[] = () => [],
): DeclaredRoute {
  const tally = new MetricsTally();
  view.messages.subscribe((message) => tally.add(message));
  return route('/metrics', ABOUT_METRICS, async () => {
    const [{ Counter, Gauge, Registry }, { METRICS }] = await Promise.all([
      import('prom-client'),
      import('./metrics-table.ts'),
    ]);
    const snapshot = view.snapshot();
    const state = { snapshot, fresh: tally.isFresh ? snapshot.epoch : null, tally, webhooks: webhooks() };
    // A registry serves one scrape, so no series outlives what it describes.
    const registry = new Registry();
    for (const [suffix, [help, read]] of Object.entries(METRICS)) {
      const series = read(state).filter(([, value]) => Number.isFinite(value));
      const labelNames = Object.keys(series[0]?.[0] ?? {});
      const options = { name: `sismon_${suffix}`, help, labelNames, registers: [registry] };
      const metric = suffix.endsWith('_total') ? new Counter(options) : new Gauge(options);
      // prom-client starts a metric without labels at 0, which would pass for a measurement.
      metric.remove({});
      for (const [labels, value] of series) metric.inc(labels, value as number);
    }
    return { status: 200, type: 'text/plain; version=0.0.4', body: await registry.metrics() };
  });
}
