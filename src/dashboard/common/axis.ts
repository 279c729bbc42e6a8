/** In POSIX seconds. */
export type Period = readonly [from: number, to: number];

export type Column = readonly (number | null)[];

/** An axis of errors, which may run from centimetres to thousands of kilometres in one chart. */
export interface ErrorAxis {
  readonly range: [least: number, most: number];
  /** From this size on it is logarithmic. Null for a linear axis. */
  readonly linearTo: number | null;
  /** The values that lie off it. */
  readonly beyond: readonly { readonly label: string; readonly at: number; readonly value: number }[];
}

export interface Series {
  readonly label: string;
  readonly values: Column;
  /** The chart is about this one, so the axis follows it however far it is from the rest. */
  readonly isSubject?: boolean;
}

/** With a larger top, the usual values would fill under a twentieth of a linear axis. */
const LINEAR_SPREAD = 20;

/** A value this many times larger than nine tenths of the steps is an outlier, unless it is small all the same. */
const OUTLIER = 10;
const LEAST_OUTLIER_M = 300;

/** Errors under this are noise, which needs no room of its own. */
const NOISE_M = 3;

/** Of each step. */
export const medians = (columns: readonly Column[]): Column =>
  (columns[0] ?? []).map((_, at) => {
    const values = columns.flatMap((column) => column[at] ?? []).sort((a, b) => a - b);
    return values[(values.length - 1) >> 1] ?? null;
  });

/** The `limits` stay on it, and so does any value up to about `reach`. One wild series does not stretch it. */
export function errorAxis(series: readonly Series[], limits: readonly number[] = [], reach = 0): ErrorAxis {
  const sizesOf = ({ values }: Series): Column => values.map((value) => value && Math.abs(value));
  const ranked = (sizes: Column, share: number): number => {
    const sorted = sizes.flatMap((size) => size ?? []).sort((a, b) => a - b);
    return Math.max(NOISE_M, sorted[Math.floor(share * sorted.length)] ?? 0);
  };
  const middle = medians(series.map(sizesOf));
  const leading = [middle, ...series.filter(({ isSubject }) => isSubject).map(sizesOf)];
  const limit = Math.max(0, ...limits.map(Math.abs));
  const fence = Math.max(
    LEAST_OUTLIER_M,
    2 * reach,
    limit,
    ...leading.map((sizes) => OUTLIER * ranked(sizes, 0.9)),
  );
  const beyond: ErrorAxis['beyond'][number][] = [];
  let [least, most] = [Math.min(0, ...limits), Math.max(0, ...limits)];
  for (const { label, values } of series) {
    for (const [at, value] of values.entries()) {
      if (value !== null && Math.abs(value) > fence) beyond.push({ label, at, value });
      else [least, most] = [Math.min(least, value ?? 0), Math.max(most, value ?? 0)];
    }
  }
  const usual = Math.max(ranked(middle, 0.1), limit / 2);
  const isLinear = Math.max(most, -least) <= LINEAR_SPREAD * usual;
  const margin = (size: number): number => (isLinear ? 0.08 * (most - least || 1) : 0.5 * size);
  return {
    range: [least < 0 ? least - margin(-least) : 0, most + margin(most)],
    linearTo: isLinear ? null : 10 ** Math.floor(Math.log10(usual)),
    beyond,
  };
}

/** Zero and round sizes on either side, as closely as `room` labels allow. */
export function logTicks([least, most]: readonly [number, number], linearTo: number, room: number): number[] {
  const spaced = (factors: readonly number[], every: number): number[] => {
    const sizes = Array.from({ length: 12 }, (_, at) => linearTo * 10 ** (every * at))
      .flatMap((power) => factors.map((factor) => factor * power))
      .filter((size) => size > linearTo);
    return [...sizes.map((size) => -size).reverse(), 0, ...sizes].filter(
      (tick) => tick >= least && tick <= most,
    );
  };
  return (
    [spaced([1, 3], 1), spaced([1], 1), spaced([1], 2)].find(({ length }) => length <= room) ?? spaced([1], 3)
  );
}
