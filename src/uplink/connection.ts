import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import {
  DiscardPolicy,
  JetStreamApiCodes,
  JetStreamApiError,
  type JetStreamClient,
  type JetStreamManager,
  jetstreamManager,
  StorageType,
  type StreamInfo,
} from '@nats-io/jetstream';
import { connect, type NatsConnection, type NodeConnectionOptions, nanos } from '@nats-io/transport-node';
import { brokerName, type NatsSettings, optionsOf } from './connection-options.ts';

export type { NatsSettings };

export const STREAM = 'SISMON';

/** For a stream that sismon creates. One that exists is left as it is. */
const BOUNDS = { max_age: nanos(7 * 86_400_000), max_bytes: 2 * 2 ** 30, discard: DiscardPolicy.Old };

const RETRY_MS = { first: 250, longest: 10_000 } as const;

export interface Broker {
  readonly connection: NatsConnection;
  readonly client: JetStreamClient;
  readonly manager: JetStreamManager;
  /** Changes if sismon has had to create the stream anew. */
  readonly streamId: string;
  /** Aborts when the connection is lost, or the program stops. */
  readonly signal: AbortSignal;
}

export interface Session {
  /** Runs on each new connection, until the broker's signal aborts. If it throws, it is run again on another. */
  work(broker: Broker): Promise<void>;
  /** Hears of each failure, in words without secrets, and null at each connection. */
  onProblem(problem: string | null): void;
  readonly signal: AbortSignal;
}

/** Connects again and again until the signal aborts. Bad settings throw at once; the promise never rejects. */
export function keepConnected(settings: NatsSettings, session: Session): Promise<void> {
  const options = optionsOf(settings);
  const { signal } = session;
  return (async () => {
    for (
      let waitMs: number = RETRY_MS.first;
      !signal.aborted;
      waitMs = Math.min(2 * waitMs, RETRY_MS.longest)
    ) {
      const began = performance.now();
      const cause = await serve(options, session).then(() => 'the connection was lost', causeOf);
      if (signal.aborted) return;
      session.onProblem(`No link to NATS at ${brokerName(settings)}: ${cause}.`);
      if (performance.now() - began > 2 * RETRY_MS.longest) waitMs = RETRY_MS.first;
      // Stations that lost the broker together do not all come back at once.
      await setTimeout(waitMs * (0.5 + Math.random() / 2), null, { signal }).catch(() => {});
    }
  })();
}

async function serve(options: NodeConnectionOptions, session: Session): Promise<void> {
  const connection = await connect(options);
  const lost = new AbortController();
  const close = (): Promise<void> => {
    lost.abort();
    return connection.close();
  };
  void connection.closed().then(() => lost.abort());
  session.signal.addEventListener('abort', close);
  try {
    if (session.signal.aborted) return;
    const manager = await jetstreamManager(connection, { checkAPI: false, timeout: 20_000 });
    const streamId = (await ensureStream(manager)).config.description ?? '';
    session.onProblem(null);
    await session.work({ connection, manager, client: manager.jetstream(), streamId, signal: lost.signal });
  } catch (error) {
    if (!lost.signal.aborted) throw error;
  } finally {
    session.signal.removeEventListener('abort', close);
    await close();
  }
}

async function ensureStream({ streams }: JetStreamManager): Promise<StreamInfo> {
  try {
    return await streams.info(STREAM);
  } catch (error) {
    if (!(error instanceof JetStreamApiError) || error.code !== JetStreamApiCodes.StreamNotFound) throw error;
  }
  const description = `sismon ${randomUUID()}`;
  return streams
    .add({ name: STREAM, description, subjects: ['sismon.>'], storage: StorageType.File, ...BOUNDS })
    .catch((error: unknown) => streams.info(STREAM).catch(() => Promise.reject(error)));
}

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/authentication timeout/i, 'logging in took too long'],
  [/authoriz|authentic/i, 'it refuses these credentials'],
  [/permission/i, 'this user lacks a permission'],
  [/refused/i, 'nothing listens there'],
  [/ENOTFOUND|EAI_AGAIN/, 'its name is not found'],
  [
    /self.signed|unable to (verify|get)/i,
    'its certificate is not trusted; name its authority with --nats-ca',
  ],
  [/altnames/, 'its certificate is for another host'],
  [/jetstream.* not enabled|no responders/i, 'JetStream is not enabled there, or the stream is gone'],
  [/timeout/i, 'it does not answer'],
];

function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message || error.name : 'it closed the connection';
  return CAUSES.find(([pattern]) => pattern.test(message))?.[1] ?? message.replace(/\s+/g, ' ').slice(0, 200);
}
