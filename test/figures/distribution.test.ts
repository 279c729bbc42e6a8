import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Histogram, percentiles } from '../../src/figures/distribution.ts';

it('gives the value at rank floor(p·N) to four digits, also after merging', () => {
  const values = fc.array(fc.integer({ min: -5e6, max: 5e6 }), { minLength: 2, maxLength: 300, size: 'max' });
  const property = fc.property(values, fc.constantFrom(50, 95, 100), (all, percent) => {
    const [even, odd] = [new Histogram(), new Histogram()];
    for (const [index, value] of all.entries()) (index % 2 ? odd : even).add(value);
    even.merge(odd.distribution());
    const exact = all.map(Math.abs).sort((a, b) => a - b)[Math.floor((percent * all.length) / 100) - 1];
    expect(Math.abs(percentiles(even.distribution(), [percent / 100], 1)[0] - exact)).toBeLessThanOrEqual(
      exact / 2_000,
    );
  });
  fc.assert(property);
});

it('has no percentile of nothing', () => {
  expect(percentiles(new Histogram().distribution(), [0.95], 1)).toEqual([]);
});
