import { SYSTEMS, type System } from '../gnss/satellite.ts';
import { SERVICE_GROUPS, serviceNamed, servicesNamed, systemNamed } from '../standards/service-names.ts';
import { DEFAULT_SERVICES, SERVICE_NAMES, type ServiceName } from '../standards/services.ts';
import { listOf, type Parser, refuse, text } from './values.ts';

const CHOICES = SERVICE_NAMES.map((name) => `"${name}"`).join(' or ');

/** A list whose items may each stand for several. Blanks and semicolons part them too. */
const listOfGroups =
  <T>(named: (text: string) => readonly T[], cause: string): Parser<T[]> =>
  (value) => {
    const groups = listOf((item) => {
      const whole = named(text(item));
      const parts =
        whole.length > 0
          ? [whole]
          : text(item)
              .split(/[\s;]+/)
              .map(named);
      return parts.every((part) => part.length > 0) ? parts.flat() : refuse(cause);
    })(value);
    return [...new Set(groups.flat())];
  };

export const serviceList = listOfGroups(
  servicesNamed,
  `can only be ${CHOICES}; or a system, such as "gps"; or "all"`,
);

export const service: Parser<ServiceName> = (value) =>
  serviceNamed(text(value)) ?? refuse(`can only be ${CHOICES}`);

const NO_SYSTEM = 'can only be "gps", "galileo", "glonass" or "beidou"';

export const system: Parser<System> = (value) => systemNamed(text(value)) ?? refuse(NO_SYSTEM);

export const systemList = listOfGroups<System>(
  (name) => (name.toLowerCase() === 'all' ? SYSTEMS : [systemNamed(name) ?? []].flat()),
  `${NO_SYSTEM}; or "all"`,
);

/** The keys of a table with an entry for each service, system, or all. `byService` makes services of them. */
export const eachService = <T>(entry: T): Record<ServiceName, T> =>
  Object.fromEntries([...SERVICE_NAMES, ...SERVICE_GROUPS].map((name) => [name, entry])) as Record<
    ServiceName,
    T
  >;

/** Gives a group's entry to each of its services that is assessed. The narrower entry is merged over the wider. */
export function byService<T>(
  table: Readonly<Partial<Record<string, T>>>,
  merge: (wider: T | undefined, narrower: T) => T,
  assessed: readonly ServiceName[] = DEFAULT_SERVICES,
): Partial<Record<ServiceName, T>> {
  const result: Partial<Record<ServiceName, T>> = {};
  for (const key of [...SERVICE_GROUPS.toReversed(), ...SERVICE_NAMES]) {
    const entry = table[key];
    if (entry === undefined) continue;
    const names = servicesNamed(key).filter((name) => assessed.includes(name));
    for (const name of names.length > 0 ? names : [serviceNamed(key) ?? []].flat())
      result[name] = merge(result[name], entry);
  }
  return result;
}
