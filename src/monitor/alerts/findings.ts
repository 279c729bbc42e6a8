import { type Cause, lengthOf } from '../../figures/event.ts';
import { horizontalM, isTrusted } from '../../figures/sample.ts';
import { MINUTE_S } from '../../gnss/time.ts';
import { MAJOR_FAILURE_M } from '../../standards/integrity.ts';
import type { FlaggedEpoch, FlaggedService } from '../epoch.ts';
import { type Integrity, NOT_JUDGED, SEVERAL_S } from '../integrity/judgement.ts';
import { DAMAGED_LINK } from '../status/link-check.ts';
import type { Finding } from './episodes.ts';
import { powerFindings } from './power.ts';
import { rangeFindings } from './ranges.ts';

const STATION = { service: null, satellite: null, cause: 'local', opensAfterS: 0 } as const;

/** What is wrong at one epoch. Interference is one event, which stands for all that it causes. */
export function findingsIn(epoch: FlaggedEpoch, blame: Cause): Finding[] {
  const { services, signs, isLinkDamaged, integrity = NOT_JUDGED } = epoch;
  const findings: Finding[] = signs
    ? [{ kind: 'interference', ...signs, ...STATION }]
    : [
        ...rangeFindings(epoch, integrity),
        ...powerFindings(services),
        ...services.flatMap((current) => serviceFindings(current, integrity, blame)),
      ];
  if (isLinkDamaged)
    findings.push({ ...STATION, kind: 'link-damaged', message: DAMAGED_LINK, closesAfterS: 5 * MINUTE_S });
  return findings;
}

function serviceFindings(current: FlaggedService, integrity: Integrity, blame: Cause): Finding[] {
  const { service, tracks, silent, bestFour } = current;
  const findings: Finding[] = [];
  const add = (finding: Omit<Finding, 'service'>): number =>
    findings.push({ service: service.name, ...finding });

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
      symptom: 'lost-signal',
    });
  }
  if (current.class === 'unreliable' && bestFour && !isExplained(current, integrity)) {
    const size = horizontalM(bestFour);
    const message = `The ${service.name} position is off by ${lengthOf(size)}, and no one range explains it.`;
    add({
      kind: 'unreliable-position',
      satellite: null,
      cause: 'unknown',
      message,
      size,
      opensAfterS: SEVERAL_S,
      symptom: current.local ? 'bad-range' : undefined,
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
      symptom: current.local ? 'lost-signal' : undefined,
    });
  }
  return findings;
}

/** Whether another event tells why the best four are off. */
const isExplained = ({ ranges, bestFour }: FlaggedService, { judgements, isSiteWrong }: Integrity): boolean =>
  isSiteWrong ||
  ranges.some(
    (range) =>
      bestFour?.satellites.includes(range.satellite) &&
      (judgements.get(range.satellite)?.suspicion ||
        (isTrusted(range) && Math.abs(range.errorM ?? 0) > MAJOR_FAILURE_M)),
  );
