import { setImmediate } from 'node:timers/promises';
import {
  AckPolicy,
  type Consumer,
  DeliverPolicy,
  JetStreamApiCodes,
  JetStreamApiError,
  type JsMsg,
} from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import { isSqliteError } from '../store/database.ts';
import { type Broker, keepConnected, type NatsSettings, STREAM } from '../uplink/connection.ts';
import type { Hub } from './hub.ts';

/** A batch is what comes within a second, up to about this size. */
const BATCH = { bytes: 2 * 2 ** 20, fewest: 50, most: 4_000, waitMs: 1_000 } as const;

/** A fetch that is limited in bytes stalls when it fills, so the last batch says how many messages fit. */
function countAfter(batch: readonly JsMsg[]): number {
  const bytes = batch.reduce((sum, { data }) => sum + data.length, 1);
  return Math.max(BATCH.fewest, Math.min(BATCH.most, Math.floor((batch.length * BATCH.bytes) / bytes)));
}

export interface Share {
  readonly consumer: string;
  readonly subjects: string;
}

/** Feeds a hub from a durable pull consumer, and acknowledges each batch after its commit. */
export class HubConsumer {
  readonly share: Share;
  /** Why no message is being taken. */
  problem: string | null = 'Not connected to NATS yet.';
  isConnected = false;
  lag: { messages: number | null; seconds: number | null } = { messages: null, seconds: null };
  readonly #hub: Hub;

  constructor(hub: Hub, share: Share) {
    this.#hub = hub;
    this.share = share;
  }

  run(
    settings: NatsSettings,
    signal: AbortSignal,
    onChange: (problem: string | null) => void,
  ): Promise<void> {
    const tell = (problem: string | null): void => {
      const isNews = problem !== this.problem;
      this.problem = problem;
      if (isNews) onChange(problem);
    };
    let storageProblem: string | null = null;
    return keepConnected(settings, {
      signal,
      work: (broker) =>
        this.#work(broker, () => tell(null)).catch((error: unknown) => {
          if (isSqliteError(error)) storageProblem = `Nothing is being stored: ${error.message}.`;
          throw error;
        }),
      onProblem: (problem) => {
        this.isConnected = problem === null;
        if (problem === null) return;
        this.lag = { messages: null, seconds: null };
        tell(storageProblem ?? problem);
        storageProblem = null;
      },
    });
  }

  async #work(broker: Broker, onWorking: () => void): Promise<void> {
    const source = `${broker.streamId} ${this.share.subjects}`;
    const consumer = await this.#consumer(broker, source);
    let delivered = (await consumer.info(true)).delivered.consumer_seq;
    for (let count: number = BATCH.fewest; !broker.signal.aborted; ) {
      this.#hub.upkeep();
      await setImmediate();
      const batch = await fetch(consumer, count, broker);
      count = countAfter(batch);
      if (batch.some(({ info }) => info.deliverySequence !== ++delivered || info.redelivered)) {
        throw new Error('messages went astray; does another hub use this --consumer?');
      }
      const last = batch.at(-1);
      if (last) {
        this.#hub.take(source, batch);
        last.ack();
        const waitedMs = Math.max(0, Date.now() - last.info.timestampNanos / 1e6);
        this.lag = { messages: last.info.pending, seconds: Math.round(waitedMs) / 1000 };
      } else if (!broker.signal.aborted) {
        const info = await consumer.info();
        if (info.delivered.consumer_seq !== delivered) throw new Error('messages went astray');
        this.lag = { messages: info.num_pending, seconds: 0 };
      }
      onWorking();
    }
  }

  /**
   * The database says where to go on. A consumer that stands anywhere else, as after a crash, is made anew:
   * left alone, it would deliver what was not acknowledged only after newer messages.
   */
  async #consumer({ manager, client }: Broker, source: string): Promise<Consumer> {
    const { consumer: name, subjects } = this.share;
    const { progress } = this.#hub;
    const { last_seq } = (await manager.streams.info(STREAM)).state;
    const seq = progress.source === source && progress.seq <= last_seq ? progress.seq : 0;
    const found = await manager.consumers.info(STREAM, name).catch((error: unknown) => {
      if (error instanceof JetStreamApiError && error.code === JetStreamApiCodes.ConsumerNotFound)
        return null;
      throw error;
    });
    const isInStep =
      found?.config.filter_subject === subjects &&
      found.num_ack_pending === 0 &&
      found.delivered.stream_seq === seq;
    if (!isInStep) {
      if (found) await manager.consumers.delete(STREAM, name);
      await manager.consumers.add(STREAM, {
        durable_name: name,
        filter_subject: subjects,
        deliver_policy: DeliverPolicy.StartSequence,
        opt_start_seq: seq + 1,
        ack_policy: AckPolicy.All,
        ack_wait: nanos(120_000),
        max_ack_pending: 50_000,
      });
    }
    return client.consumers.get(STREAM, name);
  }
}

async function fetch(consumer: Consumer, count: number, { connection, signal }: Broker): Promise<JsMsg[]> {
  const messages = await consumer.fetch({ max_messages: count, expires: BATCH.waitMs });
  const stop = (): void => messages.stop();
  signal.addEventListener('abort', stop);
  // nats-server 2.9 does not always say that a fetch has expired. After a round trip, all of it has come.
  const expiry = setTimeout(() => connection.flush().then(stop, stop), BATCH.waitMs + 200);
  const batch: JsMsg[] = [];
  try {
    for await (const message of messages) batch.push(message);
  } catch (error) {
    // The client gives a fetch this short little patience. The batch is over, and the link may well be sound.
    if (!(error instanceof Error) || !error.message.includes('heartbeats missed')) throw error;
  } finally {
    clearTimeout(expiry);
    signal.removeEventListener('abort', stop);
  }
  return batch;
}
