import { createServer, type IncomingMessage, STATUS_CODES } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InputError } from '../gnss/input-error.ts';
import { type Access, Gate } from './access.ts';
import { type Answer, type Route, refusal } from './answer.ts';
import { sifted } from './ignored.ts';
import { type Listen, listenWhenAble } from './listen.ts';
import { RateLimit } from './rate-limit.ts';
import type { DeclaredRoute } from './route.ts';
import { type Feed, liveSocket } from './socket.ts';

export interface ServerOptions {
  readonly listen: Listen;
  readonly access: Access;
  readonly feed: Feed;
  readonly routes: ReadonlyMap<string, DeclaredRoute[1]>;
  readonly onError: (error: unknown) => void;
  readonly log?: { info(message: string): void; warn(message: string): void };
}

export interface RunningServer {
  /** `host:port`, with the port that was really given once it listens. */
  readonly address: string;
  close(): void;
}

const MOST_CONNECTIONS = 1_000;
const REQUEST_TIMEOUT_MS = 10_000;

const HEADERS = {
  'Cache-Control': 'no-store',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Content-Security-Policy': "default-src 'self'; img-src 'self' data:; base-uri 'none'",
} as const;

const urlOf = ({ url = '/' }: IncomingMessage): URL =>
  new URL(URL.canParse(url, 'http://localhost') ? url : '/-', 'http://localhost');

export async function startServer({
  listen,
  access,
  feed,
  routes,
  onError,
  log,
}: ServerOptions): Promise<RunningServer> {
  const [gate, rate] = [new Gate(listen.host, access), new RateLimit()];
  const admit = (request: IncomingMessage, url: URL): Answer | null =>
    rate.allows(request.socket.remoteAddress)
      ? gate.check(request, url)
      : refusal(429, 'Too many requests. Slow down.');

  async function answer(request: IncomingMessage, left: AbortSignal): Promise<Answer> {
    const url = urlOf(request);
    const early = admit(request, url) ?? gate.welcome(request, url);
    if (early) return early;
    const route = routes.get(url.pathname);
    if (!route) return refusal(404, `No such route. Try /ws, ${[...routes.keys()].join(', ')}.`);
    if (request.method !== 'GET' && request.method !== 'HEAD') return refusal(405, 'Routes are read-only.');
    const { known, headers } = sifted(url.searchParams, route.about.parameters);
    const given = await run(route, known, left);
    return { ...given, headers: { ...given.headers, ...headers } };
  }

  async function run(route: Route, parameters: URLSearchParams, left: AbortSignal): Promise<Answer> {
    try {
      return await route(parameters, left);
    } catch (error) {
      if (left.aborted && error === left.reason) return refusal(408, 'The client has left.');
      if (error instanceof InputError) return refusal(400, error.message);
      onError(error);
      return refusal(500, "Something failed. The monitor's log says what.");
    }
  }

  const server = createServer(
    { requestTimeout: REQUEST_TIMEOUT_MS, headersTimeout: REQUEST_TIMEOUT_MS },
    async (request, response) => {
      const leaving = new AbortController();
      response.once('close', () => leaving.abort());
      const { status, type, body, headers } = await answer(request, leaving.signal);
      const contentType = /charset|octet-stream/.test(type) ? type : `${type}; charset=utf-8`;
      response
        .writeHead(status, {
          ...HEADERS,
          ...gate.corsHeaders(request),
          'Content-Type': contentType,
          ...headers,
        })
        .end(body);
      // An answer that nobody reads must not stay in memory.
      response.setTimeout(6 * REQUEST_TIMEOUT_MS, () => response.destroy());
    },
  );
  server.maxConnections = MOST_CONNECTIONS;
  const addressOf = (): string => {
    const { address = listen.host, port = listen.port } = (server.address() ?? {}) as Partial<AddressInfo>;
    return address.includes(':') ? `[${address}]:${port}` : `${address}:${port}`;
  };
  let address = addressOf();
  const closing = new AbortController();
  await listenWhenAble(server, listen, {
    signal: closing.signal,
    onWaiting: (problem) => log?.warn(problem),
    onListening(): void {
      server.on('error', onError);
      address = addressOf();
      log?.info(`Listening on http://${address}`);
    },
  });
  const live = liveSocket(feed);
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    const url = urlOf(request);
    const refused =
      admit(request, url) ??
      (url.pathname === '/ws'
        ? live.accept(request, url.searchParams, socket, head)
        : refusal(404, 'Try /ws.'));
    if (!refused) return;
    const text = `HTTP/1.1 ${refused.status} ${STATUS_CODES[refused.status]}\r\nConnection: close\r\n\r\n${refused.body}`;
    socket.end(text, () => socket.destroy());
  });
  return {
    get address(): string {
      return address;
    },
    close(): void {
      closing.abort();
      live.close();
      server.close();
      server.closeAllConnections();
    },
  };
}
