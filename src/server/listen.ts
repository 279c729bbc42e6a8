import { once } from 'node:events';
import type { Server } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../gnss/input-error.ts';

export interface Listen {
  readonly host: string;
  readonly port: number;
}

export interface Patience {
  readonly signal: AbortSignal;
  onListening(): void;
  /** Called once for each new cause. */
  onWaiting(problem: string): void;
}

const FAULTS: Record<string, string> = {
  EADDRINUSE: 'the port is in use. Is another sismon running? Choose another with --listen',
  EACCES: 'permission is denied. Choose a port above 1023',
  EADDRNOTAVAIL: 'this computer has no such address',
  ENOTFOUND: 'the host name is not known',
  EAI_AGAIN: 'no name server answers',
};

/** These pass when the network comes up. The last is a link-local address whose interface is not there yet. */
const PASSING: readonly unknown[] = ['EADDRNOTAVAIL', 'ENOTFOUND', 'EAI_AGAIN', 'ENODEV'];

/** A try costs next to nothing, and the page should be there soon after the network. */
const RETRY_MS = 2_000;

export async function listenOn(server: Server, { host, port }: Listen): Promise<void> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot listen on ${host}:${port}: ${FAULTS[code] ?? message}.`, { cause: code });
  }
}

/** Resolves after the first try. If the address may yet come, it goes on trying until the signal. */
export async function listenWhenAble(server: Server, listen: Listen, patience: Patience): Promise<void> {
  const failure = await tryOn(server, listen);
  if (!failure) patience.onListening();
  else if (PASSING.includes(failure.cause)) void keepTrying(server, listen, failure, patience);
  else throw failure;
}

const tryOn = (server: Server, listen: Listen): Promise<InputError | null> =>
  listenOn(server, listen).then(
    () => null,
    (error: InputError) => error,
  );

async function keepTrying(
  server: Server,
  listen: Listen,
  first: InputError,
  patience: Patience,
): Promise<void> {
  const { signal, onListening, onWaiting } = patience;
  let told: unknown;
  for (let failure: InputError | null = first; failure; failure = await tryOn(server, listen)) {
    if (failure.cause !== told) onWaiting(`${failure.message} sismon goes on, and listens when it can.`);
    told = failure.cause;
    await sleep(RETRY_MS, null, { signal }).catch(() => {});
    if (signal.aborted) return;
  }
  if (signal.aborted) server.close();
  else onListening();
}
