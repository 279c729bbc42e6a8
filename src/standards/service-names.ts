// Services and systems as people type them.
import { SYSTEM_NAMES, SYSTEMS, type System } from '../gnss/satellite.ts';
import { DEFAULT_SERVICES, SERVICE_NAMES, type ServiceName, servicesOfSystem } from './services.ts';

/** Each stands for all the services of a system, or of every system. */
export const SERVICE_GROUPS = ['gps', 'galileo', 'glonass', 'beidou', 'all'] as const;

export type ServiceGroup = (typeof SERVICE_GROUPS)[number];

const SHORT_NAMES: Readonly<Record<string, string>> = { gal: 'galileo', glo: 'glonass', bds: 'beidou' };

/** `GAL E1/E5a` is `galileoe1e5a`. */
const folded = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[\s\p{Pd}_/+]/gu, '')
    .replace(/^(gal(?!ileo)|glo(?!nass)|bds)/, (short) => SHORT_NAMES[short] ?? short)
    .replace(/l1ca$/, 'l1');

export const systemNamed = (text: string): System | undefined =>
  SYSTEMS.find((letter) =>
    [letter, SYSTEM_NAMES[letter]].some((name) => name.toLowerCase() === folded(text)),
  );

/** None for a name that is not known. */
export function servicesNamed(text: string): ServiceName[] {
  const systems = folded(text) === 'all' ? SYSTEMS : [systemNamed(text) ?? []].flat();
  return [
    ...systems.flatMap(servicesOfSystem),
    ...SERVICE_NAMES.filter((name) => folded(name) === folded(text)),
  ];
}

/** Where one service is wanted, a system stands for the one that is assessed by default. */
export function serviceNamed(text: string): ServiceName | undefined {
  const named = folded(text) === 'all' ? [] : servicesNamed(text);
  return named.find((name) => DEFAULT_SERVICES.includes(name)) ?? named[0];
}
