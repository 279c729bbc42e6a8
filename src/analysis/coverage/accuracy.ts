import { dopOfBin } from './dop-distributions.ts';
import type { Distributions, Histogram } from './study.ts';

/** The rows of GOST R 52865, Table В.1. Infinity where too much of the time has no fix. */
export interface GlobalAccuracy {
  readonly northM: number;
  readonly eastM: number;
  readonly verticalM: number;
  readonly horizontalM: number;
}

const rayleighTail = (sigmas: number): number => Math.exp((-sigmas * sigmas) / 2);

const ANGLES = 64;

/** Both tails of a normal distribution, by Craig's integral, which keeps its precision far out. */
function normalTail(sigmas: number): number {
  let sum = 0;
  for (let index = 0; index < ANGLES; index++)
    sum += rayleighTail(sigmas / Math.sin(((index + 0.5) * Math.PI) / (2 * ANGLES)));
  return sum / ANGLES;
}

/** The error, in range errors, that a mixture of DOPs stays within for this share of the time. */
function bound(histogram: Histogram, tail: (sigmas: number) => number, share: number): number {
  const bins = [...histogram.entries()].filter(([, weight]) => weight > 0);
  const isExceeded = (error: number): boolean =>
    bins.reduce((sum, [bin, weight]) => sum + weight * tail(error / dopOfBin(bin)), 0) > 1 - share;
  let [low, high] = [1e-3, 1e6];
  if (isExceeded(high)) return Number.POSITIVE_INFINITY;
  while (high / low > 1.00001) {
    const middle = Math.sqrt(low * high);
    if (isExceeded(middle)) low = middle;
    else high = middle;
  }
  return high;
}

/**
 * The position errors that `share` of all places and times stay within (GOST В.5.2 has 0.95 and 0.9999).
 * Range errors are independent and normal, with a standard deviation of `rangeErrorM`.
 */
export const globalAccuracy = (
  { vdop, axes }: Distributions,
  rangeErrorM: number,
  share: number,
): GlobalAccuracy => ({
  northM: rangeErrorM * bound(axes.north, normalTail, share),
  eastM: rangeErrorM * bound(axes.east, normalTail, share),
  verticalM: rangeErrorM * bound(vdop.global, normalTail, share),
  horizontalM: rangeErrorM * bound(axes.ellipse, rayleighTail, share),
});
