import type { MonitorEvent } from '../figures/event.ts';
import type { Report } from '../figures/report.ts';
import { ENOUGH_DATA } from '../figures/verdicts/evidence.ts';
import type { Satellite } from '../gnss/satellite.ts';
import type {
  Check,
  Deadline,
  Expectations,
  ExpectedEvent,
  ExpectedFigure,
  ExpectedFix,
  ExpectedStatus,
} from '../settings/scenario/expectations.ts';
import type { RunRecord, Told } from './run-record.ts';
import type { Witness } from './witness.ts';

const SHOWN = 3;

const NEVER_JUDGED = '(this service never had data to judge)';

const words = (...parts: (string | false | null | undefined)[]): string => parts.filter(Boolean).join(' ');

const isInTime = ({ toldS }: Told<unknown>, { at, within }: Deadline): boolean =>
  toldS >= at && toldS <= at + within;

const describe = ({ notice: { kind, satellite, service, cause }, toldS }: Told<MonitorEvent>): string =>
  words(kind, satellite ?? service, `(${cause}) at ${toldS} s`);

const listed = (events: readonly Told<MonitorEvent>[]): string =>
  words(
    events.slice(0, SHOWN).map(describe).join(', '),
    events.length > SHOWN && `and ${events.length - SHOWN} more`,
  );

/** Holds a run against its expectations. */
export function checksOf(
  expectations: Expectations,
  run: RunRecord,
  report: Report,
  witness: Witness,
): Check[] {
  const unexplained = new Set(run.events.values());
  const checks = [
    ...(expectations.event ?? []).map((expected) => checkEvent(expected, run, unexplained)),
    ...(expectations.status ?? []).map((expected) => checkStatus(expected, run, unexplained)),
    ...[...run.seconds].map(
      ([{ service, class: wanted, local, from, to, share }, { matching, assessed }]): Check => {
        // A second without a sample is missed too.
        const seconds = wanted === 'missed' && local === undefined ? to - from - assessed : matching;
        const absence =
          wanted === 'missed' &&
          (witness.judged.has(service) ? from >= run.lengthS && '(the input had ended)' : NEVER_JUDGED);
        return {
          expected: words(
            service,
            wanted,
            local !== undefined && (local ? 'and local' : 'and not local'),
            `from ${from} to ${to} s`,
            share < 1 && `for ${100 * share}%`,
          ),
          observed: words(`${seconds} of ${to - from} s`, absence),
          passed: seconds >= share * (to - from) && !absence,
        };
      },
    ),
    ...(expectations.figure ?? []).map((expected) => checkFigure(expected, report, witness)),
    ...(expectations.firstFix ?? []).map((expected) => checkFirstFix(expected, run)),
  ];
  if (!expectations.nothingElse) return checks;
  return [
    ...checks,
    {
      expected: 'nothing else happened',
      observed: listed([...unexplained]) || quietText(witness.judgedS, run.lengthS),
      passed: unexplained.size === 0 && witness.judgedS > 0,
    },
  ];
}

function quietText(judgedS: number, lengthS: number): string {
  if (judgedS === 0) return 'nothing could be judged: no satellite was tracked with an ephemeris';
  return words(
    'no other event',
    judgedS < ENOUGH_DATA * lengthS && `in the ${judgedS} s that could be judged`,
  );
}

