import { InputError } from '../gnss/input-error.ts';
import { SERVICE_NAMES, type ServiceName } from '../standards/services.ts';
import type { EpochMessage, LiveMessage } from './messages.ts';
import { flag, someOf } from './route.ts';

const TYPES = ['epoch', 'event', 'status', 'link', 'advice', 'corrections', 'heartbeat'] as const;

export const SUBSCRIPTION = {
  types: someOf('Only these messages, after the snapshot.', TYPES),
  services: someOf('Only these services.', SERVICE_NAMES),
  satellites: flag("False empties each service's satellites."),
} as const;

/** What a client sends to narrow what it gets. Whatever it leaves out, it gets all of. */
export interface SubscribeMessage {
  readonly type: 'subscribe';
  readonly types?: readonly (typeof TYPES)[number][];
  readonly services?: readonly ServiceName[];
  /** False empties each service's `satellites`, which is most of an epoch. */
  readonly satellites?: boolean;
}

function listOf<Item extends string>(
  name: string,
  value: unknown,
  choices: readonly Item[],
): Item[] | undefined {
  if (value === undefined) return undefined;
  const items: unknown = typeof value === 'string' ? value.split(',') : value;
  if (Array.isArray(items) && items.every((item) => choices.includes(item)))
    return choices.filter((choice) => items.includes(choice));
  throw new InputError(`"${name}" must be a list of ${choices.join(', ')}.`);
}

/** From a message, or from the parameters of the address. */
export function subscriptionOf({
  types,
  services,
  satellites = true,
}: Record<string, unknown>): SubscribeMessage {
  if (!['true', 'false'].includes(String(satellites)))
    throw new InputError('"satellites" must be true or false.');
  return {
    type: 'subscribe',
    types: listOf('types', types, TYPES),
    services: listOf('services', services, SERVICE_NAMES),
    satellites: String(satellites) === 'true',
  };
}

export const subscriptionIn = (parameters: URLSearchParams): SubscribeMessage =>
  subscriptionOf(
    Object.fromEntries(
      [...parameters.keys()].map((name) => [
        name,
        name === 'satellites' ? parameters.getAll(name).at(-1) : parameters.getAll(name).join(),
      ]),
    ),
  );

export const epochFor = (epoch: EpochMessage, { services, satellites }: SubscribeMessage): EpochMessage => ({
  ...epoch,
  services: Object.fromEntries(
    Object.entries(epoch.services)
      .filter(([name]) => services?.includes(name as ServiceName) ?? true)
      .map(([name, one]) => [name, satellites ? one : { ...one, satellites: {} }]),
  ),
});

/** The part of a message that a client asked for, or null. */
export function filtered(message: LiveMessage, subscription: SubscribeMessage): LiveMessage | null {
  const { types, services, satellites } = subscription;
  const isWanted = (service: string | null): boolean =>
    service === null || (services?.includes(service as ServiceName) ?? true);
  const wanted = <Value>(all: Partial<Record<ServiceName, Value>>): [string, Value][] =>
    Object.entries(all).filter(([name]) => isWanted(name));
  if (message.type === 'snapshot') {
    const { epoch, statuses, events } = message;
    return {
      ...message,
      epoch: epoch && epochFor(epoch, subscription),
      statuses: Object.fromEntries(wanted(statuses)),
      events: events.filter(({ service }) => isWanted(service)),
    };
  }
  if (types && !(types as readonly string[]).includes(message.type)) return null;
  if (message.type === 'epoch') return epochFor(message, subscription);
  if (message.type === 'corrections' && !satellites) return { ...message, satellites: {}, leftOut: {} };
  return 'service' in message && !isWanted(message.service) ? null : message;
}
