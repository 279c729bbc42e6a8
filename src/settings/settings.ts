import { hasLogin, InputError } from '../gnss/input-error.ts';
import type { Lunisolar } from '../gnss/orbits/glonass.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { Vector } from '../gnss/vector.ts';
import { MAJOR_FAILURE_M } from '../standards/integrity.ts';
import type { Limits } from '../standards/limits.ts';
import type { ServiceName } from '../standards/services.ts';
import { type Address, listenAddress, natsAddress } from './address.ts';
import { LIMIT_KEYS } from './limits.ts';
import { navigationSources } from './navigation.ts';
import { quantity, wholeDays } from './quantities.ts';
import { byService, eachService, serviceList } from './services.ts';
import { site } from './site.ts';
import { nearest } from './toml/nearest.ts';
import {
  day,
  filePath,
  type Keys,
  listOf,
  oneOf,
  type Parser,
  refuse,
  text,
  wholeNumber,
  yesOrNo,
} from './values.ts';
import { pageAddress, type Webhook, webAddress, webhook } from './webhook.ts';

/** What the user chose. Each command has its own defaults for the rest. */
export interface Settings {
  port?: string;
  baud?: number;
  /** Never write to the receiver. */
  passive?: boolean;
  /** A `tcp://`, `ntrip://` or `ntrips://` address, which may hold a password. */
  source?: string;
  /** A file that holds that password instead. */
  sourcePasswordFile?: string;
  /** Second sources of ephemerides: such addresses, files or folders. */
  navigation?: string[];
  navigationPasswordFile?: string;
  /** Sources of orbit and clock corrections, of the same kinds. */
  corrections?: string[];
  correctionsPasswordFile?: string;
  /** Files or folders of operators' notices, for reports. */
  notices?: string[];
  /** The raw archive's folder, or false for none. */
  archive?: string | false;
  keepDays?: number;
  keepMb?: number;
  archiveDays?: number;
  archiveMb?: number;
  /** ECEF, in metres. */
  site?: Vector;
  db?: string;
  listen?: Address;
  /** Beyond loopback, one of these two is needed. */
  token?: string;
  public?: boolean;
  /** Further names of this server, and other sites whose pages may read from it. */
  hosts?: string[];
  origins?: string[];
  /** Addresses to tell of each event, which may hold secrets. */
  webhooks?: Webhook[];
  /** The dashboard's address as the readers of a webhook reach it. */
  pageUrl?: string;
  /** The broker's address, which may hold a password or token. */
  nats?: string;
  natsGroup?: string;
  /** Paths of files. */
  natsCreds?: string;
  natsNkey?: string;
  natsCa?: string;
  natsCert?: string;
  natsKey?: string;
  station?: string;
  /** For reports, in place of what the input says. */
  operator?: string;
  receiver?: string;
  antenna?: string;
  /** Noon of that UTC day. */
  date?: GpsTime;
  iono?: 'klobuchar' | 'own';
  /** The folder of NeQuick-G's tables. */
  nequick?: string;
  lunisolar?: Lunisolar;
  services?: ServiceName[];
  /** Assess `gps-l1l5` although L5 is flagged unhealthy as pre-operational. */
  assessL5?: boolean;
  referenceClock?: boolean;
  clockDelayNs?: number;
  serviceDelaysNs?: Partial<Record<ServiceName, number>>;
  /** In metres. */
  rangeAlert?: number;
  limits?: Limits;
}

const delayNs = quantity('ns', -1e7, 1e7);

