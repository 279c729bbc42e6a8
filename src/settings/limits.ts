import { REQUIREMENTS } from '../figures/verdicts/requirements.ts';
import type { Limits, ServiceLimits } from '../standards/limits.ts';
import type { Unit } from '../standards/requirement.ts';
import { quantity, ratio } from './quantities.ts';
import { eachService } from './services.ts';
import { decimal, type Keys, type Parser, wholeNumber } from './values.ts';

const [LEAST, MOST] = [0.000_001, 1e7];

const limitIn = (unit: Unit): Parser<number> => (unit === 'ratio' ? ratio : quantity(unit, LEAST, MOST));

const requirements = Object.entries(REQUIREMENTS).map(([name, { unit }]) => [name, limitIn(unit)]);

export const LIMIT_KEYS: Keys<Limits> = eachService<Keys<ServiceLimits>>({
  ...Object.fromEntries(requirements),
  threshold: limitIn('m'),
  pdop: decimal(LEAST, MOST),
  sisre95: limitIn('m'),
  hdop: decimal(LEAST, MOST),
  vdop: decimal(LEAST, MOST),
  healthySatellites: wholeNumber(1, 63),
});
