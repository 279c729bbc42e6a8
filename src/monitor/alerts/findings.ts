import { type Cause, lengthOf } from '../../figures/event.ts';
import { horizontalM, isTrusted, MAJOR_FAILURE_M } from '../../figures/sample.ts';
import { MINUTE_S } from '../../gnss/time.ts';
import type { FlaggedEpoch, FlaggedService, Range } from '../epoch.ts';
import { rangesOff } from '../flags/interference.ts';
import { DAMAGED_LINK } from '../status/link-check.ts';
import type { Finding } from './episodes.ts';
import { powerFindings } from './power.ts';

/** Longer than a receiver's hiccup, and well inside the 6 s in which a user should be warned. */
const SEVERAL_S = 3;

/** Below this a receiver may lock on the wrong peak, and give a range that is kilometres off. */
const UNSURE_DBHZ = 28;

const STATION = { service: null, satellite: null, cause: 'local', opensAfterS: 0 } as const;

/** What is wrong at one epoch. Interference is one event, which stands for all that it causes. */
export function findingsIn(
  { services, interference, isLinkDamaged }: FlaggedEpoch,
  rangeLimitM: number,
  blame: Cause,
): Finding[] {
  const findings: Finding[] =
    interference === null
      ? services.flatMap((current) => serviceFindings(current, rangeLimitM, blame))
      : [{ kind: 'interference', message: interference, ...STATION }];
  if (isLinkDamaged)
    findings.push({ ...STATION, kind: 'link-damaged', message: DAMAGED_LINK, closesAfterS: 5 * MINUTE_S });
  return findings;
}

function serviceFindings(current: FlaggedService, rangeLimitM: number, blame: Cause): Finding[] {
  const { service, tracks, silent, bestFour } = current;
  const findings = powerFindings(current);
  const add = (finding: Omit<Finding, 'service'>): number =>
    findings.push({ service: service.name, ...finding });

  let isExplained = false;
  for (const range of current.ranges) {
    const { satellite, errorM } = range;
    if (range.glitch && range.status === 'healthy') {
      const message = `The receiver's range to ${satellite} is off by whole milliseconds, and is left out.`;
      add({ kind: 'tracking-glitch', satellite, cause: 'local', message, opensAfterS: 0 });
    } else if (isTrusted(range) && errorM !== null && Math.abs(errorM) > rangeLimitM) {
      isExplained ||= bestFour?.satellites.includes(satellite) ?? false;
      add(rangeFinding(range, errorM, isAlone(current, rangeLimitM) ? blame : 'unknown'));
    }
  }
  for (const { satellite, stale } of tracks) {
    if (!stale) continue;
    const message = `${satellite} is broadcasting a data set that has expired.`;
    add({
      kind: 'stale-ephemeris',
      satellite,
      cause: blame,
      message,
      opensAfterS: 0,
      closesAfterS: 5 * MINUTE_S,
    });
  }
  for (const satellite of silent) {
    const message = `${satellite} is high in a clear sky, and has not been heard for five minutes.`;
    add({
      kind: 'silent-satellite',
      satellite,
      cause: 'unknown',
      message,
      opensAfterS: 0,
      closesAfterS: 10 * MINUTE_S,
    });
  }
  if (current.class === 'unreliable' && bestFour && !isExplained) {
    const size = horizontalM(bestFour);
    const message = `The ${service.name} position is off by ${lengthOf(size)}, and no one range explains it.`;
    add({
      kind: 'unreliable-position',
      satellite: null,
      cause: 'unknown',
      message,
      size,
      opensAfterS: SEVERAL_S,
    });
  }
  if (current.class === 'unavailable' || current.class === 'noCoverage') {
    const message = `No four ${current.class === 'unavailable' ? 'usable ' : ''}satellites of ${service.name} give a PDOP of 6 or less.`;
    add({
      kind: 'loss-of-availability',
      satellite: null,
      cause: silent.length > 0 ? 'unknown' : blame,
      message,
      opensAfterS: SEVERAL_S,
    });
  }
  return findings;
}

/** Only a quiet majority of three or more can show which satellite is the one at fault. */
function isAlone(current: FlaggedService, limitM: number): boolean {
  const off = rangesOff(current, limitM);
  const quiet = current.ranges.filter(isTrusted).length - rangesOff(current, limitM / 2);
  return quiet >= 3 && quiet > off;
}

function rangeFinding({ satellite, cn0DbHz }: Range, errorM: number, blame: Cause): Omit<Finding, 'service'> {
  const size = Math.abs(errorM);
  const cause = (cn0DbHz ?? UNSURE_DBHZ) < UNSURE_DBHZ ? 'unknown' : blame;
  const major = size > MAJOR_FAILURE_M ? ', a major failure' : '';
  const suspect = cause === 'satellite' ? ' The satellite is suspected, until a second station agrees.' : '';
  const message = `The range to ${satellite} is off by ${lengthOf(errorM)}${major}.${suspect}`;
  return { kind: 'range-error', satellite, cause, message, size, opensAfterS: SEVERAL_S };
}
