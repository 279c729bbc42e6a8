/**
 * Absolute values rounded to a step, or to four digits from 10,000 steps up, and counted.
 * Rounding keeps the order, so a percentile is the exact one, rounded; and a year of days merges cheaply.
 * An entry is the count of the next bin, or if negative, that many empty bins.
 */
export type Distribution = readonly number[];

const EXACT_BINS = 10_000;
const BINS_PER_DECADE = 9_000;
const NEAR_BINS = 4_096;
const LARGEST_STEPS = 1e12;

function binOf(steps: number): number {
  if (steps < EXACT_BINS) return Math.round(steps);
  const capped = Math.min(steps, LARGEST_STEPS);
  const decade = Math.floor(Math.log10(capped)) - 3;
  return decade * BINS_PER_DECADE + Math.round(capped / 10 ** decade);
}

function stepsOf(bin: number): number {
  const decade = Math.max(0, Math.floor((bin - 1_000) / BINS_PER_DECADE));
  return (bin - decade * BINS_PER_DECADE) * 10 ** decade;
}

export class Histogram {
  #near = new Uint32Array(64);
  /** Faults throw a few values very far. */
  readonly #far = new Map<number, number>();

  /** Counts a value, given in steps. */
  add(steps: number): void {
    this.#count(binOf(Math.abs(steps)), 1);
  }

  /** Counts a bound, which rounding must not lower. The nudge keeps 10.6 × 10 at 106. */
  addRoundedUp(steps: number): void {
    this.add(Math.ceil(steps - 1e-6));
  }

  /** With a `sign` of -1, takes out again what was merged. */
  merge(distribution: Distribution, sign: 1 | -1 = 1): void {
    let bin = 0;
    for (let index = 0; index < distribution.length; index++) {
      const entry = distribution[index] as number;
      if (entry < 0) bin -= entry;
      else this.#count(bin++, sign * entry);
    }
  }

  distribution(): Distribution {
    const entries: number[] = [];
    let next = 0;
    const put = (bin: number, count: number): void => {
      if (bin > next) entries.push(next - bin);
      entries.push(count);
      next = bin + 1;
    };
    for (let bin = 0; bin < this.#near.length; bin++)
      if (this.#near[bin]) put(bin, this.#near[bin] as number);
    for (const bin of Uint32Array.from(this.#far.keys()).sort()) put(bin, this.#far.get(bin) as number);
    return entries;
  }

  #count(bin: number, times: number): void {
    if (bin >= NEAR_BINS) {
      const count = (this.#far.get(bin) ?? 0) + times;
      if (count > 0) this.#far.set(bin, count);
      else this.#far.delete(bin);
      return;
    }
    if (bin >= this.#near.length) {
      const larger = new Uint32Array(Math.min(NEAR_BINS, 2 * bin));
      larger.set(this.#near);
      this.#near = larger;
    }
    this.#near[bin] = (this.#near[bin] as number) + times;
  }
}

export function sizeOf(distribution: Distribution): number {
  let size = 0;
  for (const entry of distribution) if (entry > 0) size += entry;
  return size;
}

/**
 * The values at rank `floor(share·N)` counted from 1 (Annex C 4.4.1.1, step 4), for shares in rising order.
 * Empty if nothing was counted.
 */
export function percentiles(
  distribution: Distribution | undefined,
  shares: readonly number[],
  stepsPerUnit: number,
): number[] {
  if (!distribution) return [];
  const size = sizeOf(distribution);
  // The nudge keeps a product such as 0.95 × 20 from falling just short of its whole number.
  const ranks = shares.map((share) => Math.max(1, Math.floor(share * size + 1e-7)));
  const values: number[] = [];
  let bin = 0;
  let counted = 0;
  for (const entry of distribution) {
    if (entry > 0) counted += entry;
    while (values.length < ranks.length && counted >= (ranks[values.length] as number))
      values.push(stepsOf(bin) / stepsPerUnit);
    bin += entry > 0 ? 1 : -entry;
  }
  return values;
}

/** How many values are no larger than this. */
export function countUpTo(distribution: Distribution | undefined, steps: number): number {
  let bin = 0;
  let counted = 0;
  for (const entry of distribution ?? []) {
    if (stepsOf(bin) > steps + 1e-6) break;
    if (entry > 0) counted += entry;
    bin += entry > 0 ? 1 : -entry;
  }
  return counted;
}
