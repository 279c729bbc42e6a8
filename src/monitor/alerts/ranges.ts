import { AFTER_INTERFERENCE, lengthOf, SUSPICION } from '../../figures/event.ts';
import { isTrusted } from '../../figures/sample.ts';
import { type Satellite, systemOf } from '../../gnss/satellite.ts';
import { rounded } from '../../gnss/statistics.ts';
import { HOUR_S, MINUTE_S } from '../../gnss/time.ts';
import { MAJOR_FAILURE_M } from '../../standards/integrity.ts';
import type { ServiceName } from '../../standards/services.ts';
import { HIGH_RAD } from '../antenna.ts';
import type { FlaggedEpoch, FlaggedService } from '../epoch.ts';
import {
  type Integrity,
  type Judgement,
  judgementOf,
  SEVERAL_S,
  type Suspicion,
} from '../integrity/judgement.ts';
import type { Finding } from './episodes.ts';

/** An error that cannot be placed, low in the sky or among others, is nearly always local and soon gone. */
const PASSING_S = 2 * MINUTE_S;

/** So many ranges that go wrong together have one cause. */
const MANY = 3;

/** A storm comes in waves. */
const STORM = { opensAfterS: MINUTE_S, closesAfterS: 2 * HOUR_S } as const;

/** What the integrity test found, and any major error that it could not look at. */
export function rangeFindings({ services, doubted }: FlaggedEpoch, integrity: Integrity): Finding[] {
  const findings: Finding[] = [];
  let storm = integrity.ionosphere;
  const suspects = [...integrity.judgements.values()].filter(({ suspicion }) => suspicion);
  for (const judgement of suspects) {
    const { satellite, suspicion, errorM } = judgement;
    if (suspicion?.source === 'ionosphere')
      storm ??= { sizeM: Math.abs(errorM), evidence: suspicion.evidence };
    else if (suspicion && !isSlight(suspicion, judgement.limitM)) {
      const ofSystem = services.filter(({ service }) => service.system === systemOf(satellite));
      const service = ofSystem[0]?.service.name ?? null;
      const finding = suspectFinding(judgement, suspicion, service, {
        doubted,
        isAlone: suspects.length === 1,
      });
      findings.push({ ...finding, ifBrief: blunderIn(ofSystem, satellite, judgement.floorM) });
    }
  }
  if (storm) {
    const { sizeM, evidence } = storm;
    const message = `The ionosphere is disturbed, and puts single-frequency ranges up to ${lengthOf(sizeM)} off. No satellite is at fault for that.`;
    const about = { kind: 'disturbed-ionosphere', service: null, satellite: null, cause: 'local' } as const;
    findings.push({ ...about, message, evidence, size: sizeM, ...STORM });
  }
  // Just after interference, a few wild ranges are still part of it.
  for (const current of doubted ? [] : services) findings.push(...unjudgedFindings(current, integrity));
  return findings;
}

/** A pair multiplies small errors of its codes, and those are no news. */
const isSlight = ({ source, worst }: Suspicion, limitM: number): boolean =>
  source === 'reflection' && Math.abs(worst?.errorM ?? 0) < limitM;

function suspectFinding(
  { satellite, errorM, limitM, elevationRad }: Judgement,
  { source, evidence, worst }: Suspicion,
  service: ServiceName | null,
  { doubted, isAlone }: Record<'doubted' | 'isAlone', boolean>,
): Finding {
  const base = errorFinding(satellite, service, errorM, limitM);
  if (source === 'reflection' && worst) {
    const message = `${describe(satellite, worst.errorM)} on ${worst.name}, by a reflection or bad tracking at this station.`;
    return {
      ...errorFinding(satellite, service, worst.errorM, limitM),
      kind: 'reflection',
      cause: 'local',
      message,
      evidence,
      symptom: 'bad-range',
      closesAfterS: 10 * MINUTE_S,
    };
  }
  const major = base.size > MAJOR_FAILURE_M ? ', a major failure' : '';
  const broken = `${describe(satellite, errorM)}, against a limit of ${lengthOf(limitM)}${major}.`;
  if (source === 'satellite' && !doubted) {
    const message = `${broken} ${SUSPICION}`;
    return { ...base, cause: 'satellite', message, evidence };
  }
  return {
    ...base,
    message: `${broken} The cause is not known.`,
    evidence: doubted ? [...evidence, AFTER_INTERFERENCE] : evidence,
    opensAfterS: (isAlone && elevationRad >= HIGH_RAD) || major ? SEVERAL_S : PASSING_S,
    symptom: 'bad-range',
  };
}

function unjudgedFindings({ service, ranges }: FlaggedService, integrity: Integrity): Finding[] {
  const glitches: Finding[] = [];
  const errors: Finding[] = [];
  for (const range of ranges) {
    const { satellite, errorM } = range;
    if (range.glitch && range.status === 'healthy')
      glitches.push(glitch(satellite, service.name, 'is off by whole milliseconds, and is left out'));
    if (!isTrusted(range) || !errorM || Math.abs(errorM) <= MAJOR_FAILURE_M) continue;
    if (integrity.isSiteWrong || judgementOf(range, integrity)) continue;
    errors.push({
      ...errorFinding(satellite, service.name, errorM, MAJOR_FAILURE_M),
      message: `${describe(satellite, errorM)}, a major failure. The cause is not known.`,
      evidence: ['Too few of the other satellites agree to single this one out.'],
      ifBrief: Math.abs(errorM) > service.thresholdM ? blunder(satellite, service.name, errorM) : undefined,
    });
  }
  if (errors.length < MANY) return [...glitches, ...errors];
  const size = Math.max(...errors.map((error) => error.size ?? 0));
  const message = `${errors.length} ranges of ${service.name} are up to ${lengthOf(size)} off, and too few agree to tell why.`;
  const about = {
    kind: 'unreliable-position',
    service: service.name,
    satellite: null,
    cause: 'unknown',
  } as const;
  return [...glitches, { ...about, message, size, opensAfterS: SEVERAL_S }];
}

const describe = (satellite: Satellite, errorM: number): string =>
  `The range to ${satellite} is ${lengthOf(Math.abs(errorM))} ${errorM < 0 ? 'short' : 'long'}`;

function errorFinding(
  satellite: Satellite,
  service: ServiceName | null,
  errorM: number,
  limitM: number,
): Omit<Finding, 'message'> & { size: number } {
  const size = Math.abs(errorM);
  return {
    kind: 'range-error',
    service,
    satellite,
    cause: 'unknown',
    size,
    sizeM: rounded(size, 1),
    limitM: rounded(limitM, 1),
    opensAfterS: SEVERAL_S,
  };
}

/** One wild epoch is worth an event only where it could make a service's second unreliable. */
function blunderIn(
  services: readonly FlaggedService[],
  satellite: Satellite,
  floorM: number,
): Finding | undefined {
  for (const { service, ranges } of services) {
    const errorM = ranges.find((range) => range.satellite === satellite)?.errorM ?? 0;
    if (Math.abs(errorM) > Math.max(service.thresholdM, 2 * floorM))
      return blunder(satellite, service.name, errorM);
  }
  return undefined;
}

const blunder = (satellite: Satellite, service: ServiceName, errorM: number): Finding =>
  glitch(satellite, service, `was off by ${lengthOf(Math.abs(errorM))} for one epoch`);

const glitch = (satellite: Satellite, service: ServiceName | null, what: string): Finding => ({
  kind: 'tracking-glitch',
  service,
  satellite,
  cause: 'local',
  message: `The receiver's range to ${satellite} ${what}.`,
  opensAfterS: 0,
  symptom: 'bad-range',
});
