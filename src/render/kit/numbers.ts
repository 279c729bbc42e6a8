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
    : `${fixed(value, { ns: 1, m: 2, 'm/s': 3 }[unit])} ${unit}`;
}

/** Of ISO 8601 in UTC. */
export const readableTime = (time: string): string => time.replace('T', ' ').replace('Z', '');

/** A share of the data, where thousandths would be noise. Rounded down too, but never to nothing. */
export function share(ratio: number): string {
  const tenths = Math.floor(1000 * ratio + 1e-7);
  return tenths === 0 && ratio > 0 ? '<0.1%' : `${tenths / 10}%`;
}

export const count = (value: number): string => value.toLocaleString('en-US');

const UNITS_S = [
  ['d', 86_400],
  ['h', 3_600],
  ['min', 60],
  ['s', 1],
] as const;

/** In its two largest units. */
export function duration(seconds: number): string {
  const first = UNITS_S.findIndex(([, unitS]) => seconds >= unitS);
  const parts = UNITS_S.slice(first, first + 2).flatMap(([unit, unitS], at, [larger]) => {
    const whole = Math.floor((at > 0 ? seconds % (larger?.[1] ?? 1) : seconds) / unitS);
    return whole > 0 ? `${whole} ${unit}` : [];
  });
  return parts.join(' ') || '0 s';
}

/** "A, B and C". */
export const listed = (names: readonly string[]): string =>
  names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : (names[0] ?? '');
