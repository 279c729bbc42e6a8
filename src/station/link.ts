import type { Observable } from 'rxjs';
import { InputError } from '../gnss/input-error.ts';
import { withPassword } from '../settings/password.ts';
import type { Settings } from '../settings/settings.ts';
import type { LinkEvent } from '../sources/link/link.ts';
import type { SerialOptions } from '../sources/link/serial.ts';

type Ends = Pick<Settings, 'port' | 'source'>;

/** A flag for one kind of link overrides the other kind in the configuration. */
export function portOrSource(settings: Ends, flags: Ends): Ends {
  const port = flags.source && !flags.port ? undefined : settings.port;
  const source = flags.port && !flags.source ? undefined : settings.source;
  if (port && source) throw new InputError('Give a port or a source, not both.');
  return { port, source };
}

export async function linkFor(
  settings: Settings & Pick<SerialOptions, 'listsUsed' | 'onRestartable'>,
  flags: Ends,
): Promise<Observable<LinkEvent>> {
  const { port, source } = portOrSource(settings, flags);
  if (source) {
    const [address = source] = withPassword('source', [source], settings.sourcePasswordFile);
    return (await import('../sources/link/network.ts')).networkLink(address, {}, () => settings.site);
  }
  if (port) return (await import('../sources/link/serial.ts')).serialLink({ ...settings, path: port });
  throw new InputError('Name the receiver with --port or --source, or try "sismon demo", which needs none.');
}
