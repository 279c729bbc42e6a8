import { SYSTEM_NAMES } from '../../gnss/satellite.ts';
import { NAVIGATION_PATIENCE_S } from '../../monitor/status/input-check.ts';
import { FIRST_EPHEMERIS_PATIENCE_S } from '../../monitor/status/service-check.ts';
import type { Settings } from '../../settings/settings.ts';
import type { Service } from '../../standards/services.ts';
import { SECOND_SOURCE } from './advice.ts';
import { type Finding, LISTEN_LONGER, ok, problem, unchecked, warning } from './finding.ts';
import type { Hearing, Tracking } from './hearing.ts';

const patienceS = ({ isRtcm }: Hearing): number =>
  isRtcm ? FIRST_EPHEMERIS_PATIENCE_S : NAVIGATION_PATIENCE_S;

export const awaitsEphemerides = (hearing: Hearing): boolean =>
  [...hearing.services.values()].some(
    ({ tracked, withEphemeris, seconds }) =>
      tracked > 0 && withEphemeris === 0 && seconds <= patienceS(hearing),
  );

/** A word on each service that the monitor's advice, which takes minutes, has not spoken of. */
export function serviceFindings(hearing: Hearing, { services: chosen }: Settings): Finding[] {
  const { advice, services } = hearing;
  const isTracking = [...services.values()].some(({ tracked }) => tracked > 0);
  if (!isTracking || advice.has('navigation') || advice.has('damage')) return [];
  return [...services]
    .filter(([{ name }]) => !advice.has(`unassessed-${name}`))
    .map(([service, tracking]) =>
      tracking.tracked > 0
        ? ephemerisFinding(service, tracking, hearing)
        : unmeasured(service, chosen !== undefined),
    );
}

/** Many a sound receiver lacks a system, so only a service that was asked for is missed. */
function unmeasured({ name, system }: Service, isChosen: boolean): Finding {
  const message = `Nothing is measured for ${name}.`;
  const remedy = `Turn that signal of ${SYSTEM_NAMES[system]} on in the receiver, or leave ${name} out of services.`;
  return isChosen ? warning('output', message, remedy) : ok('output', message);
}

function ephemerisFinding({ name, system }: Service, tracking: Tracking, hearing: Hearing): Finding {
  const { tracked, withEphemeris, seconds } = tracking;
  if (withEphemeris > 0)
    return ok('ephemerides', `${name}: ${tracked} tracked, ${withEphemeris} with an ephemeris so far.`);
  const heard = `${name}: ${tracked} tracked for ${seconds} s`;
  if (seconds <= NAVIGATION_PATIENCE_S)
    return unchecked('ephemerides', `${heard}, too short to miss an ephemeris.`, LISTEN_LONGER);
  const title = SYSTEM_NAMES[system];
  const message = `${heard}, but no ${title} ephemeris came for that signal`;
  if (seconds <= patienceS(hearing))
    return warning(
      'ephemerides',
      `${message} yet.`,
      'Some streams send them every five minutes: --wait 360 settles it.',
    );
  return problem(
    'ephemerides',
    `${message}, so it is not assessed.`,
    `Turn on the navigation data of ${title}: UBX-RXM-SFRBX, its SBF raw navigation block or its RTCM ephemeris. ${SECOND_SOURCE}`,
  );
}
