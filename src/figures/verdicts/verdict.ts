import type { Satellite } from '../../gnss/satellite.ts';
import { DAY_S } from '../../gnss/time.ts';
import type { RequirementName, Standard, Unit } from '../../standards/requirement.ts';
import type { ServiceName } from '../../standards/services.ts';
import { assessedS, type Basis, type Evidence, type Measured, total } from './evidence.ts';
import { REQUIREMENTS } from './requirements.ts';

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

/** A verdict over the averaging time that ends with a day. */
export interface DayVerdict extends Verdict {
  /** If not, the station is not equipped for it, and the value means nothing. */
  readonly measurable: boolean;
  readonly basis: Basis;
  readonly averagingDays: number;
  /** The share of the averaging time that has data. */
  readonly completeness: number;
  /** The figure of that day alone. */
  readonly dayValue: number | null;
}

/** A day's verdict, with what the period's verdict needs of it. */
export interface Judgement {
  readonly verdict: DayVerdict;
  readonly standard: Standard;
  readonly measured: Pick<Measured, 'doubts' | 'lacks'>;
  /** That day's seconds of data. */
  readonly dataS: number;
}

/** A mean of equal values may fall a rounding short of them. */
const ROUNDING = 1e-12;

export const meets = (value: number, limit: number, unit: Unit): boolean =>
  unit === 'ratio' ? value >= limit - ROUNDING : value <= limit;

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
  if (meets(value, limit, unit)) return because('pass');
  return excuse
    ? because('inconclusive', excuse)
    : because('fail', `It is ${unit === 'ratio' ? 'under' : 'over'} the limit.`);
}

const SIGNAL_IN_SPACE =
  'It is over a limit that leaves out atmosphere, multipath and receiver noise, which a station cannot.';

/** A day that fails is held against the standard's own, longer average. */
function overLonger(day: Measured, longer: Measured, limit: number, unit: Unit, days: number): Measured {
  if (verdictAgainstLimit(longer, limit, unit).verdict === 'inconclusive')
    return {
      ...day,
      excuse: `It is over the limit, but the standard's average needs ${days} days of corrections or precise orbits.`,
    };
  if (longer.value === null || !meets(longer.value, limit, unit))
    return { ...day, excuse: longer.excuse, remark: `Over the standard's ${days} days it is too.` };
  return {
    ...longer,
    dataS: (day.dataS ?? []).slice(0, 1),
    remark: `The worst day alone is over the limit, so this is the standard's average, over the ${days} days to it.`,
  };
}

/** One service's day against one row of a standard. */
export function judge(standard: Standard, evidence: Evidence): Judgement[] {
  return (Object.keys(standard.limits) as RequirementName[]).flatMap((requirement): Judgement | [] => {
    const limit = standard.limits[requirement];
    if (limit === undefined) return [];
    const { unit, measure, days: usualDays = 1 } = REQUIREMENTS[requirement];
    const days = standard.days ?? usualDays;
    const measureOver = (days: number): Measured =>
      measure(evidence, standard.conditions ? { ...standard.conditions, limit, days } : { limit, days });
    const first = measureOver(days);
    const alone = days === 1 ? first : measureOver(1);
    const { failsOverDays } = standard;
    const found =
      failsOverDays &&
      limit !== null &&
      first.basis &&
      verdictAgainstLimit(first, limit, unit, first.excuse).verdict === 'fail'
        ? overLonger(first, measureOver(failsOverDays), limit, unit, failsOverDays)
        : first;
    const { value, satellite = null, basis = 'station', doubts, lacks } = found;
    const { dataS = evidence.history.slice(0, days).map(assessedS) } = found;
    const measured = { value, doubts, lacks, remark: standard.remark ?? found.remark };
    // The user's own limit on the signal is no more able to fail on the station's measurement.
    const isSignal = standard.isSignalInSpace || requirement.startsWith('sis');
    const excuse = isSignal && basis === 'station' ? SIGNAL_IN_SPACE : found.excuse;
    const outcome = verdictAgainstLimit(measured, limit, unit, excuse);
    const verdict: DayVerdict = {
      standard: standard.name,
      service: standard.service,
      requirement,
      satellite,
      value,
      limit,
      unit,
      verdict: outcome.verdict,
      reason: outcome.reason,
      measurable: !found.lacks,
      basis,
      averagingDays: days,
      completeness: Math.min(1, total(dataS) / (days * DAY_S)),
      dayValue: alone.lacks ? null : alone.value,
    };
    return { verdict, standard, measured, dataS: dataS[0] ?? 0 };
  });
}
