import type { Satellite } from '../../gnss/satellite.ts';
import { type Limits, type RequirementName, standardsFor } from '../../standards/limits.ts';
import type { ServiceName } from '../../standards/services.ts';
import type { Evidence, Measured } from './evidence.ts';
import { REQUIREMENTS, type Unit } from './requirements.ts';

export interface Verdict {
  readonly standard: string;
  readonly service: ServiceName;
  readonly requirement: string;
  /** Whose value it is, where each satellite must meet the limit. */
  readonly satellite: Satellite | null;
  readonly value: number | null;
  readonly limit: number | null;
  readonly unit: Unit;
  readonly verdict: 'pass' | 'fail' | 'inconclusive';
  /** Null only for a pass that needs no word. */
  readonly reason: string | null;
}

/** A mean of equal values may fall a rounding short of them. */
const ROUNDING = 1e-12;

/** `excuse` says why a value over the limit is no failure. */
export function verdictAgainstLimit(
  { value, doubts, remark }: Measured,
  limit: number | null,
  unit: Unit,
  excuse?: string,
): Pick<Verdict, 'verdict' | 'reason'> {
  const because = (
    verdict: Verdict['verdict'],
    ...reasons: string[]
  ): Pick<Verdict, 'verdict' | 'reason'> => ({
    verdict,
    reason: [...reasons, ...(remark ? [remark] : [])].join(' ') || null,
  });
  if (doubts.length > 0) return because('inconclusive', ...doubts);
  if (value === null) return because('inconclusive', 'Nothing was measured.');
  if (limit === null) return because('inconclusive', 'No limit is set.');
  if (unit === 'ratio' ? value >= limit - ROUNDING : value <= limit) return because('pass');
  return excuse
    ? because('inconclusive', excuse)
    : because('fail', `It is ${unit === 'ratio' ? 'under' : 'over'} the limit.`);
}

const SIGNAL_IN_SPACE =
  'It is over a limit that leaves out atmosphere, multipath and receiver noise, which a station cannot.';
const OVER_EARTH = "The limit is for an average over the Earth, and this is one site's figure.";

/** One service's day against each standard that applies to it. */
export function verdictsOn(service: ServiceName, evidence: Evidence, limits: Limits): Verdict[] {
  return standardsFor(service, limits).flatMap((standard) =>
    (Object.keys(standard.limits) as RequirementName[]).flatMap((requirement): Verdict | [] => {
      const limit = standard.limits[requirement];
      if (limit === undefined) return [];
      const { unit, measure } = REQUIREMENTS[requirement];
      const measured = measure(evidence, standard.conditions ?? {}, limit);
      const remark = standard.averagedOverEarth?.includes(requirement) ? OVER_EARTH : measured.remark;
      const excuse = standard.signalInSpaceOnly?.includes(requirement) ? SIGNAL_IN_SPACE : undefined;
      const { value, satellite = null } = measured;
      return {
        standard: standard.name,
        service,
        requirement,
        satellite,
        value,
        limit,
        unit,
        ...verdictAgainstLimit({ ...measured, remark }, limit, unit, excuse),
      };
    }),
  );
}
