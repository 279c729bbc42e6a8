import { REQUIREMENTS } from '../figures/verdicts/requirements.ts';
import type { Limits, ServiceLimits } from '../standards/limits.ts';
import { SERVICE_NAMES, type ServiceName } from '../standards/services.ts';
import { decimal, type Keys, type Parser, refuse, wholeNumber } from './values.ts';

const positive = decimal(0.000_001, 1e7);

/** From 0 to 1, or text with a percent sign. */
const ratio: Parser<number> = (value) => {
  if (typeof value === 'string' && value.includes('%')) return decimal(0, 100)(value.replace('%', '')) / 100;
  return Number(value) > 1
    ? refuse('must be a ratio from 0 to 1, or a percentage such as "99.5%"')
    : decimal(0, 1)(value);
};

export const eachService = <T>(entry: T): Record<ServiceName, T> =>
  Object.fromEntries(SERVICE_NAMES.map((name) => [name, entry])) as Record<ServiceName, T>;

const requirements = Object.entries(REQUIREMENTS).map(([name, { unit }]) => [
  name,
  unit === 'ratio' ? ratio : positive,
]);

export const LIMIT_KEYS: Keys<Limits> = eachService<Keys<ServiceLimits>>({
  ...Object.fromEntries(requirements),
  threshold: positive,
  pdop: positive,
  sisre95: positive,
  hdop: positive,
  vdop: positive,
  healthySatellites: wholeNumber(1, 63),
});
