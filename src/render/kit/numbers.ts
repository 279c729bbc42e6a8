import type { Unit } from '../../figures/verdicts/requirements.ts';

export const fixed = (value: number | null | undefined, decimals = 2): string =>
  value?.toFixed(decimals) ?? '-';

/** Rounded down, so that only a perfect figure reads 100%. */
export const percent = (ratio: number | null | undefined): string =>
  ratio === null || ratio === undefined ? '-' : `${(Math.floor(ratio * 1e5 + 1e-7) / 1e3).toFixed(3)}%`;

/** A column's format. */
export const decimals =
  (count: number) =>
  (value: number): string =>
    fixed(value, count);

export const fixedPair = (a: number | null, b: number | null): string => `${fixed(a)} / ${fixed(b)}`;

export function quantity(value: number | null, unit: Unit): string {
  if (value === null) return '-';
  if (unit === 'ratio') return percent(value);
  return unit === 'm/s²'
    ? `${fixed(1000 * value, 1)} mm/s²`
    : `${fixed(value, unit === 'ns' ? 1 : 2)} ${unit}`;
}

/** Of ISO 8601 in UTC. */
export const readableTime = (time: string): string => time.replace('T', ' ').replace('Z', '');
