// What a reader is shown in place of the names that flags and JSON use.
import { isSystem, SYSTEM_NAMES } from '../../gnss/satellite.ts';
import { SIGNALS } from '../../gnss/signal.ts';
import { SERVICE_NAMES, SERVICES, type ServiceName } from '../../standards/services.ts';

export function serviceTitle(service: ServiceName): string {
  if (service === 'receiver') return "Receiver's own fix";
  const { system, signals } = SERVICES[service];
  const names = signals.map((signal) => Object.entries(SIGNALS).find(([, one]) => one === signal)?.[0]);
  // GLONASS calls L1 and L2 what RINEX calls G1 and G2.
  return `${SYSTEM_NAMES[system]} ${names.join('/').replaceAll('G', 'L')}`;
}

export const systemTitle = (letter: string): string => (isSystem(letter) ? SYSTEM_NAMES[letter] : letter);

const SERVICE_NAME = new RegExp(
  `(?<![\\w/.-])(?:${SERVICE_NAMES.filter((name) => name !== 'receiver').join('|')})(?![\\w-]|\\.\\w)`,
  'g',
);

/** A message that was written for a log. */
export const inWords = (message: string): string =>
  message
    .replace(SERVICE_NAME, (name) => serviceTitle(name as ServiceName))
    .replace(/\b(\d{4}-\d\d-\d\d)T([\d:]{8})Z/g, '$1 $2 UTC');
