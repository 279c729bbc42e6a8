import { Subject } from 'rxjs';
import { ALL_TIME } from '../figures/seconds.ts';
import { InputError } from '../gnss/input-error.ts';
import { SNAPSHOT_EVENTS } from '../server/live-view.ts';
import { type LinkMessage, PROTOCOL_VERSION } from '../server/messages.ts';
import { loadSettings } from '../settings/settings.ts';
import type { Running, StationOptions } from '../station/api.ts';
import { NO_LOG } from '../station/log.ts';
import { serve } from '../station/serve.ts';
import { MB } from '../store/disk.ts';
import { tokenOf } from '../uplink/wire.ts';
import type { HubMessage, HubSnapshot } from './api.ts';
import { HubConsumer, type Share } from './consumer.ts';
import { hubHeartbeat } from './heartbeat.ts';
import { Hub } from './hub.ts';
import { hubEvent, hubRoutes } from './routes.ts';
import { openHub } from './store/schema.ts';

export interface HubOptions extends StationOptions {
  /** This hub's own durable consumer, and the subjects that it takes. */
  readonly consumer?: string;
  readonly subjects?: string;
}

const DEFAULTS = { db: 'sismon-hub.db', consumer: 'hub', keepDays: 400, keepMb: 4_000 } as const;

function shareOf({ consumer = DEFAULTS.consumer, subjects }: HubOptions, group: string | undefined): Share {
  if (!/^[\w-]{1,32}$/.test(consumer)) {
    throw new InputError('--consumer must be 1 to 32 letters, digits, hyphens or underscores.');
  }
  if (consumer === DEFAULTS.consumer && (subjects ?? group) !== undefined) {
    throw new InputError('A hub that takes a share needs a --consumer name that no other hub uses.');
  }
  if (subjects === undefined)
    return { consumer, subjects: `sismon.${group === undefined ? '*' : tokenOf(group)}.*.*.*` };
  if (group !== undefined) throw new InputError('Give either --subjects or --nats-group.');
  if (!/^sismon((\.([\w-]+|\*)){3}\.\*|(\.([\w-]+|\*)){0,3}\.>)$/.test(subjects)) {
    throw new InputError('--subjects must have the form sismon.GROUP.STATION.SERVICE.*, with * for any.');
  }
  return { consumer, subjects };
}

/** Merges stations' results from the broker, and serves them. */
export async function startHub(options: HubOptions): Promise<Running> {
  const { log = NO_LOG } = options;
  const settings = await loadSettings(options);
  const share = shareOf(options, settings.natsGroup);
  const { nats, db = DEFAULTS.db, keepDays = DEFAULTS.keepDays, keepMb = DEFAULTS.keepMb } = settings;
  if (nats === undefined) throw new InputError('Name the broker with --nats, as in nats://127.0.0.1:4222.');
  const opened = openHub(db);
  const hub = new Hub(opened.queries, { days: keepDays, bytes: keepMb * MB });
  const consumer = new HubConsumer(hub, share);

  const messages = new Subject<HubMessage>();
  hub.faults.subscribe((fault) => messages.next({ type: 'event', ...hubEvent(fault, hub.store.leaps) }));
  hub.warnings.subscribe((warning) => log.warn(warning));
  const link = (): LinkMessage => ({
    type: 'link',
    state: consumer.problem === null ? 'up' : 'down',
    message: consumer.problem ?? `Taking ${share.subjects} as consumer ${share.consumer}.`,
    receiver: null,
  });
  const heartbeat = hubHeartbeat(hub.store, consumer);
  const snapshot = (): HubSnapshot => ({
    type: 'snapshot',
    protocol: PROTOCOL_VERSION,
    role: 'hub',
    station: null,
    epoch: null,
    link: link(),
    heartbeat: heartbeat(),
    limits: {},
    statuses: {},
    advice: {},
    events: hub.store.faults
      .within(ALL_TIME, SNAPSHOT_EVENTS)
      .map((fault) => hubEvent(fault, hub.store.leaps)),
  });

  const routes = hubRoutes(hub, consumer, settings.limits ?? {});
  const server = await serve({ messages, snapshot, heartbeat }, routes, settings, log).catch(
    (error: unknown) => {
      opened.close();
      throw error;
    },
  );
  const stopping = new AbortController();
  const stopped = consumer
    .run({ ...settings, nats }, stopping.signal, (problem) => {
      log[problem === null ? 'info' : 'warn'](link().message);
      messages.next(link());
    })
    .finally(() => {
      server.close();
      opened.close();
    });
  return {
    stopped,
    stop(): Promise<void> {
      stopping.abort();
      return stopped;
    },
  };
}
