import { median, rounded } from '../../gnss/statistics.ts';
import type { Check } from '../../settings/scenario/expectations.ts';
import type { Limits } from '../../settings/scenario/receiver-expectations.ts';

/** The 95% is by nearest rank, so it is the longest of fewer than 20. */
const figuresOf = (timesS: readonly number[]): Required<Limits> => ({
  median: median(timesS),
  p95: timesS.toSorted((a, b) => a - b)[Math.ceil((95 * timesS.length) / 100) - 1] ?? Number.NaN,
  max: Math.max(...timesS),
});

const NAMES = [
  ['median', 'median'],
  ['p95', '95%'],
  ['max', 'max'],
] as const;

export const inSeconds = (timeS: number): string => `${rounded(timeS, 2)} s`;

/** A series with a `flaw` fails whatever its figures, since the times that it lacks may be the worst. */
export function checkSeries(
  title: string,
  limits: Limits,
  timesS: readonly number[],
  flaw: string | undefined,
  note?: string,
): Check {
  const figures = figuresOf(timesS);
  const limited = NAMES.filter(([key]) => limits[key] !== undefined);
  const missed = limited.filter(([key]) => !(figures[key] <= Number(limits[key])));
  const told = NAMES.map(([key, name]) => `${name} ${inSeconds(figures[key])}`).join(', ');
  const summary = timesS.length > 0 && `${told} of ${timesS.length}`;
  const over = !flaw && missed.length > 0 && `over the limit: ${missed.map(([, name]) => name).join(', ')}`;
  return {
    expected: `${title}: ${limited.map(([key, name]) => `${name} ≤ ${limits[key]} s`).join(', ')}`,
    observed: [flaw, summary, over, note].filter(Boolean).join('; '),
    passed: !flaw && timesS.length > 0 && missed.length === 0,
    timesS: timesS.map((timeS) => rounded(timeS, 3)),
  };
}