/** Each is both a flag and a key of the file. A nested object is a TOML table, which has no flag. */
const KEYS: Keys<Settings> = {
  port: (value, folder) =>
    hasLogin(String(value)) ? refuse('is an address; give that as the source') : filePath(value, folder),
  baud: wholeNumber(300, 12_000_000),
  passive: yesOrNo,
  source: text,
  sourcePasswordFile: filePath,
  navigation: navigationSources,
  navigationPasswordFile: filePath,
  corrections: navigationSources,
  correctionsPasswordFile: filePath,
  // Text is never split, because a path may hold a comma.
  notices: (value, folder) => listOf(filePath)([value].flat(), folder),
  archive: (value, folder) => (value === false ? false : filePath(value, folder)),
  keepDays: wholeDays(1, 36_500),
  keepMb: wholeNumber(1, 1e8),
  archiveDays: wholeDays(1, 36_500),
  archiveMb: wholeNumber(1, 1e8),
  site,
  db: filePath,
  listen: listenAddress,
  token: (value) =>
    /^[!-~]{8,200}$/.test(text(value))
      ? text(value)
      : refuse('must be 8 to 200 ASCII characters, without spaces'),
  public: yesOrNo,
  hosts: listOf(text),
  origins: listOf(webAddress),
  webhooks: (value) => listOf(webhook)([value].flat()),
  pageUrl: pageAddress,
  nats: natsAddress,
  natsGroup: text,
  natsCreds: filePath,
  natsNkey: filePath,
  natsCa: filePath,
  natsCert: filePath,
  natsKey: filePath,
  station: text,
  operator: text,
  receiver: text,
  antenna: text,
  date: day,
  iono: oneOf(['klobuchar', 'own']),
  nequick: filePath,
  lunisolar: oneOf(['constant', 'linear', 'computed']),
  services: serviceList,
  assessL5: yesOrNo,
  referenceClock: yesOrNo,
  clockDelayNs: delayNs,
  serviceDelaysNs: eachService(delayNs),
  rangeAlert: quantity('m', 1, MAJOR_FAILURE_M),
  limits: LIMIT_KEYS,
};

function parseNamed<T>(name: string, parse: Parser<T>, value: unknown): T {
  try {
    return parse(value);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name} ${error.message}`) : error;
  }
}

export const parseFlag = <T>(name: string, parse: Parser<T>, value: unknown): T =>
  parseNamed(`--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`, parse, value);

/** The values of those flags or options that have the name of a key. */
export function parseFlags<T>(keys: Keys<T>, flags: object): Partial<T> {
  const values: Record<string, unknown> = {};
  for (const [name, entry] of Object.entries<Parser<unknown> | object>(keys)) {
    const value: unknown = Reflect.get(flags, name);
    if (value === undefined) continue;
    values[name] = typeof entry === 'object' ? parseTable(name, entry, value) : parseFlag(name, entry, value);
  }
  return values as Partial<T>;
}

/** A table has no flag, so its errors name it as a program spells it. */
function parseTable(path: string, keys: object, table: unknown): object {
  if (!isObject(table)) refuse(`${path} must be an object`);
  const entries = Object.entries(table).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    entries.map(([name, value]) => {
      if (!Object.hasOwn(keys, name)) refuseUnknown(`${path}.`, name, Object.keys(keys));
      const entry: Parser<unknown> | object = Reflect.get(keys, name);
      const here = `${path}.${name}`;
      return [
        name,
        typeof entry === 'object' ? parseTable(here, entry, value) : parseNamed(here, entry, value),
      ];
    }),
  );
}

/** Refuses a program's option that is neither a setting nor one of `others`, as a slip would pass unseen. */
export function checkOptions(options: unknown, others: readonly string[]): void {
  if (!isObject(options)) refuse('The options must be an object.');
  const known = ['config', ...Object.keys(KEYS), ...others];
  for (const [name, value] of Object.entries(options)) {
    if (!known.includes(name)) refuseUnknown('', name, known);
    if (/^on[A-Z]/.test(name) && value !== undefined && typeof value !== 'function')
      refuse(`${name} must be a function`);
  }
}

const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function refuseUnknown(prefix: string, name: string, known: readonly string[]): never {
  const meant = nearest(name, known);
  refuse(`${prefix}${name} is not a known option.${meant ? ` Did you mean ${meant}?` : ''}`);
}

/** `[limits.gps]` and the like are for those of the system's services that are assessed. */
function withoutGroups(settings: Settings): Settings {
  const { limits, serviceDelaysNs: delays, services } = settings;
  return {
    ...settings,
    ...(limits && { limits: byService(limits, (wider, own) => ({ ...wider, ...own }), services) }),
    ...(delays && { serviceDelaysNs: byService(delays, (_, own) => own, services) }),
  };
}

/** The settings among a command's flags or a program's options, laid over those of the file that `config` names. */
export async function loadSettings(flags: object): Promise<Settings> {
  const fromFlags = parseFlags(KEYS, flags);
  const config: unknown = Reflect.get(flags, 'config');
  if (config === undefined) return withoutGroups(fromFlags);
  // zod is slow to load, so only a run with a file pays for it.
  const { readConfigFile } = await import('./config-file.ts');
  return withoutGroups({
    ...(await readConfigFile(parseFlag('config', filePath, config), KEYS)),
    ...fromFlags,
  });
}
