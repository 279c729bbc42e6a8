import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { InputError } from '../gnss/input-error.ts';
import { type Answer, refusal } from './answer.ts';
import { IGNORED_HEADER } from './ignored.ts';
import { tokenForm } from './token-form.ts';

export interface Access {
  readonly token?: string | undefined;
  /** Beyond loopback, anyone may read without a token. */
  readonly public?: boolean;
  /** Further names of this server, and other sites whose pages may read from it. */
  readonly hosts?: readonly string[];
  readonly origins?: readonly string[];
}

const COOKIE_LIFE_S = 400 * 86_400;

export const isLoopback = (host: string): boolean => /^(localhost|::1|(::ffff:)?127(\.\d+){3})$/i.test(host);

const digestOf = (text: string): Buffer => createHash('sha256').update(text).digest();

const urlOf = (text: string): URL | null => (URL.canParse(text) ? new URL(text) : null);

/** Decides who may read. */
export class Gate {
  readonly #digest: Buffer | undefined;
  readonly #hosts: ReadonlySet<string>;
  readonly #origins: ReadonlySet<string>;

  constructor(listenHost: string, { token, public: isPublic, hosts = [], origins = [] }: Access) {
    if (!isLoopback(listenHost) && token === undefined && !isPublic) {
      throw new InputError(
        `Listening on ${listenHost} opens the data to the network. Set a token, or choose --public.`,
      );
    }
    this.#digest = token === undefined ? undefined : digestOf(token);
    const names = ['localhost', listenHost, hostname(), `${hostname()}.local`, ...hosts];
    this.#hosts = new Set(names.map((name) => urlOf(`http://${name}`)?.hostname ?? name));
    this.#origins = new Set(origins.map((origin) => new URL(origin).origin));
  }

  /** Why a request is turned away, or null. */
  check({ headers }: IncomingMessage, url: URL): Answer | null {
    // A page can point its own name at this address, but cannot then call itself by a number or by our name.
    const host = urlOf(`http://${headers.host ?? 'localhost'}`);
    if (!host || !(this.#hosts.has(host.hostname) || isIP(host.hostname.replace(/^\[|\]$/g, '')))) {
      return refusal(403, 'This server does not go by that name. Add it to the "hosts" setting.');
    }
    const { origin } = headers;
    if (origin !== undefined && urlOf(origin)?.host !== host.host && !this.#origins.has(origin)) {
      return refusal(
        403,
        'Pages of that site may not read from this server. Add it to the "origins" setting.',
      );
    }
    const digest = this.#digest;
    if (!digest) return null;
    const given = url.searchParams.get('token') ?? headers.authorization?.replace(/^Bearer +/i, '');
    const cookie = headers.cookie?.match(new RegExp(`${this.#cookieName(headers.host)}=([0-9a-f]{64})`))?.[1];
    if (
      timingSafeEqual(
        given === undefined && cookie ? Buffer.from(cookie, 'hex') : digestOf(given ?? ''),
        digest,
      )
    )
      return null;
    if (url.pathname === '/' && headers.accept?.includes('text/html')) return tokenForm(given !== undefined);
    const answer = refusal(
      401,
      'The token is missing or wrong. Send it as a bearer token, or add ?token= to the address.',
    );
    return { ...answer, headers: { 'WWW-Authenticate': 'Bearer' } };
  }

  /** A browser that brings the token in the page's address gets a cookie, and an address without it. */
  welcome({ headers }: IncomingMessage, url: URL): Answer | null {
    if (!this.#digest || url.pathname !== '/' || !url.searchParams.has('token')) return null;
    const cookie = `${this.#cookieName(headers.host)}=${this.#digest.toString('hex')}; HttpOnly; SameSite=Lax; Max-Age=${COOKIE_LIFE_S}`;
    return { status: 303, type: 'text/plain', body: '', headers: { Location: './', 'Set-Cookie': cookie } };
  }

  corsHeaders({ headers: { origin } }: IncomingMessage): Record<string, string> {
    return origin && this.#origins.has(origin)
      ? {
          'Access-Control-Allow-Origin': origin,
          'Access-Control-Expose-Headers': IGNORED_HEADER,
          Vary: 'Origin',
        }
      : {};
  }

  /** Cookies know no ports, and one computer may run several monitors. */
  #cookieName(host = ''): string {
    return `sismon${host.match(/:(\d+)$/)?.[1] ?? ''}`;
  }
}
