import type { Report } from '../figures/report.ts';
import { InputError } from '../gnss/input-error.ts';
import { Trajectory } from '../gnss/trajectory.ts';
import type { TrajectoryCover } from '../monitor/ranging/trajectory-cover.ts';
import type { Station } from '../monitor/station.ts';
import type { Check } from '../settings/scenario/expectations.ts';
import type { Scenario } from '../settings/scenario/scenario.ts';
import type { VerifyOptions } from './api.ts';
import type { Truth } from './receiver/fix-log.ts';

/** The first and the last epoch may fall just beyond a log's ends. */
const SLACK_S = 2;

/** A verdict, too, needs nine tenths of its period. */
const MOST_IN_GAPS = 0.1;

/** Seconds without a truth can fail no expectation, so a run that has them must say so. */
export function trajectoryChecks({ seconds: { covered, outside, gap }, spans }: TrajectoryCover): Check[] {
  if (outside + gap === 0) return [];
  const all = covered + outside + gap;
  return [
    {
      expected: 'the trajectory covers the run',
      observed: `${covered} of ${all} s; ${outside > SLACK_S || gap === 0 ? spans : `${gap} s are in its gaps`}`,
      passed: covered > 0 && outside <= SLACK_S && gap <= MOST_IN_GAPS * all,
    },
  ];
}

/** Nearer than this at 95%, not even a carrier-phase fix follows an independent truth. */
const OWN_FIXES_M = 0.002;

/** A receiver's fix cannot be judged against a trajectory that was made from it. */
export function ownTruthChecks({ route, expect = {} }: Scenario, { services }: Report): Check[] {
  const isJudged = expect.bounds?.length || expect.figure?.some(({ service }) => service === 'receiver');
  const { horizontal95, vertical95 } = services.receiver?.allInView ?? {};
  const isOwn = [horizontal95, vertical95].every((errorM) => (errorM ?? Number.NaN) < OWN_FIXES_M);
  if (!route || !isJudged || !isOwn) return [];
  const observed = `${route.name} holds this receiver's own fixes, so their errors are zero`;
  return [{ expected: 'the trajectory is independent of the receiver', observed, passed: false }];
}

/** Refuses a test for which a trajectory could not say where the antenna is. */
export function requireTruth(
  { route, start, expect }: Scenario,
  options: VerifyOptions,
  isVirtual: boolean,
): void {
  if (route && options.referenceSite !== undefined)
    throw new InputError(
      'has a trajectory, so the reference must share the moving antenna. Leave out --reference-site.',
    );
  // Each receiver, and its first fix, would set another first epoch.
  const needsStart = options.reference !== undefined || expect?.bounds?.length;
  if (route?.zero === 'run' && start === undefined && !isVirtual && needsStart)
    throw new InputError(
      "has a trajectory whose times count from the start. Give the generator's start, as the scenario's start or with --start.",
    );
}

export function truthOf({ route, siteM }: Station): Truth {
  if (!route) return () => siteM;
  let trajectory: Trajectory | undefined;
  return (time) => {
    trajectory ??= new Trajectory(route, time);
    return trajectory.uncovered(time) ? undefined : trajectory.at(time).ecefM;
  };
}
