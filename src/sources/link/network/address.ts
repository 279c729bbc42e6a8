import { isIPv4, isIPv6 } from 'node:net';
import { InputError } from '../../../gnss/input-error.ts';

export interface Endpoint {
  readonly host: string;
  readonly port: number;
  readonly secure: boolean;
  /** `host:port`, fit for a log and for the Host header. */
  readonly name: string;
}

export interface Mount extends Endpoint {
  /** Percent-encoded, so that it cannot break out of a request line or a log line. */
  readonly mount: string;
  readonly login?: { readonly user: string; readonly password: string };
}

const DEFAULT_PORTS: Record<string, number> = { ntrip: 2101, ntrips: 443 };
const PARTS = /^(?<scheme>tcp|ntrips?):\/\/(?:(?<login>.*)@)?(?<server>[^/]*)(?:\/(?<path>.*))?$/is;
const SERVER = /^(?:\[(?<v6>[\da-f:.]+)\]|(?<name>[\w.-]{1,253}))(?::(?<digits>\d+))?$/i;

/** Never quotes the address: in a malformed one, any part may be the password. */
function refuse(reason: string): never {
  throw new InputError(reason);
}

/** `subject` starts the message of a refusal. */
export function parseSource(url: string, subject = 'The source'): Endpoint | Mount {
  try {
    return parseUrl(url);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${subject} ${error.message}.`) : error;
  }
}

function parseUrl(url: string): Endpoint | Mount {
  const parts =
    PARTS.exec(url)?.groups ?? refuse('must be tcp://host:port or ntrip[s]://user:password@host:port/mount');
  const { scheme = '', login, server = '', path = '' } = parts;
  if (login?.includes('/'))
    refuse('has a / before an @; write them as %2F and %40 inside a name or password');
  const endpoint = parseServer(server, scheme.toLowerCase());
  if (scheme.toLowerCase() === 'tcp') {
    return login === undefined && path === ''
      ? endpoint
      : refuse('has a login or a path, which tcp:// does not take; a caster needs ntrip://');
  }
  if (path === '') refuse('names no mount point, as in ntrip://host:2101/MOUNT');
  if (!/^[^\s/:?#]{1,100}$/.test(path)) refuse('must end with the name of one mount point');
  return {
    ...endpoint,
    mount: encodeURIComponent(decode(path)),
    login: login ? parseLogin(login) : undefined,
  };
}

function parseServer(server: string, scheme: string): Endpoint {
  const { v6, name = '', digits } = SERVER.exec(server)?.groups ?? refuse('has no valid host:port');
  if (v6 === undefined ? /^[\d.]+$/.test(name) && !isIPv4(name) : !isIPv6(v6))
    refuse('has a malformed IP address');
  const port = Number(digits ?? DEFAULT_PORTS[scheme] ?? refuse('needs a port, as in tcp://host:28784'));
  if (port < 1 || port > 65_535) refuse('needs a port from 1 to 65535');
  return { host: v6 ?? name, port, secure: scheme === 'ntrips', name: `${v6 ? `[${v6}]` : name}:${port}` };
}

function parseLogin(login: string): Mount['login'] {
  const [user = '', ...password] = login.split(':').map(decode);
  if (user.includes(':')) refuse('has a colon in its user name, which NTRIP cannot send');
  return { user, password: password.join(':') };
}

function decode(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return refuse('has a % that starts no valid escape; write a percent sign as %25');
  }
}
