import { once } from 'node:events';
import { closeSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import type { Writable } from 'node:stream';
import { InputError } from '../gnss/input-error.ts';
import { openOutput } from '../sources/files/output.ts';

/** Where a virtual receiver's bytes go. */
export interface Destination {
  /** What a station would open to read them, and a sentence for the user. Not for a file or a stream. */
  readonly link?: { readonly address: string; readonly description: string };
  /** Resolves when the far end has taken the bytes, or has been given up on. */
  write(bytes: Uint8Array): Promise<void>;
  close(): Promise<void>;
}

/** Takes a host's bytes, and gives the answer. */
export type Answerer = (bytes: Uint8Array) => Uint8Array;

const MOST_CLIENTS = 32;
const LARGEST_QUEUE_BYTES = 4 * 2 ** 20;

/** The run starts when the first client connects, so that it misses nothing. `isPaced` runs never wait for one. */
export async function tcpDestination(
  { host, port }: { host: string; port: number },
  answer: Answerer,
  isPaced: boolean,
): Promise<Destination> {
  const clients = new Set<Socket>();
  const server = createServer({ noDelay: true }, (client) => {
    clients.add(client);
    client.on('data', (bytes) => send(client, answer(bytes)));
    client.on('error', () => client.destroy()).on('close', () => clients.delete(client));
  });
  function send(client: Socket, bytes: Uint8Array, done?: () => void): void {
    if (client.writableLength > LARGEST_QUEUE_BYTES) client.destroy();
    client.write(bytes, done);
  }
  server.maxConnections = MOST_CLIENTS;
  await once(server.listen(port, host), 'listening').catch((error: Error) => {
    throw new InputError(`Cannot listen on ${host}:${port}: ${error.message}.`);
  });
  const bound = server.address() as AddressInfo;
  const address = `tcp://${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}`;
  let hasStarted = false;
  return {
    link: { address, description: `Listening on ${address}` },
    async write(bytes) {
      if (clients.size === 0 && !(hasStarted && isPaced)) await once(server, 'connection');
      hasStarted = true;
      const sent = [...clients].map((client) => new Promise<void>((resolve) => send(client, bytes, resolve)));
      if (!isPaced) await Promise.all(sent);
    },
    async close() {
      server.close();
      for (const client of clients) client.end().setTimeout(2_000, () => client.destroy());
    },
  };
}

/** `baudNow` is asked after each write, since a host's command may change the speed. */
export async function serialDestination(
  path: string,
  baudNow: () => number,
  answer: Answerer,
): Promise<Destination> {
  const [{ openPort }, { whyNotOpen }] = await Promise.all([
    import('../sources/link/serial/port.ts'),
    import('../sources/link/serial/causes.ts'),
  ]);
  const port = await openPort(path, baudNow()).catch(async (error: Error) => {
    throw new InputError(await whyNotOpen(path, baudNow(), error));
  });
  let isLost = false;
  let queue = Promise.resolve();
  const write = (bytes: Uint8Array): Promise<void> => {
    queue = queue.then(async () => {
      await port.writeAll(bytes);
      if (port.baud !== baudNow() && port.kind === 'uart') await port.setBaud(baudNow());
    });
    return queue;
  };
  port.bytes.subscribe({
    next(bytes) {
      const reply = answer(bytes);
      if (reply.length > 0) void write(reply);
    },
    complete() {
      isLost = true;
    },
  });
  return {
    link: { address: path, description: `Writing to ${path} at ${port.baud} baud` },
    write: (bytes) => (isLost ? Promise.reject(new InputError(`Lost ${path}.`)) : write(bytes)),
    close: () => queue.then(() => port.close()),
  };
}

export function fileDestination(path: string, inputs: readonly (string | undefined)[]): Destination {
  const descriptor = openOutput(path, inputs, 'data');
  return {
    write: async (bytes) => writeFileSync(descriptor, bytes),
    close: async () => closeSync(descriptor),
  };
}

/** The stream is its owner's to end. */
export const streamDestination = (stream: Writable): Destination => ({
  write: (bytes) =>
    new Promise((resolve, reject) => stream.write(bytes, (error) => (error ? reject(error) : resolve()))),
  close: async () => {},
});
