import { InputError } from '../gnss/input-error.ts';
import type { Settings } from '../settings/settings.ts';
import { DEFAULT_SERVICES } from '../standards/services.ts';
import type { Queries } from '../store/queries.ts';
import type { Uplink, UplinkOptions } from '../uplink/uplink.ts';
import { DEFAULT_GROUP, LONGEST_NAME } from '../uplink/wire.ts';

type StartUplink = (queries: Queries, outputs: Pick<UplinkOptions, 'log' | 'onProblem'>) => Uplink;

/** Checks the uplink's settings before anything is opened. Without `nats`, its client is not even loaded. */
export async function prepareUplink(settings: Settings): Promise<StartUplink | null> {
  const { nats, station, natsGroup: group = DEFAULT_GROUP, services = DEFAULT_SERVICES } = settings;
  if (nats === undefined) return null;
  if (station === undefined)
    throw new InputError('--nats needs --station, the name by which a hub knows it.');
  if (station.length > LONGEST_NAME) {
    throw new InputError(`--station must be at most ${LONGEST_NAME} characters long for --nats.`);
  }
  const options = { ...settings, nats, station, group, services };
  (await import('../uplink/connection-options.ts')).optionsOf(options);
  const { Uplink } = await import('../uplink/uplink.ts');
  return (queries, outputs) => new Uplink(queries, { ...options, ...outputs });
}