function checkEvent(expected: ExpectedEvent, run: RunRecord, unexplained: Set<Told<MonitorEvent>>): Check {
  const { kind, satellite, service, cause, at, within, ends, several, evidence } = expected;
  const alike = [...run.events.values()].filter(
    ({ notice }) =>
      notice.kind === kind &&
      notice.satellite === (satellite ?? notice.satellite) &&
      notice.service === (service ?? notice.service),
  );
  const endOf = ({ notice }: Told<MonitorEvent>): number | null =>
    notice.end && notice.end - (run.start ?? 0);
  const isCaused = ({ notice }: Told<MonitorEvent>): boolean => notice.cause === (cause ?? notice.cause);
  const hasEnded = (told: Told<MonitorEvent>): boolean =>
    ends === undefined || Math.abs((endOf(told) ?? Number.NaN) - ends) <= within;
  const isShown = ({ notice }: Told<MonitorEvent>): boolean =>
    evidence === undefined || (notice.evidence ?? []).some((sentence) => sentence.includes(evidence));
  const match = alike.find(
    (told) => isInTime(told, expected) && isCaused(told) && hasEnded(told) && isShown(told),
  );
  for (const told of several ? alike.filter(isCaused) : [match ?? alike[0]])
    if (told) unexplained.delete(told);
  const shown = match ?? alike[0];
  const ending =
    shown && ends !== undefined && (endOf(shown) === null ? 'still open' : `ended at ${endOf(shown)} s`);
  return {
    expected: words(
      kind,
      satellite ?? service,
      cause && `(${cause})`,
      `within ${within} s of ${at} s`,
      ends !== undefined && `ending near ${ends} s`,
      evidence && `with "${evidence}"`,
    ),
    observed: [match ? `after ${match.toldS - at} s` : listed(alike) || 'no such event', ending]
      .filter(Boolean)
      .join(', '),
    passed: match !== undefined,
  };
}

function checkStatus(expected: ExpectedStatus, run: RunRecord, unexplained: Set<Told<MonitorEvent>>): Check {
  const { satellite, status, at, within } = expected;
  const changes = run.statuses.filter(({ notice }) => notice.satellite === satellite);
  const match = changes.find((told) => told.notice.status === status && isInTime(told, expected));
  for (const told of unexplained) {
    if (
      told.notice.kind === 'status-change' &&
      told.notice.satellite === satellite &&
      isInTime(told, expected)
    )
      unexplained.delete(told);
  }
  const history = changes.slice(-SHOWN).map(({ notice, toldS }) => `${notice.status} at ${toldS} s`);
  return {
    expected: `${satellite} becomes ${status} within ${within} s of ${at} s`,
    observed: match
      ? words(`after ${match.toldS - at} s`, match.notice.reason && `(${match.notice.reason})`)
      : history.join(', ') || 'never heard',
    passed: match !== undefined,
  };
}

const child = (parent: unknown, key: string): unknown =>
  parent && Object.hasOwn(parent, key) ? parent[key as keyof object] : undefined;

export const fieldAt = (figures: unknown, path: string): unknown => path.split('.').reduce(child, figures);

export const checkBounds = (
  label: string,
  value: unknown,
  { min, max }: Pick<ExpectedFigure, 'min' | 'max'>,
): Check => ({
  expected: words(label, min !== undefined && `≥ ${min}`, max !== undefined && `≤ ${max}`),
  observed: typeof value === 'number' ? String(Number(value.toPrecision(6))) : 'not measured',
  passed: typeof value === 'number' && value >= (min ?? value) && value <= (max ?? value),
});

function checkFigure(expected: ExpectedFigure, { services }: Report, { judged }: Witness): Check {
  const { service, name } = expected;
  const check = checkBounds(`${service} ${name}`, fieldAt(services[service], name), expected);
  // A count is zero where nothing was measured, which would meet any upper limit.
  const [group, satellite] = name.split('.');
  const own = group === 'satellites' ? services[service]?.satellites[satellite as Satellite] : undefined;
  const absence = judged.has(service)
    ? own?.availability === null && own.silentSamples === 0 && `(${satellite} was never observed)`
    : NEVER_JUDGED;
  return absence ? { ...check, observed: words(check.observed, absence), passed: false } : check;
}

function checkFirstFix({ service, within }: ExpectedFix, run: RunRecord): Check {
  const afterS = run.firstFixS.get(service);
  return {
    expected: `first fix of ${service} within ${within} s`,
    observed: afterS === undefined ? 'no fix' : `after ${afterS} s`,
    passed: afterS !== undefined && afterS <= within,
  };
}
