import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Observable } from 'rxjs';
import { type WebSocket, WebSocketServer } from 'ws';
import { InputError } from '../gnss/input-error.ts';
import { entryOf } from '../gnss/maps.ts';
import { type Answer, refusal } from './answer.ts';
import { sifted } from './ignored.ts';
import type { ErrorMessage, LiveMessage, SnapshotMessage } from './messages.ts';
import { RateLimit } from './rate-limit.ts';
import {
  filtered,
  SUBSCRIPTION,
  type SubscribeMessage,
  subscriptionIn,
  subscriptionOf,
} from './subscription.ts';

const MOST_CLIENTS = 500;
const LARGEST_CLIENT_MESSAGE_BYTES = 4_096;

/** Minutes of epochs. A client that falls further behind has stopped reading. */
const LARGEST_QUEUE_BYTES = 4 * 2 ** 20;

export interface Feed {
  readonly messages: Observable<LiveMessage>;
  snapshot(): SnapshotMessage;
}

export interface LiveSocket {
  /** Returns why not, if it does not. */
  accept(request: IncomingMessage, parameters: URLSearchParams, socket: Duplex, head: Buffer): Answer | null;
  close(): void;
}

function send(client: WebSocket, bytes: Buffer | null): void {
  if (client.bufferedAmount > LARGEST_QUEUE_BYTES) client.terminate();
  else if (bytes) client.send(bytes, { binary: false });
}

const encode = (message: LiveMessage | null): Buffer | null =>
  message && Buffer.from(JSON.stringify(message));

function requestIn(text: string): SubscribeMessage | ErrorMessage {
  try {
    const request = JSON.parse(text) as Record<string, unknown> | null;
    if (request?.type === 'subscribe') return subscriptionOf(request);
  } catch (error) {
    if (error instanceof InputError) return { type: 'error', message: error.message };
  }
  return { type: 'error', message: 'The only message that a client sends is JSON of type "subscribe".' };
}

/** Sends each client a snapshot, and then the messages that it asked for. */
export function liveSocket(feed: Feed): LiveSocket {
  const server = new WebSocketServer({ noServer: true, maxPayload: LARGEST_CLIENT_MESSAGE_BYTES });
  const addedHeaders = new WeakMap<IncomingMessage, Record<string, string>>();
  server.on('headers', (lines, request) => {
    for (const header of Object.entries(addedHeaders.get(request) ?? {})) lines.push(header.join(': '));
  });
  const rate = new RateLimit();
  const clients = new Map<WebSocket, { key: string; subscription: SubscribeMessage }>();
  const feeding = feed.messages.subscribe((message) => {
    // Clients with one subscription share one buffer.
    const encoded = new Map<string, Buffer | null>();
    for (const [client, { key, subscription }] of clients) {
      send(
        client,
        entryOf(encoded, key, () => encode(filtered(message, subscription))),
      );
    }
  });

  function subscribe(client: WebSocket, subscription: SubscribeMessage): void {
    clients.set(client, { key: JSON.stringify(subscription), subscription });
    send(client, encode(filtered(feed.snapshot(), subscription)));
  }

  function welcome(client: WebSocket, { socket }: IncomingMessage, subscription: SubscribeMessage): void {
    client.on('error', () => client.terminate()).on('close', () => clients.delete(client));
    client.on('message', (data) => {
      if (!rate.allows(socket.remoteAddress)) return client.terminate();
      const request = requestIn(String(data));
      if (request.type === 'error') send(client, encode(request));
      else subscribe(client, request);
    });
    // ws queues a pong for each ping by itself, also for a client that reads none.
    client.on('ping', () => (rate.allows(socket.remoteAddress) ? send(client, null) : client.terminate()));
    socket.setKeepAlive(true, 60_000);
    subscribe(client, subscription);
  }

  return {
    accept(request, parameters, socket, head) {
      if (clients.size >= MOST_CLIENTS) return refusal(503, 'Too many clients.');
      const { known, headers } = sifted(parameters, SUBSCRIPTION);
      try {
        const asked = subscriptionIn(known);
        addedHeaders.set(request, headers);
        server.handleUpgrade(request, socket, head, (client) => welcome(client, request, asked));
      } catch (error) {
        if (error instanceof InputError) return refusal(400, error.message);
        throw error;
      }
      return null;
    },
    close(): void {
      feeding.unsubscribe();
      for (const client of clients.keys()) client.terminate();
      server.close();
    },
  };
}
