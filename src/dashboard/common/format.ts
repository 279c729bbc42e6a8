import type { EventKind } from '../../figures/event.ts';
import type { SiteReport } from '../../figures/report.ts';
import type { SecondClass } from '../../figures/seconds.ts';
import { DEGREE } from '../../gnss/constants.ts';
import { toGeodetic } from '../../gnss/geodesy.ts';
import { angleText } from '../../render/shared/site.ts';

export const NOTHING = '–';

type Figure = number | null | undefined;

export const fixed = (value: Figure, digits: number): string =>
  value == null
    ? NOTHING
    : value
        .toFixed(digits)
        .replace(/^-(?=[0.]+$)/, '')
        .replace('-', '−');

/** Rounded down, so that a service that lost a second never shows 100%. */
export const percent = (ratio: Figure): string =>
  ratio == null ? NOTHING : `${Math.floor(ratio * 1e5 + 1e-7) / 1e3}%`;

export function metres(value: Figure): string {
  if (value == null) return NOTHING;
  const size = Math.abs(value);
  return size >= 10_000 ? `${fixed(value / 1000, 0)} km` : `${fixed(value, size < 100 ? 2 : 0)} m`;
}

export function duration(seconds: number): string {
  const size = Math.abs(seconds);
  if (size < 120) return `${fixed(seconds, 0)} s`;
  if (size < 7200) return `${fixed(seconds / 60, 0)} min`;
  return size < 172_800 ? `${fixed(seconds / 3600, 1)} h` : `${fixed(seconds / 86_400, 0)} days`;
}

export const posixOf = (iso: string): number => Date.parse(iso.replace(/:60Z$/, ':59Z')) / 1000;
export const isoOf = (posixS: number): string => `${new Date(posixS * 1000).toISOString().slice(0, 19)}Z`;
export const dayOf = (iso: string): string => iso.slice(0, 10);

/** The time of day, with its date unless that is the date of `now`. */
export const moment = (iso: string, now?: string): string =>
  iso.slice(now && dayOf(now) === dayOf(iso) ? 11 : 0, 19).replace('T', ' ');

/** `range-error` and `availability30Days` as words. */
export const words = (name: string): string =>
  name.replace(/-|(?<=[a-z])(?=[A-Z\d])|(?<=\d)(?=[A-Z])/g, ' ').toLowerCase();

export function siteText({ ecef, origin }: SiteReport): string {
  const { latitudeRad, longitudeRad, heightM } = toGeodetic(ecef);
  const angles = `${angleText(latitudeRad / DEGREE, 'NS', 6)}, ${angleText(longitudeRad / DEGREE, 'EW', 6)}`;
  return `${angles}, ${fixed(heightM, 1)} m above the ellipsoid (${words(origin)})`;
}

const KIND_TITLES: Partial<Record<EventKind, string>> = {
  reflection: 'reflection or bad tracking',
  'data-sets-stopped': 'no new ephemerides',
  'site-mismatch': 'wrong site',
};

export const kindTitle = (kind: EventKind): string => KIND_TITLES[kind] ?? words(kind);

const SYSTEMS: Record<string, string> = {
  gps: 'GPS',
  galileo: 'Galileo',
  glonass: 'GLONASS',
  beidou: 'BeiDou',
};

export function serviceTitle(name: string): string {
  const [system = '', signals] = name.split('-');
  if (!signals) return 'Receiver’s fix';
  const bands = signals.toUpperCase().replace(/(?<=.)(?=[LEB]\d)/, '/');
  return `${SYSTEMS[system] ?? system} ${bands.replace(/5[AB]/, (band) => band.toLowerCase())}`;
}

export const CLASS_TITLES: Record<SecondClass, string> = {
  good: 'good',
  unreliable: 'unreliable',
  unavailable: 'unavailable',
  noCoverage: 'no coverage',
  missed: 'missed',
};

/** `Object.entries`, keeping the type of the keys. */
export const entriesOf = <Key extends string, Value>(
  record: Partial<Record<Key, Value>> = {},
): [Key, Value][] => Object.entries(record) as [Key, Value][];

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

const MOST_NAMES = 4;

/** The first few names, and how many follow. */
export const some = (names: readonly string[]): string =>
  names.slice(0, MOST_NAMES).join(', ') +
  (names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '');
