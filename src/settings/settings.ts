import { MAJOR_FAILURE_M } from '../figures/sample.ts';
import { InputError } from '../gnss/input-error.ts';
import type { Lunisolar } from '../gnss/orbits/glonass.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { Vector } from '../gnss/vector.ts';
import type { Limits } from '../standards/limits.ts';
import { SERVICE_NAMES, type ServiceName } from '../standards/services.ts';
import { type Address, listenAddress, natsAddress } from './address.ts';
import { eachService, LIMIT_KEYS } from './limits.ts';
import { site } from './site.ts';
import {
  day,
  decimal,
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

/** What the user chose. Each command has its own defaults for the rest. */
export interface Settings {
  port?: string;
  baud?: number;
  /** Never write to the receiver. */
  passive?: boolean;
  /** A `tcp://`, `ntrip://` or `ntrips://` address, which may hold a password. */
  source?: string;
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
  webhooks?: string[];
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
  /** Noon of that UTC day. */
  date?: GpsTime;
  iono?: 'klobuchar' | 'own';
  /** The folder of NeQuick-G's tables. */
  nequick?: string;
  lunisolar?: Lunisolar;
  services?: ServiceName[];
  referenceClock?: boolean;
  clockDelayNs?: number;
  serviceDelaysNs?: Partial<Record<ServiceName, number>>;
  /** In metres. */
  rangeAlert?: number;
  limits?: Limits;
}

const webAddress: Parser<string> = (value) =>
  /^https?:\/\//i.test(text(value)) && URL.canParse(text(value))
    ? text(value)
    : refuse('must be addresses that start with http:// or https://');

const delayNs = decimal(-1e7, 1e7);

/** Each is both a flag and a key of the file. A nested object is a TOML table, which has no flag. */
const KEYS: Keys<Settings> = {
  port: filePath,
  baud: wholeNumber(300, 12_000_000),
  passive: yesOrNo,
  source: text,
  archive: (value, folder) => (value === false ? false : filePath(value, folder)),
  keepDays: wholeNumber(1, 36_500),
  keepMb: wholeNumber(1, 1e8),
  archiveDays: wholeNumber(1, 36_500),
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
  webhooks: (value) => listOf(webAddress)(typeof value === 'string' ? [value] : value),
  nats: natsAddress,
  natsGroup: text,
  natsCreds: filePath,
  natsNkey: filePath,
  natsCa: filePath,
  natsCert: filePath,
  natsKey: filePath,
  station: text,
  date: day,
  iono: oneOf(['klobuchar', 'own']),
  nequick: filePath,
  lunisolar: oneOf(['constant', 'linear', 'computed']),
  services: listOf(oneOf(SERVICE_NAMES)),
  referenceClock: yesOrNo,
  clockDelayNs: delayNs,
  serviceDelaysNs: eachService(delayNs),
  rangeAlert: decimal(1, MAJOR_FAILURE_M),
  limits: LIMIT_KEYS,
};

export function parseFlag<T>(name: string, parse: Parser<T>, value: unknown): T {
  try {
    return parse(value);
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`--${name.replace(/[A-Z]/g, '-$&').toLowerCase()} ${error.message}`)
      : error;
  }
}

/** The values of those flags that have the name of a key. */
export function parseFlags<T>(keys: Keys<T>, flags: Record<string, unknown>): Partial<T> {
  const values: Record<string, unknown> = {};
  for (const [name, parse] of Object.entries(keys)) {
    if (flags[name] !== undefined && typeof parse === 'function')
      values[name] = parseFlag(name, parse as Parser<unknown>, flags[name]);
  }
  return values as Partial<T>;
}

/** The settings among a command's flags, laid over those of the file that `config` names. */
export async function loadSettings(flags: Record<string, unknown>): Promise<Settings> {
  const fromFlags = parseFlags(KEYS, flags);
  if (flags.config === undefined) return fromFlags;
  // zod is slow to load, so only a run with a file pays for it.
  const { readConfigFile } = await import('./config-file.ts');
  return { ...(await readConfigFile(parseFlag('config', filePath, flags.config), KEYS)), ...fromFlags };
}
