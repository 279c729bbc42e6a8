import { scaleLinear, scaleLog, scaleSymlog, scaleUtc } from 'd3-scale';
import { DAY_S } from '../../../gnss/time.ts';
import type { Scale, TimeScale } from './plot.ts';

export interface Axis {
  readonly title: string;
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
  /** Where a value lies, from 0 at the axis's start to 1 at its end. */
  readonly scale: (value: number) => number;
  /** No label may be left out. */
  readonly isNamed?: true;
}

type Values = readonly (number | null)[];

/** Beyond this many times the typical size, a peak would flatten the rest of a linear plot. */
const PEAK_RATIO = 100;
/** More dates than this are crowded side by side. */
const MOST_TICKS = 8;

const labelled = (values: readonly number[], label: (value: number) => string = String): Axis['ticks'] =>
  values.map((value) => ({ value, label: label(value) }));

/** Keeps the one at `anchor`. */
function thinned(values: readonly number[], most: number, anchor = 0): number[] {
  const stride = Math.ceil(values.length / most);
  return values.filter((_, at) => (at - anchor) % stride === 0);
}

function rangeOf(values: Values): [least: number, most: number] {
  const known = values.filter((value): value is number => Number.isFinite(value));
  if (known.length === 0) return [0, 1];
  const [least, most] = [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
  if (most - least > 1e-9 * Math.abs(most)) return [least, most];
  return most > 1 ? [most - 1, most] : [least, least + 1];
}

function linearAxis(title: string, values: Values, steps = 4): Axis {
  const scale = scaleLinear().domain(rangeOf(values)).nice(steps);
  return { title, ticks: labelled(scale.ticks(steps)), scale };
}

/** 1, 10, 100… up to the first that reaches `size`. None for a size of 0. */
const decadesTo = (size: number): number[] =>
  Array.from(
    { length: size > 0 ? Math.ceil(Math.log10(Math.max(1, size))) + 1 : 0 },
    (_, power) => 10 ** power,
  );

function errorAxis(title: string, values: Values): Axis {
  const [least, most] = rangeOf([0, ...values]);
  const sizes = values.flatMap((value) => (value === null ? [] : Math.abs(value))).sort((a, b) => a - b);
  const typical = Math.max(1, sizes[Math.floor(sizes.length / 4)] ?? 0);
  if (Math.max(most, -least) <= PEAK_RATIO * typical) return linearAxis(title, [least, most]);
  // d3 spaces a symmetric log scale's ticks evenly in value, which would heap them at its ends.
  const below = decadesTo(-least).map((size) => -size);
  const decades = [...below.toReversed(), 0, ...decadesTo(most)];
  return {
    title: `${title} (log scale)`,
    ticks: labelled(thinned(decades, 6, below.length), (value) =>
      Math.abs(value) > 1e4 ? value.toExponential(0).replace('+', '') : String(value),
    ),
    // With this constant, 0 to 1 takes as much room as a decade does.
    scale: scaleSymlog()
      .constant(1 / 9)
      .domain(rangeOf(decades)),
  };
}

function decadesAxis(title: string, ratios: Values): Axis {
  const [least] = rangeOf([0.1, 1, ...ratios]);
  return {
    title: `${title} (log scale)`,
    ticks: labelled(
      decadesTo(1 / least).map((size) => 1 / size),
      (ratio) => (ratio === 1 ? '1' : ratio.toExponential(0)),
    ),
    scale: scaleLog().domain([least, 1]).nice(),
  };
}

function timeAxis({ from, to, leastStepS = 1 }: TimeScale): Axis {
  const end = Math.max(to, from + 1);
  const scale = scaleUtc().domain([from * 1000, end * 1000]);
  const times = scale.ticks(Math.min(7, (end - from) / leastStepS)).map((date) => date.getTime() / 1000);
  const hasSeconds = times.some((time) => time % 60 !== 0);
  const midnight = times.findIndex((time) => time % DAY_S === 0);
  const ticks = labelled(thinned(times, MOST_TICKS, Math.max(0, midnight)), (time) => {
    const [day = '', clock = ''] = new Date(time * 1000).toISOString().split('T');
    return time % DAY_S === 0 ? day : clock.slice(0, hasSeconds ? 8 : 5);
  });
  return { title: 'UTC', ticks, scale: (time) => scale(time * 1000) };
}

export const degreesAxis = (title: string, reach: number): Axis => ({
  title,
  ticks: labelled(
    Array.from({ length: reach / 15 + 1 }, (_, index) => 30 * index - reach),
    (value) => `${value}°`,
  ),
  scale: scaleLinear().domain([-reach, reach]),
});

export function axisOf(scale: Scale, values: Values = []): Axis {
  switch (scale.kind) {
    case 'linear':
      return linearAxis(scale.title, [...(scale.holds ?? []), ...values], scale.steps);
    case 'error':
      return errorAxis(scale.title, values);
    case 'decades':
      return decadesAxis(scale.title, values);
    case 'time':
      return timeAxis(scale);
    case 'names':
      return {
        title: scale.title,
        isNamed: true,
        ticks: scale.names.map((label, value) => ({ value, label })),
        scale: scaleLinear().domain([-0.5, scale.names.length - 0.5]),
      };
  }
}
