import { setTimeout } from 'node:timers/promises';
import type { ServiceName } from '../standards/services.ts';
import type { OnProblem } from '../store/disk.ts';
import type { Queries } from '../store/queries.ts';
import {
  acknowledge,
  aimAt,
  lastTurn,
  nextUnsent,
  randomName,
  recordName,
  type UnsentSpan,
} from '../store/unsent.ts';
import { type Broker, keepConnected, type NatsSettings } from './connection.ts';
import { brokerName } from './connection-options.ts';
import { type Addressed, bodiesOf, openEventKeys, stationBody } from './messages.ts';
import { encode, HEARTBEAT_MS, LONGEST_MESSAGE_BYTES, type Sender, subjectOf } from './wire.ts';

const LOOK_EVERY_MS = 200;
const LAST_WORDS_MS = 2_000;

/** A self-survey moves the site every second, which is told only this often. */
const RETELL_MS = 10_000;

export interface UplinkOptions extends NatsSettings {
  readonly station: string;
  readonly group: string;
  readonly services: readonly ServiceName[];
  readonly log: { info(message: string): void; warn(message: string): void };
  readonly onProblem: OnProblem;
}

/** Sends what the database holds to the broker. The monitor only writes rows, and never waits for this. */
export class Uplink {
  readonly #queries: Queries;
  readonly #options: UplinkOptions;
  readonly #stop = new AbortController();
  /** Every service that has been sent, and what this connection last told it of the station. */
  readonly #told = new Map<ServiceName, { text: string; atMs: number } | null>();
  #sender: Sender | undefined;
  #problem: string | null = null;
  #isClosing = false;
  #sending: Promise<void> = Promise.resolve();

  constructor(queries: Queries, options: UplinkOptions) {
    this.#queries = queries;
    this.#options = options;
    void keepConnected(options, {
      signal: this.#stop.signal,
      work: (broker) => {
        this.#sending = this.#send(broker);
        return this.#sending;
      },
      // A connection alone proves nothing: the problem is over when a message is acknowledged.
      onProblem: (problem) =>
        problem && this.#setProblem(`${problem} What is stored is sent when it is back.`),
    });
  }

  /** Gives the last rows a moment to go out. The next run sends any that do not. */
  async close(): Promise<void> {
    this.#isClosing = true;
    const limit = setTimeout(LAST_WORDS_MS, null, { signal: this.#stop.signal });
    await Promise.race([this.#sending, limit]).catch(() => {});
    this.#stop.abort();
  }

  async #send(broker: Broker): Promise<void> {
    const { station, group, services, log } = this.#options;
    const destination = JSON.stringify([broker.streamId, group, station]);
    aimAt(this.#queries, destination);
    this.#sender ??= { record: recordName(this.#queries), run: randomName() };
    const backlogEnd = lastTurn(this.#queries);
    for (const service of [...services, ...this.#told.keys()]) this.#told.set(service, null);
    await this.#sendPage(broker, []);
    this.#setProblem(null);
    log.info(`Sending to NATS at ${brokerName(this.#options)}`);
    for (let isBehind = true; !broker.signal.aborted; ) {
      // The database may have been replaced after damage.
      aimAt(this.#queries, destination);
      // New rows ride along with each page of the backlog, so they never queue behind it.
      const backlog = nextUnsent(this.#queries, 0, backlogEnd);
      const marks = [...backlog, ...nextUnsent(this.#queries, backlogEnd, Number.MAX_SAFE_INTEGER)];
      const isLast = this.#isClosing && marks.length === 0;
      if (isBehind && backlog.length === 0) log.info('The uplink has caught up');
      isBehind = backlog.length > 0;
      await this.#sendPage(broker, marks);
      if (isLast) return;
      if (marks.length === 0) await setTimeout(LOOK_EVERY_MS);
    }
  }

  async #sendPage(broker: Broker, marks: readonly UnsentSpan[]): Promise<void> {
    const bodies = bodiesOf(this.#queries, marks, [...this.#told.keys()]);
    for (const { service } of bodies) if (!this.#told.has(service)) this.#told.set(service, null);
    await Promise.all([...this.#newsOfStation(), ...bodies].map((body) => this.#publish(broker, body)));
    broker.signal.throwIfAborted();
    if (marks.length > 0) acknowledge(this.#queries, marks);
  }

  *#newsOfStation(): Generator<Addressed> {
    const body = stationBody(this.#queries);
    const now = { text: JSON.stringify(body), atMs: performance.now() };
    const withoutSurvey = (text: string): string => text.replace(/"ecefM":\[[^\]]*\]|"fixes":\d+/g, '');
    let open: string[] | undefined;
    for (const [service, told] of this.#told) {
      if (told?.text === now.text && now.atMs - told.atMs < HEARTBEAT_MS) continue;
      const canWait = told && !this.#isClosing && withoutSurvey(told.text) === withoutSurvey(now.text);
      if (canWait && now.atMs - told.atMs < RETELL_MS) continue;
      this.#told.set(service, now);
      open ??= openEventKeys(this.#queries);
      yield { ...body, open, service };
    }
  }

  async #publish({ client, connection }: Broker, body: Addressed): Promise<void> {
    const { station, group, log } = this.#options;
    const message = { station, sender: this.#sender, ...body };
    const bytes = encode(message);
    if (bytes.length <= Math.min(LONGEST_MESSAGE_BYTES, connection.info?.max_payload ?? Infinity)) {
      await client.publish(subjectOf(group, message), bytes);
    } else if (body.kind === 'day') {
      // It must not block all that follows, and a hub can sum the day up from its samples.
      log.warn(
        `A daily summary of ${body.service} is too long for NATS (${bytes.length} bytes), and is left out.`,
      );
    } else {
      throw new Error(`its max_payload is under ${bytes.length} bytes`);
    }
  }

  #setProblem(problem: string | null): void {
    if (problem === this.#problem || this.#isClosing) return;
    this.#problem = problem;
    this.#options.onProblem(problem);
  }
}
