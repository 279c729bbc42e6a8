import { entryOf } from '../gnss/maps.ts';
import { type Distribution, Histogram } from './distribution.ts';

/**
 * Statistics that merge: what one day leaves behind, and what days add up to. It is plain JSON, kept for good,
 * and a name that an old day lacks simply was not measured then.
 */
export interface Aggregate<Name extends string> {
  readonly sums: Partial<Record<Name, number>>;
  readonly maxima: Partial<Record<Name, number>>;
  readonly spreads: Partial<Record<Name, Distribution>>;
}

export class AggregateBuilder<Name extends string> {
  readonly #sums = new Map<Name, number>();
  readonly #maxima = new Map<Name, number>();
  readonly #spreads = new Map<Name, Histogram>();

  sum(name: Name, value: number): void {
    this.#sums.set(name, (this.#sums.get(name) ?? 0) + value);
  }

  /** Keeps the largest absolute value. */
  max(name: Name, value: number): void {
    if (Math.abs(value) > (this.#maxima.get(name) ?? -1)) this.#maxima.set(name, Math.abs(value));
  }

  spread(name: Name): Histogram {
    return entryOf(this.#spreads, name, () => new Histogram());
  }

  merge({ sums, maxima, spreads }: Aggregate<Name>): void {
    for (const name in sums) this.sum(name, sums[name] ?? 0);
    for (const name in maxima) this.max(name, maxima[name] ?? 0);
    for (const name in spreads) this.spread(name).merge(spreads[name] ?? []);
  }

  aggregate(): Aggregate<Name> {
    const aggregate: Aggregate<Name> = { sums: {}, maxima: {}, spreads: {} };
    for (const [name, value] of this.#sums) aggregate.sums[name] = value;
    for (const [name, value] of this.#maxima) aggregate.maxima[name] = value;
    for (const [name, histogram] of this.#spreads) {
      const distribution = histogram.distribution();
      if (distribution.length > 0) aggregate.spreads[name] = distribution;
    }
    return aggregate;
  }
}

export function mergeAggregates<Name extends string>(
  aggregates: readonly Aggregate<Name>[],
): Aggregate<Name> {
  const filled = aggregates.filter(
    (aggregate) => Object.keys({ ...aggregate.sums, ...aggregate.spreads }).length > 0,
  );
  if (filled[0] && filled.length === 1) return filled[0];
  const builder = new AggregateBuilder<Name>();
  for (const aggregate of filled) builder.merge(aggregate);
  return builder.aggregate();
}
