import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { SITE_M, START, simulate } from '../protocols/fixtures.ts';
import { sismonJson, startLive, until } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';
import { mockWebhook } from '../support/webhook.ts';

it('posts in order through failures and a kill, and never from a replay', async () => {
  let failures = Number.POSITIVE_INFINITY;
  const hook = await mockWebhook(() => (failures-- > 0 ? 503 : 200));
  // Two gaps far enough apart to be two events: one in the data, and the silence after it.
  const part = (seconds, at) => simulate(seconds, { warmStart: true, start: START + at });
  const bytes = Buffer.concat([part(5, 0), part(320, 60)]);
  const feed = [bytes];
  const sockets = [];
  const source = createServer((socket) => {
    sockets.push(socket);
    socket
      .on('error', () => {})
      .resume()
      .write(feed.pop() ?? '');
  });
  await once(source.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void source.close());
  const [db, config, capture] = ['live.db', 'sismon.toml', 'gap.ubx'].map((name) => join(scratch(), name));
  writeFileSync(config, `station = "Roof"\nwebhooks = ["${hook.url}"]\n`);
  writeFileSync(capture, bytes);
  const station = ['--config', config, '--site', String(SITE_M)];
  expect(sismonJson('replay', capture, ...station).events).toHaveLength(1);

  const start = () =>
    startLive('monitor', ...station, '--db', db, '--source', `tcp://127.0.0.1:${source.address().port}`);
  const first = await start();
  await until(() => first.output.stderr.match(/"kind":"link-down"/g)?.length === 2);
  await until(() => readFileSync(`${db}-wal`, 'latin1').includes('"state":"opened"'));
  expect(await (await fetch(`${first.url}/metrics`)).text()).toContain(
    'sismon_webhook_waiting_posts{webhook="1"} 2',
  );
  await first.stop('SIGKILL');
  expect(hook.tried.length).toBeGreaterThan(1);
  expect(new Set(hook.tried.map(({ delivery }) => delivery)).size).toBe(1);

  failures = 1;
  const second = await start();
  await until(() => hook.taken.length === 2);
  // The receiver is still dead, so the outage goes on until its epochs return.
  const stored = await (await fetch(`${second.url}/api/events`)).json();
  expect(stored.at(-1)).toMatchObject({ kind: 'link-down', end: null });
  await until(() => sockets.length > 0 && !sockets.at(-1).destroyed);
  // The close is posted once the link has held for five minutes.
  feed.push(part(305, 500));
  sockets.at(-1).write(feed[0]);
  await until(() => hook.taken.length === 3);
  expect(await second.stop()).toBe(0);
  const [gap, opened, closed] = hook.taken;
  expect(gap).toEqual({ ...hook.tried[0], state: 'closed', kind: 'link-down', station: 'Roof' });
  expect(opened).toMatchObject({ state: 'opened', end: null });
  expect(closed).toMatchObject({
    state: 'closed',
    id: opened.id,
    text: expect.stringMatching(/Over after 120 s/),
  });
  expect(first.output.stderr + second.output.stderr + readFileSync(db, 'latin1')).not.toContain('SECRET');
});
