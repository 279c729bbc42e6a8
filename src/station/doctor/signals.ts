import { lengthOf } from '../../figures/event.ts';
import { NAVIGATION_PATIENCE_S } from '../../monitor/status/input-check.ts';
import type { Settings } from '../../settings/settings.ts';
import { adviceFindings, eventFindings, NO_SKY } from './advice.ts';
import { type Finding, LISTEN_LONGER, ok, problem, unchecked, warning } from './finding.ts';
import type { Hearing } from './hearing.ts';
import { awaitsEphemerides, serviceFindings } from './services.ts';

/** Long enough for a damaged link to lose a dozen frames, and for the site to be held against several fixes. */
const SETTLED_S = 15;

/** Finding a receiver of any make and asking it for raw output takes less, by the computer's clock. */
const SET_UP_S = 15;

/** Three coordinates and a clock. */
const LEAST_FOR_FIX = 4;

const PASSIVE = warning(
  'configuration',
  'With passive, sismon does not ask the receiver for raw output.',
  'Leave passive out, and it does.',
);

/** Whether listening on could change a finding. */
export function isConclusive(hearing: Hearing, waitedS: number, setsUp: boolean): boolean {
  const { advice, events, seconds, positionedS } = hearing;
  if (advice.has('damage') || advice.has('navigation')) return true;
  if (!hearing.hasMeasurements)
    return (
      (advice.has('measurements') || advice.has('unread-measurements')) && (!setsUp || waitedS >= SET_UP_S)
    );
  if (seconds < SETTLED_S || awaitsEphemerides(hearing)) return false;
  return positionedS >= SETTLED_S || events.has('site-mismatch') || seconds > NAVIGATION_PATIENCE_S;
}

/** The monitor's own advice and events, and a word on each check that they leave open. */
export function signalFindings(hearing: Hearing, settings: Settings): Finding[] {
  const told = [...adviceFindings(hearing.advice), ...eventFindings(hearing.events.values())];
  const isTold = (check: Finding['check']): boolean =>
    told.some((finding) => finding.check === check && finding.status === 'problem');
  return [
    ...told,
    ...(settings.passive && hearing.advice.has('measurements') ? [PASSIVE] : []),
    ...(isTold('output') ? [] : [outputFinding(hearing)]),
    ...(isTold('antenna') || !hearing.hasMeasurements ? [] : [antennaFinding(hearing)]),
    ...serviceFindings(hearing, settings),
    ...(isTold('site') ? [] : [siteFinding(hearing)]),
  ];
}

function outputFinding({ hasMeasurements, receiver, seconds }: Hearing): Finding {
  const heard = `${Math.round(seconds)} s`;
  if (hasMeasurements)
    return ok('output', `Raw measurements${receiver ? ` from ${receiver}` : ''}, heard for ${heard}.`);
  if (seconds > 0) return unchecked('output', `No raw measurements in the first ${heard}.`, LISTEN_LONGER);
  return problem(
    'output',
    'Data arrives, but no raw measurements and no fix.',
    `Is it a receiver's UBX, SBF, RTCM MSM or NMEA output? ${NO_SKY}`,
  );
}

function antennaFinding({ services, seconds }: Hearing): Finding {
  const most = Math.max(0, ...Array.from(services.values(), ({ tracked }) => tracked));
  if (most >= LEAST_FOR_FIX) return ok('antenna', `Up to ${most} satellites of one system are tracked.`);
  const message =
    most === 0 ? 'No satellite is tracked' : `At most ${most} satellites of a system are tracked`;
  return seconds < SETTLED_S
    ? unchecked('antenna', `${message} yet.`, LISTEN_LONGER)
    : problem('antenna', `${message}, so there is no fix.`, `Does the antenna see the sky? ${NO_SKY}`);
}

const SURVEY = 'Survey the antenna and set site. Until then there is no verdict on predictable accuracy.';

function siteFinding({ site, errorsM: { value: errorM } }: Hearing): Finding {
  if (site?.origin === 'self-surveyed')
    return warning('site', 'No site is given, so sismon averages its own fixes.', SURVEY);
  if (!site || !errorM) return unchecked('site', 'The ranges gave no position to hold the site against.');
  const [eastM, northM, upM] = errorM;
  const apart = `${lengthOf(Math.hypot(eastM, northM))} sideways and ${lengthOf(Math.abs(upM))} in height`;
  const whose = site.origin === 'configured' ? 'configured site' : 'site that the stream states';
  return ok('site', `The ${whose} agrees with the measured position: ${apart}.`);
}
