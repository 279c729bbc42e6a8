import { type Differences, ServiceDifferenceTally } from '../figures/relative/differences.ts';
import { RelativeTally } from '../figures/relative/tally.ts';
import { InputError } from '../gnss/input-error.ts';
import type { Check, ExpectedDifference } from '../settings/scenario/expectations.ts';
import { checkBounds, fieldAt } from './checks.ts';
import { figureNamesOf, requireKnownFigure } from './unjudgeable.ts';

const NEEDS: Record<string, string> = {
  fix: 'a fix of their own',
  bestFour: 'four healthy satellites in common, with ephemerides and no local fault',
  range: 'three healthy satellites in common, with ephemerides',
  cn0: 'the C/N0 of one satellite',
  tracked: 'satellites to count',
};

export function requireDifferences(expected: readonly ExpectedDifference[], hasReference: boolean): void {
  const none = { fix: new RelativeTally().figures(), ...new ServiceDifferenceTally().figures() };
  const known = figureNamesOf({ ...none, ...withMeans(none) });
  for (const { name } of expected) requireKnownFigure(name, known);
  if (expected.length > 0 && !hasReference)
    throw new InputError('[[expect.reference]] needs a second receiver. Name it with --reference.');
}

const withMeans = ({ fix, bestFour }: Record<'fix' | 'bestFour', object>): object => {
  const mean = { east: 0, north: 0, up: 0 };
  return { fix: { ...fix, mean }, bestFour: { ...bestFour, mean } };
};

/** `period` says what the reference covered. */
export function checkDifference(
  expected: ExpectedDifference,
  { fix, services }: Differences,
  lengthS: number,
  period: string,
): Check {
  const { service = 'gps-l1', name, share } = expected;
  const [group = ''] = name.split('.');
  const figures = { fix, ...services[service] };
  const label = `${group === 'fix' ? '' : `${service} `}${name} against the reference`;
  const check = checkBounds(label, fieldAt(figures, name) ?? null, expected);
  const seconds = Number(fieldAt(figures, `${group}.seconds`) ?? 0);
  const basis = `${Math.min(seconds, lengthS)} of ${lengthS} s`;
  if (seconds > 0 && seconds >= share * lengthS)
    return { ...check, observed: `${check.observed} over ${basis}` };
  return {
    ...check,
    observed: `${check.observed}: both had ${NEEDS[group]} in ${basis}, and ${100 * share}% is needed; ${period}`,
    passed: false,
  };
}
