import { DAY_S } from '../../gnss/time.ts';

export interface Axis {
  readonly title: string;
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
  /** Where a value lies, from 0 at the axis's start to 1 at its end. */
  share(value: number): number;
}

const between =
  (least: number, most: number) =>
  (value: number): number =>
    (value - least) / (most - least);

const multiples = (step: number, first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => Number(((first + index) * step).toPrecision(12)));

function rangeOf(values: readonly (number | null)[]): [least: number, most: number] {
  const known = values.filter((value): value is number => Number.isFinite(value));
  if (known.length === 0) return [0, 1];
  const [least, most] = [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
  if (most - least > 1e-9 * Math.abs(most)) return [least, most];
  return most > 1 ? [most - 1, most] : [least, least + 1];
}

/** Holds all the values, and ends on round numbers. */
export function linearAxis(title: string, values: readonly (number | null)[], steps = 5): Axis {
  const [least, most] = rangeOf(values);
  const rough = (most - least) / steps;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
  const [first, last] = [Math.floor(least / step + 1e-9), Math.ceil(most / step - 1e-9)];
  return {
    title,
    ticks: multiples(step, first, last).map((value) => ({ value, label: String(value) })),
    share: between(first * step, last * step),
  };
}

/** Beyond this many times the typical size, a peak would flatten the rest of a linear plot. */
const PEAK_RATIO = 30;

/** Holds zero. It is linear unless peaks dwarf the rest; then it is logarithmic beyond ±1. */
export function errorAxis(title: string, values: readonly (number | null)[]): Axis {
  const [least, most] = rangeOf([0, ...values]);
  const sizes = values.flatMap((value) => (value === null ? [] : Math.abs(value))).sort((a, b) => a - b);
  const typical = Math.max(1, sizes[Math.floor(sizes.length / 4)] ?? 0);
  if (Math.max(most, -least) <= PEAK_RATIO * typical) return linearAxis(title, [least, most]);
  const warp = (value: number): number =>
    Math.abs(value) <= 1 ? value : Math.sign(value) * (1 + Math.log10(Math.abs(value)));
  const [first, last] = [Math.floor(warp(least)), Math.ceil(warp(most))];
  const stride = Math.ceil((last - first) / 10);
  const ticks = multiples(stride, Math.ceil(first / stride), Math.floor(last / stride)).map((place) => {
    const value = place === 0 ? 0 : Math.sign(place) * 10 ** (Math.abs(place) - 1);
    return { value, label: Math.abs(value) > 1e4 ? value.toExponential().replace('+', '') : String(value) };
  });
  return { title: `${title} (log scale)`, ticks, share: (value) => between(first, last)(warp(value)) };
}

const TIME_STEPS_S = [
  ...[1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 10_800, 21_600, 43_200],
  ...[1, 2, 7, 14, 28, 56].map((days) => days * DAY_S),
];
const MOST_TIME_STEPS = 9;

/** For POSIX seconds. */
export function timeAxis(startS: number, endS: number, leastStepS = 1): Axis {
  const roughS = Math.max(leastStepS, (endS - startS) / MOST_TIME_STEPS);
  const stepS = TIME_STEPS_S.find((step) => step >= roughS) ?? Math.ceil(roughS / DAY_S) * DAY_S;
  const ticks = multiples(stepS, Math.ceil(startS / stepS), Math.floor(endS / stepS)).map((value) => {
    const [day = '', time = ''] = new Date(value * 1000).toISOString().split('T');
    return { value, label: value % DAY_S === 0 ? day : time.slice(0, stepS < 60 ? 8 : 5) };
  });
  return { title: 'UTC', ticks, share: between(startS, Math.max(endS, startS + 1)) };
}

/** The first name is at 0, the next at 1. */
export const namesAxis = (title: string, names: readonly string[]): Axis => ({
  title,
  ticks: names.map((label, value) => ({ value, label })),
  share: between(-0.5, names.length - 0.5),
});
