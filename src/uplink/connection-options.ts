import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { credsAuthenticator, type NodeConnectionOptions, nkeyAuthenticator } from '@nats-io/transport-node';
import { InputError } from '../gnss/input-error.ts';

export interface NatsSettings {
  /** `nats://` or `tls://`, perhaps with `user:password@` or `token@`. */
  readonly nats: string;
  /** Paths of files. */
  readonly natsCreds?: string;
  readonly natsNkey?: string;
  readonly natsCa?: string;
  readonly natsCert?: string;
  readonly natsKey?: string;
}

/** The address without its secrets. */
export const brokerName = ({ nats }: NatsSettings): string => new URL(nats).host;

/** Reads the files that the settings name. Throws an `InputError` for one that is missing or unfit. */
export function optionsOf(settings: NatsSettings): NodeConnectionOptions {
  const { protocol, host, hostname, username, password } = new URL(settings.nats);
  const [user, pass] = [username, password].map(decodeURIComponent);
  const [creds, seed] = [read('creds', settings.natsCreds), read('nkey', settings.natsNkey)];
  if ([user, creds, seed].filter(Boolean).length > 1) {
    throw new InputError('Give NATS one of a password or token in --nats, --nats-creds and --nats-nkey.');
  }
  // The client finds a block of a credentials file only where each of its lines ends in a bare line feed.
  const blocks = creds && Buffer.from(`${creds}\n`.replaceAll('\r', ''));
  const authenticator = blocks ? credsAuthenticator(blocks) : seed && nkeyAuthenticator(seed);
  try {
    authenticator?.('nonce');
  } catch {
    throw new InputError(
      creds ? '--nats-creds is not a NATS credentials file.' : '--nats-nkey does not hold an nkey seed.',
    );
  }
  const tls = tlsOf(settings);
  // Without `host`, the certificate of a broker named by its IP address is checked against "localhost".
  const secured = { ...tls, host: hostname.replace(/[[\]]/g, '') };
  return {
    servers: host,
    ...(authenticator ? { authenticator } : pass ? { user, pass } : user ? { token: user } : {}),
    ...(protocol === 'tls:' || Object.keys(tls).length > 0 ? { tls: secured } : {}),
    name: 'sismon',
    reconnect: false,
    ignoreClusterUpdates: true,
    timeout: 10_000,
    pingInterval: 15_000,
  };
}

function tlsOf({ natsCa, natsCert, natsKey }: NatsSettings): { ca?: string; cert?: string; key?: string } {
  const [ca, cert, key] = [read('ca', natsCa), read('cert', natsCert), read('key', natsKey)].map((bytes) =>
    bytes?.toString(),
  );
  if (!natsCert !== !natsKey) throw new InputError('--nats-cert and --nats-key go together.');
  if (ca?.includes('CERTIFICATE-----') === false) throw new InputError('--nats-ca holds no PEM certificate.');
  try {
    createSecureContext({ cert, key });
  } catch {
    throw new InputError('--nats-cert and --nats-key are not a PEM certificate and its unencrypted key.');
  }
  return { ...(ca ? { ca } : {}), ...(cert ? { cert, key } : {}) };
}

function read(flag: string, path: string | undefined): Buffer | undefined {
  try {
    return path === undefined ? undefined : Buffer.from(readFileSync(path, 'utf8').trim());
  } catch (error) {
    // The path stays out, in case the secret itself was typed in its place.
    throw new InputError(
      `--nats-${flag} names a file that cannot be read (${(error as NodeJS.ErrnoException).code}).`,
    );
  }
}
