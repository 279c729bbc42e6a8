import { expect, it, onTestFinished } from 'vitest';
import { DELIVERY } from '../../src/station/webhooks/queue.ts';
import { Webhooks } from '../../src/station/webhooks/webhooks.ts';
import { START } from '../protocols/fixtures.ts';
import { until } from '../support/cli.ts';
import { assessed, eventsOver, recorded } from '../support/monitor.ts';
import { mockWebhook } from '../support/webhook.ts';

const event = (message, start, end = start) => ({
  type: 'event',
  kind: 'range-error',
  service: 'gps-l1',
  satellite: 'G05',
  cause: 'satellite',
  message,
  start: START + start,
  end: end === null ? null : START + end,
});

function posting(urls, events, delivery = {}, queries = recorded()) {
  const lines = [];
  const write = (line) => lines.push(line);
  const webhooks = new Webhooks(queries, {
    urls,
    station: '<!channel>',
    log: { info: write, warn: write },
    delivery: { ...DELIVERY, firstWaitMs: 1, ...delivery },
  });
  onTestFinished(() => webhooks.close());
  for (const item of events) webhooks.add(item);
  return { webhooks, lines, drained: () => until(() => webhooks.queues.at(-1).waiting === 0) };
}

const messages = (posts) => posts.map(({ message }) => message).join('');

it('tells of openings, ends and instants once, while another address hangs', async () => {
  const [slow, hook] = [await mockWebhook(() => null), await mockWebhook()];
  const events = [
    event('a', 0, null),
    event('b', 0, null),
    event('c', 5),
    event('d', 5),
    event('e', 0, 9),
    event('f', 0, 12),
  ];
  await posting([slow.url, hook.url.replace('//', '//me:word@')], events).drained();
  expect(hook.taken.map(({ state, message }) => `${state} ${message}`)).toEqual([
    'opened a',
    'instant c',
    'closed e',
  ]);
  const [opened, instant, closed] = hook.taken;
  expect([closed.id === opened.id, instant.id === opened.id]).toEqual([true, false]);
  expect(closed.text).toMatch(/^&lt;!channel&gt;: Over after 9 s: e /);
  expect(closed.authorization).toBe(`Basic ${btoa('me:word')}`);
});

/** What a live monitor puts out when the link is down for 20 s from each of these seconds. */
function withOutages(starts, seconds) {
  const events = eventsOver(seconds).flatMap((one) => {
    if (one.type !== 'measurements' && one.type !== 'fix') return one;
    const downS = starts.map((start) => Math.round(one.time - START) - start).find((s) => s >= 0 && s < 20);
    if (downS === undefined) return one;
    return downS === 10 && one.type === 'measurements' ? { type: 'silence' } : [];
  });
  return assessed(events).items;
}

it('posts once at each end of a link that flaps', async () => {
  const hook = await mockWebhook();
  await posting([hook.url], withOutages([10, 40, 70], 400)).drained();
  expect(hook.taken).toMatchObject([
    { kind: 'link-down', state: 'opened' },
    { id: hook.taken[0].id, state: 'closed', text: expect.stringMatching(/Over after 80 s/) },
  ]);
});

it('posts the end of an outage at the next start, if the link had not yet held', async () => {
  const [hook, queries] = [await mockWebhook(), recorded()];
  const first = posting([hook.url], withOutages([10], 40), {}, queries);
  await first.drained();
  first.webhooks.close();
  expect(hook.taken).toMatchObject([{ state: 'opened' }]);
  await posting([hook.url], [], {}, queries).drained();
  expect(hook.taken.slice(1)).toMatchObject([
    { state: 'closed', text: expect.stringMatching(/Over after 20 s: No epochs came from the receiver. \(/) },
  ]);
});

it('tells of an open event again when its cause changes, with its work', async () => {
  const hook = await mockWebhook();
  const proven = { ...event('b', 0, null), sizeM: 21.5, limitM: 10.6, evidence: ['Alike on L1 and L2.'] };
  await posting([hook.url], [{ ...event('a', 0, null), cause: 'unknown' }, proven, proven]).drained();
  expect(hook.taken).toMatchObject([
    { state: 'opened', cause: 'unknown', size: null },
    {
      state: 'opened',
      id: hook.taken[0].id,
      cause: 'satellite',
      size: 21.5,
      limit: 10.6,
      evidence: proven.evidence,
    },
  ]);
});

it.each([404, 307])('sets a post aside after five answers of %i', async (status) => {
  const hook = await mockWebhook(({ message }) => (message === 'a' ? status : 200));
  const { lines, drained } = posting([hook.url], [event('a', 0), event('b', 1)]);
  await drained();
  expect(messages(hook.tried)).toBe('aaaaab');
  expect(hook.tried.every(({ path }) => path === '/SECRET')).toBe(true);
  expect(lines.join()).toMatch(/set aside/);
  expect(lines.join()).not.toMatch(/SECRET/);
});

it('outlasts a time-out and many 429s, and drops the oldest of a full queue', async () => {
  const hook = await mockWebhook((_, index) => (index === 0 ? null : index < 7 ? 429 : 200));
  const events = [...'abcde'].map((name, second) => event(name, second));
  const { webhooks, drained } = posting([hook.url], events, { timeoutMs: 1_000, mostWaiting: 3 });
  await drained();
  expect(messages(hook.taken)).toBe('ade');
  expect(webhooks.queues[0].counts).toEqual({ delivered: 3, refused: 0, overflowed: 2 });
});

it('posts while the database takes no writes, and stores the rest when it does', async () => {
  const hook = await mockWebhook(({ message }) => (message === 'a' ? 200 : null));
  const queries = recorded();
  queries.database.pragma('query_only = ON');
  const { webhooks } = posting([hook.url], [event('a', 0), event('b', 1)], {}, queries);
  await until(() => hook.tried.length === 2);
  queries.database.pragma('query_only = OFF');
  webhooks.close();
  expect(messages(queries.all('SELECT body FROM webhook_posts').map(({ body }) => JSON.parse(body)))).toBe(
    'b',
  );
});

it('repeats an open event to Alertmanager alone, until it closes', async () => {
  const [alerts, hook] = [await mockWebhook(), await mockWebhook()];
  const urls = [hook.url, { url: alerts.url, format: 'alertmanager' }];
  const { webhooks, drained } = posting(urls, [event('a', 0, null)], { remindMs: 10 });
  await until(() => alerts.taken.length >= 3);
  webhooks.add(event('a', 0, 9));
  await drained();
  await until(() => hook.taken.length === 2);
  const posted = alerts.taken.map((post) => post[0]);
  expect(new Set(posted.map(({ labels }) => labels.id))).toEqual(new Set([hook.taken[0].id]));
  expect(posted.findIndex(({ endsAt }) => endsAt)).toBe(posted.length - 1);
  expect(hook.taken.map(({ state }) => state)).toEqual(['opened', 'closed']);
});
