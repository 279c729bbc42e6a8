import type { Unit } from '../../figures/verdicts/requirements.ts';
import { fixed, percent } from './numbers.ts';

export function quantity(value: number | null, unit: Unit): string {
  if (value === null) return '-';
  if (unit === 'ratio') return percent(value);
  return unit === 'm/s²'
    ? `${fixed(1000 * value, 1)} mm/s²`
    : `${fixed(value, unit === 'ns' ? 1 : 2)} ${unit}`;
}
