import { once } from 'node:events';
import { realpath } from 'node:fs/promises';
import WebSocket from 'ws';
import { z } from 'zod';
import { EVENT_KINDS } from '../../figures/event.ts';
import { distance } from '../../gnss/vector.ts';
import type { Address } from '../../settings/address.ts';
import type { Settings } from '../../settings/settings.ts';
import { parseSource } from '../../sources/link/network/address.ts';
import { adviceFindings, eventFindings } from './advice.ts';
import { type Finding, ok, unchecked, warning } from './finding.ts';
import { nameOf } from './server.ts';

/** A monitor sends its snapshot on connecting, and that is some tens of kilobytes. */
const ANSWER = { ms: 5_000, bytes: 4e6 } as const;

/** A snapshot rounds the site to less than this. */
const SAME_SITE_M = 0.01;

const LOOPBACKS: Record<string, string> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

/** The part of a snapshot that matters here. Whatever holds the address may be another program. */
const SNAPSHOT = z.object({
  role: z.literal('station'),
  withoutReceiver: z.boolean().optional(),
  link: z.object({ state: z.string(), message: z.string() }),
  advice: z.record(z.string(), z.string()),
  events: z.array(z.object({ kind: z.string(), message: z.string(), end: z.string().nullable() })),
  epoch: z
    .object({
      time: z.string(),
      site: z.object({ ecef: z.tuple([z.number(), z.number(), z.number()]) }).nullable(),
      services: z.record(z.string(), z.unknown()),
    })
    .nullable(),
});

type Snapshot = z.infer<typeof SNAPSHOT>;

/** What the monitor on this address says of itself. Null unless it is one, and reads the same receiver. */
export async function askMonitor(address: Address, settings: Settings): Promise<Finding[] | null> {
  const snapshot = await snapshotAt(address, settings.token);
  if (snapshot?.withoutReceiver && !settings.port && !settings.source) {
    const running = `A station without a receiver is running on http://${nameOf(address)}, and was asked in place of the correction source.`;
    return [ok('server', running), ...adviceFindings(Object.entries(snapshot.advice), true)];
  }
  if (!snapshot || !(await namesReceiver(snapshot.link.message, settings))) return null;
  const { link, advice, events, epoch } = snapshot;
  const open = EVENT_KINDS.flatMap((kind) =>
    events
      .filter((event) => event.kind === kind && event.end === null)
      .map(({ message }) => ({ kind, message })),
  );
  const told = [...adviceFindings(Object.entries(advice)), ...eventFindings(open)];
  const hasOtherSite = settings.site && epoch?.site && distance(settings.site, epoch.site.ecef) > SAME_SITE_M;
  return [
    ok(
      'server',
      `This station is running on http://${nameOf(address)}, and was asked in place of its receiver.`,
    ),
    ...told,
    ...(told.some(({ check }) => check === 'link') ? [] : [ok('link', `${link.message}.`)]),
    epoch
      ? ok('output', `Its last epoch, at ${epoch.time}, has ${Object.keys(epoch.services).join(', ')}.`)
      : unchecked('output', 'It has had no epoch yet.'),
    ...(hasOtherSite ? [warning('site', 'It runs with another site than this one.', 'Restart it.')] : []),
  ];
}

async function snapshotAt({ host, port }: Address, token: string | undefined): Promise<Snapshot | undefined> {
  const socket = new WebSocket(`ws://${nameOf({ host: LOOPBACKS[host] ?? host, port })}/ws`, {
    maxPayload: ANSWER.bytes,
    headers: token ? { Authorization: `Bearer ${token}` } : {},
  });
  try {
    const [text] = await once(socket, 'message', { signal: AbortSignal.timeout(ANSWER.ms) });
    return SNAPSHOT.safeParse(JSON.parse(String(text))).data;
  } catch {
    return undefined;
  } finally {
    socket.on('error', () => {}).terminate();
  }
}

/** Every word of a link names its port or its server, and a port may go by several names. */
async function namesReceiver(message: string, { port, source }: Settings): Promise<boolean> {
  const words = message.split(' ').map((word) => word.replace(/[.:,]$/, ''));
  if (source) {
    const server = parseSource(source);
    const isOtherMount = 'mount' in server && words[0] === 'Reading' && !words.includes(server.mount);
    return !isOtherMount && (words.includes(server.name) || words.includes(server.host));
  }
  const device = (path: string): Promise<string> => realpath(path).catch(() => path);
  return port !== undefined && (await Promise.all(words.map(device))).includes(await device(port));
}
