import type { Aggregate, AggregateBuilder } from '../../figures/aggregate.ts';
import { percentiles } from '../../figures/distribution.ts';
import type { RelativeError } from '../../figures/relative/solver.ts';
import { type RelativeFigures, toMillimetre } from '../../figures/relative/tally.ts';
import { horizontalM } from '../../figures/sample.ts';
import { MARK_S } from './votes.ts';

// Relative errors in a form that can be stored and added to later.

const STEPS_PER_M = 1_000;

export type RelativeFigure = 'samples' | 'east' | 'north' | 'up' | 'horizontal' | 'vertical';

export function addRelative(aggregate: AggregateBuilder<RelativeFigure>, { errorM }: RelativeError): void {
  const [eastM, northM, upM] = errorM;
  aggregate.sum('samples', 1);
  aggregate.sum('east', eastM);
  aggregate.sum('north', northM);
  aggregate.sum('up', upM);
  aggregate.spread('horizontal').add(STEPS_PER_M * horizontalM({ eastM, northM }));
  aggregate.spread('vertical').add(STEPS_PER_M * upM);
}

export function relativeFigures({ sums, spreads }: Aggregate<RelativeFigure>): RelativeFigures {
  const { samples = 0 } = sums;
  const [horizontal95 = null, horizontalMax = null] = percentiles(spreads.horizontal, [0.95, 1], STEPS_PER_M);
  const [vertical95 = null, verticalMax = null] = percentiles(spreads.vertical, [0.95, 1], STEPS_PER_M);
  const meanOf = (axis: RelativeFigure): number => toMillimetre((sums[axis] ?? 0) / samples);
  const mean = samples > 0 ? { east: meanOf('east'), north: meanOf('north'), up: meanOf('up') } : null;
  return { samples, seconds: samples * MARK_S, horizontal95, vertical95, horizontalMax, verticalMax, mean };
}
