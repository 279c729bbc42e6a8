import { once } from 'node:events';
import { createServer } from 'node:http';
import { InputError } from '../../gnss/input-error.ts';
import { type Access, Gate } from '../../server/access.ts';
import { listenOn } from '../../server/listen.ts';
import type { Address } from '../../settings/address.ts';
import { causeAndRemedy, type Finding, ok, problem } from './finding.ts';

export const nameOf = ({ host, port }: Address): string =>
  `${host.includes(':') ? `[${host}]` : host}:${port}`;

/** Takes the address as the monitor would, and gives it back. */
export async function tryAddress(
  address: Address,
  access: Access,
): Promise<{ finding: Finding; isInUse: boolean }> {
  const server = createServer();
  try {
    new Gate(address.host, access);
    await listenOn(server, address);
    server.close().closeAllConnections();
    await once(server, 'close');
    return { finding: ok('server', `The dashboard can listen on ${nameOf(address)}.`), isInUse: false };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [cause, remedy] = causeAndRemedy(error.message);
    const finding = problem('server', cause, remedy ?? 'Set listen to an address of this computer.');
    return { finding, isInUse: error.cause === 'EADDRINUSE' };
  }
}
