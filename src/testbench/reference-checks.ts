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
  for (const { name, min = 0, max } of expected) {
    requireKnownFigure(name, known);
    const isShare = name.endsWith('.share');
    if (isShare && Math.max(min, max ?? 0) > 1)
      throw new InputError(`${name} runs from 0 to 1, so write 95% as 0.95.`);
    if (!/\.mean/.test(name) && min <= 0 && (max === undefined || (isShare && max === 1)))
      throw new InputError(
        `${name} is never negative, so any run would meet its limit. Give it ${isShare ? 'a min above 0' : 'a max'}.`,
      );
  }
  if (expected.length > 0 && !hasReference)
    throw new InputError('[[expect.reference]] needs a second receiver. Name it with --reference.');
}

const withMeans = ({ fix, bestFour }: Record<'fix' | 'bestFour', object>): object => {
  const mean = { east: 0, north: 0, up: 0 };
  return { fix: { ...fix, mean }, bestFour: { ...bestFour, mean } };
};

/** RINEX and MSM7 round a range to a millimetre, and two receivers' noise is centimetres at the least. */
const ROUNDING_M = 0.005;

/** UBX and NMEA round C/N0 to this. */
const ROUNDING_DB = 1;

/** A copy of the capture, or the same receiver by another path or protocol, agrees with itself whatever it does. */
export function independenceChecks({ fix, services }: Differences): Check[] {
  const all = Object.values(services);
  const hasRanges = all.some(({ range }) => range.seconds > 0);
  // Rounded fixes of two good receivers can be equal, so without ranges every C/N0 must be too.
  const isSame =
    (hasRanges || (fix.seconds > 0 && all.some(({ cn0 }) => cn0.seconds > 0))) &&
    Math.max(fix.horizontalMax ?? 0, fix.verticalMax ?? 0) <= ROUNDING_M &&
    all.every(
      ({ range, cn0, tracked }) =>
        (range.max ?? 0) <= ROUNDING_M && (cn0.max ?? 0) <= (hasRanges ? ROUNDING_DB : 0) && !tracked.max,
    );
  if (!isSame) return [];
  const observed =
    'even their noise is the same: it is the same data, or a virtual receiver with the same seed';
  return [{ expected: 'the reference is another receiver', observed, passed: false }];
}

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
