import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { Subject } from 'rxjs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { epochMessage } from '../../src/server/epoch-message.ts';
import { Last30Days } from '../../src/server/last-30-days.ts';
import { metricsRoute } from '../../src/server/metrics.ts';
import { START } from '../protocols/fixtures.ts';
import { startLive, until } from '../support/cli.ts';
import { assessed, eventsOver, NOT_JUDGED, recorded, rejudged } from '../support/monitor.ts';
import { describeWith } from '../support/needs.ts';
import { mockWebhook } from '../support/webhook.ts';

const epochsOf = (events) =>
  assessed(events)
    .of('epoch')
    .map((epoch) => epochMessage(epoch, new Last30Days(recorded())));

function station() {
  const snapshot = { epoch: null, link: { state: 'up' }, advice: {} };
  const messages = new Subject();
  const [, route] = metricsRoute({ messages, snapshot: () => snapshot });
  return async (...news) => {
    for (const message of news) {
      if (message.type === 'epoch') snapshot.epoch = message;
      messages.next(message);
    }
    const lines = (await route()).body.matchAll(/^sismon_(.+) (\S+)$/gm);
    return Object.fromEntries([...lines].map(([, name, value]) => [name, Number(value)]));
  };
}

it('shows the last epoch, until a satellite sets or the data goes stale', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => vi.useRealTimers());
  const scrape = station();
  const epoch = epochsOf(eventsOver(3)).at(-1);
  const { bestFour, satellites } = epoch.services['gps-l1'];
  const [name] = bestFour.satellites;
  expect(await scrape(epoch)).toMatchObject({
    data_fresh: 1,
    'position_error_meters{service="gps-l1",solution="bestFour",axis="up"}': bestFour.up,
    [`satellite_range_error_meters{service="gps-l1",satellite="${name}"}`]: satellites[name].rangeError,
    'availability_ratio{service="gps-l1",window="today",basis="observed"}': 1,
  });
  delete satellites[name];
  expect(Object.keys(await scrape(epoch)).join()).not.toContain(name);
  vi.advanceTimersByTime(6_000);
  const stale = await scrape();
  expect(stale).toMatchObject({ data_fresh: 0, data_age_seconds: expect.closeTo(6) });
  expect(Object.keys(stale).join()).not.toMatch(/_ratio|_meters|pdop|satellite_/);
});

it('shows the floor and the smoothed error of the satellites that are judged', async () => {
  const epochs = assessed(eventsOver(2)).of('epoch');
  const [{ satellite: name }] = epochs[1].services[0].ranges;
  const [, epoch] = rejudged(epochs, ({ satellite }) =>
    satellite === name ? { smoothedErrorM: -1.5, floorM: 12.5 } : NOT_JUDGED,
  );
  const values = await station()(epochMessage(epoch, new Last30Days(recorded())));
  expect(Object.entries(values).filter(([key]) => /smoothed|floor|judged.*gps/.test(key))).toEqual([
    [`satellite_smoothed_error_meters{service="gps-l1",satellite="${name}"}`, -1.5],
    [`satellite_detection_floor_meters{service="gps-l1",satellite="${name}"}`, 12.5],
    ['judged_satellites{service="gps-l1"}', 1],
  ]);
});

it('counts seconds on through a gap across midnight', async () => {
  const midnight = START - 10_800 + 86_400 + 18;
  const epochs = epochsOf([-30, 10].flatMap((at) => eventsOver(10, { start: midnight + at })));
  expect(await station()(...epochs)).toMatchObject({
    'service_seconds_total{service="gps-l1",class="good"}': 20,
    'service_seconds_total{service="gps-l1",class="missed"}': 30,
  });
});

it('counts open events, and bounds the kinds of skipped message', async () => {
  const scrape = station();
  const event = { type: 'event', time: 'T', end: null, kind: 'interference', cause: 'local' };
  const open = 'open_events{kind="interference",cause="local"}';
  expect((await scrape(event, event))[open]).toBe(1);
  expect((await scrape({ ...event, end: 'U' }))[open]).toBe(0);
  const unsupported = Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`ubx-${index}`, 2]));
  const values = await scrape({ ...epochsOf(eventsOver(2))[0], input: { unsupported } });
  expect(values['input_skipped_messages_total{reason="unsupported",kind="other"}']).toBe(120);
});

describeWith(['promtool'], 'Prometheus', () => {
  function promtool(args, input = '') {
    const { status, stdout, stderr } = spawnSync('promtool', args, { input, encoding: 'utf8' });
    expect(status, stdout + stderr).toBe(0);
  }

  it('accepts the rules, which fire when they should', () => {
    promtool(['check', 'rules', 'config/prometheus-rules.yml']);
    promtool(['test', 'rules', 'test/server/prometheus-rules.test.yml']);
  });

  it('accepts the metrics, which hold all that the examples and the manual name', async () => {
    const demo = await startLive('demo', '--webhooks', (await mockWebhook()).url);
    await until(() => demo.output.stdout.includes('\n'));
    const text = await (await fetch(`${demo.url}/metrics`)).text();
    promtool(['check', 'metrics'], text);
    const names = (source) => [...new Set(source.match(/sismon_\w+/g))].sort();
    expect(names(readFileSync('docs/integrate/metrics.md', 'utf8'))).toEqual(names(text));
    for (const file of ['prometheus-rules.yml', 'grafana-dashboard.json']) {
      const example = readFileSync(`config/${file}`, 'utf8').replaceAll('\\"', '"');
      for (const [, name, selector = ''] of example.matchAll(/(sismon_\w+)(?:\{(.*?)\})?/g)) {
        const labels = selector.match(/\w+="[^$"]+"/g) ?? [];
        const isThere = (line) => line.startsWith(name) && labels.every((label) => line.includes(label));
        expect(text.split('\n').some(isThere), `${name} ${selector}`).toBe(true);
      }
    }
  });
});
