import { entryOf } from '../../gnss/maps.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { DAY_S } from '../../gnss/time.ts';
import {
  DOCUMENTS,
  REQUIREMENT_TITLES,
  type RequirementName,
  type Standard,
} from '../../standards/requirement.ts';
import { SERVICES } from '../../standards/services.ts';
import type { NoticesReport } from '../notices/report.ts';
import { type Basis, ENOUGH_DATA, percentText, total, WRONG_SITE } from './evidence.ts';
import { measureByNotices } from './notices.ts';
import { type Judgement, meets, type Verdict, verdictAgainstLimit } from './verdict.ts';

/** Where a limit is printed. */
export interface LimitSource {
  readonly document: string;
  readonly edition: string | null;
  /** Such as `table 9`. Null where it is not known. */
  readonly table: string | null;
}

interface Described {
  /** The requirement and the standard, in plain words. */
  readonly title: string;
  readonly standardTitle: string;
  readonly source: LimitSource;
}

/** A verdict on the whole period. Its value is that of the worst averaging time in it. */
export interface PeriodVerdict extends Verdict, Described {
  readonly basis: Basis;
  readonly averagingDays: number;
  /** The last day of the averaging time that gave the value. */
  readonly until: string | null;
  /** The day whose own figure is the worst. */
  readonly worstDay: { readonly day: string; readonly value: number } | null;
  /** The share of the period that has data for this requirement. */
  readonly completeness: number;
  /** How the averaging times came out. One ends with each day, once the period is long enough to hold it. */
  readonly counts: Readonly<Record<Verdict['verdict'], number>>;
  /** Where a day's position failed while satellites were at fault: for how long, and the figure over the rest of it. */
  readonly withoutFaults?: {
    readonly satellites: readonly Satellite[];
    readonly seconds: number;
    readonly value: number;
  };
}

/** A requirement that the station is not equipped to measure. */
export interface Unmeasurable
  extends Pick<Verdict, 'standard' | 'service' | 'requirement' | 'limit' | 'unit'>,
    Described {
  readonly reason: string;
}

export interface JudgedDay {
  readonly day: string;
  readonly judgements: readonly Judgement[];
  /** Its few seconds of data are the edge of its neighbour's. */
  readonly isSliver: boolean;
}

/** One requirement on one day of the period, which is the day at `index`. */
type Entry = Judgement & { readonly day: string; readonly index: number };

function describe({ name }: Standard, title: string, table: string | undefined): Described {
  const { title: standardTitle, document, edition } = DOCUMENTS[name];
  return { title, standardTitle, source: { document, edition, table: table ?? null } };
}

const described = ({ standard, verdict }: Judgement): Described =>
  describe(standard, REQUIREMENT_TITLES[verdict.requirement as RequirementName], standard.clause);

/** The first of the worst. Values that mean nothing are passed over. */
function worstOf(entries: readonly Entry[], figure: 'value' | 'dayValue'): Entry | undefined {
  let [worst, badness]: [Entry | undefined, number] = [undefined, -Infinity];
  for (const entry of entries) {
    const { [figure]: value, unit, measurable } = entry.verdict;
    if (value === null || !measurable) continue;
    const own = unit === 'ratio' ? -value : value;
    if (own > badness) [worst, badness] = [entry, own];
  }
  return worst;
}

const isSited = ({ measured }: Entry): boolean => !measured.doubts.includes(WRONG_SITE);

const isOver = ({ verdict: { value, limit, unit, measurable } }: Entry): boolean =>
  measurable && value !== null && limit !== null && !meets(value, limit, unit);

const spanText = ({ day, verdict: { averagingDays } }: Entry): string =>
  averagingDays === 1 ? `On ${day}` : `In the ${averagingDays} days to ${day}`;

/** The seconds of data on the days that lie in an averaging time that passed. */
function passedS(entries: readonly Entry[], passed: readonly Entry[]): number {
  let [seconds, next] = [0, 0];
  for (const { index, dataS } of entries) {
    while ((passed[next]?.index ?? Infinity) < index) next++;
    const last = passed[next];
    if (last && index > last.index - last.verdict.averagingDays) seconds += dataS;
  }
  return seconds;
}

/**
 * It fails if any averaging time fails. It passes if those that pass hold 90% of the period, and none of the
 * others is over the limit. `entries` ends with `last`.
 */
function verdictOver(
  entries: readonly Entry[],
  last: Entry,
  dayCount: number,
  periodS: number,
): PeriodVerdict {
  const { standard, service, requirement, limit, unit, averagingDays } = last.verdict;
  // An average that is longer than the period reaches back before it.
  const averages = entries.filter((one) => one.index >= averagingDays - 1 || one === last);
  const having = (outcome: Verdict['verdict']): Entry[] =>
    averages.filter((one) => one.verdict.verdict === outcome);
  const [passed, failed] = [having('pass'), having('fail')];
  const count = Math.max(1, dayCount - averagingDays + 1);
  const share = (seconds: number): number => Math.min(1, seconds / periodS);
  const completeness = share(total(entries.map(({ dataS }) => dataS)));
  const judged = share(passedS(entries, passed));

  const doubted = worstOf(
    having('inconclusive').filter((one) => isSited(one) && isOver(one)),
    'value',
  );
  const fullest = Math.max(...averages.map((one) => one.verdict.completeness));
  const full = averages.filter((one) => one.verdict.completeness >= ENOUGH_DATA * fullest);
  const narrowest = worstOf(passed, averagingDays === 1 ? 'dayValue' : 'value');
  const deciding = worstOf(failed, 'value') ?? doubted ?? narrowest ?? worstOf(full, 'value');
  const shown = deciding ?? full.at(-1) ?? last;
  const verdict = failed.length > 0 ? 'fail' : !doubted && judged >= ENOUGH_DATA ? 'pass' : 'inconclusive';

  const reasons: (string | null)[] = [];
  if (verdict === 'inconclusive' && (count > 1 || passed.length > 0)) {
    if (completeness < ENOUGH_DATA)
      reasons.push(`Only ${percentText(completeness)} of the period has data, and 90% is needed.`);
    else if (!doubted && passed.length > 0)
      reasons.push(`Only ${percentText(judged)} of the period could be judged, and 90% is needed.`);
  }
  // A day's reason counts the UTC days that the record touches, which for one RINEX day is two.
  const recorded = Number((shown.verdict.completeness * averagingDays).toFixed(1)) || 'under 0.1';
  const own = shown.verdict.reason?.replace(/(?<=the record has )\d+/, `${recorded}`) ?? null;
  const isDated = count > 1 && own && (shown === doubted || verdict === 'fail');
  reasons.push(isDated ? `${spanText(shown)}: ${own.charAt(0).toLowerCase()}${own.slice(1)}` : own);

  const mostS = Math.max(...entries.map(({ dataS }) => dataS));
  const sound = entries.filter((one) => isSited(one) && one.dataS >= ENOUGH_DATA * Math.min(DAY_S, mostS));
  const worst = averagingDays === 1 ? deciding : worstOf(sound, 'dayValue');
  const worstValue = worst?.verdict.dayValue ?? null;
  return {
    ...{ standard, service, requirement, satellite: deciding?.verdict.satellite ?? null },
    ...{ value: deciding?.verdict.value ?? null, limit, unit, verdict },
    reason: reasons.filter((reason) => reason).join(' ') || null,
    ...described(last),
    ...{ basis: shown.verdict.basis, averagingDays, until: deciding?.day ?? null },
    worstDay: worst && worstValue !== null ? { day: worst.day, value: worstValue } : null,
    completeness,
    counts: { pass: passed.length, fail: failed.length, inconclusive: count - passed.length - failed.length },
  };
}

function byNotices(listed: Unmeasurable, notices: NoticesReport): PeriodVerdict | undefined {
  const { service, requirement, limit, unit } = listed;
  const measured = service !== 'receiver' && measureByNotices(requirement, SERVICES[service].system, notices);
  if (!measured) return undefined;
  const { value, satellite = null, averagingDays, completeness, excuse } = measured;
  const outcome = verdictAgainstLimit(measured, limit, unit, excuse);
  return {
    ...{ ...listed, satellite, value, ...outcome },
    ...{ basis: 'notices', averagingDays, until: null, worstDay: null, completeness },
    counts: { pass: 0, fail: 0, inconclusive: 0, [outcome.verdict]: 1 },
  };
}

/** The period's verdicts, standard by standard in the order of `standards`. */
export function periodVerdicts(
  allDays: readonly JudgedDay[],
  standards: readonly Standard[],
  periodS: number,
  notices: NoticesReport | null,
): { verdicts: PeriodVerdict[]; unmeasurable: Unmeasurable[] } {
  const days = allDays.slice(allDays[0]?.isSliver ? 1 : 0, allDays.at(-1)?.isSliver ? -1 : undefined);
  const rows = new Map<Standard, Map<string, Entry[]>>(standards.map((standard) => [standard, new Map()]));
  for (const [index, { day, judgements, isSliver }] of days.entries())
    for (const { verdict, standard, measured, dataS } of isSliver ? [] : judgements) {
      const entries = entryOf(rows.get(standard) ?? new Map(), verdict.requirement, () => []);
      entries.push({ verdict, standard, measured, dataS, day, index });
    }

  const [verdicts, unmeasurable]: [PeriodVerdict[], Unmeasurable[]] = [[], []];
  for (const [row, requirements] of rows) {
    const common = { standard: row.name, service: row.service };
    for (const entries of requirements.values()) {
      const last = entries.at(-1) as Entry;
      const { requirement, limit, unit } = last.verdict;
      const lacking = entries.findLast(({ dataS }) => dataS > 0) ?? last;
      const reason = entries.some(({ verdict }) => verdict.measurable) ? undefined : lacking.measured.lacks;
      if (reason) unmeasurable.push({ ...common, requirement, limit, unit, ...described(last), reason });
      else verdicts.push(verdictOver(entries, last, days.length, periodS));
    }
    for (const { clause, title, ...beyond } of row.beyondReach ?? []) {
      const listed = { ...common, ...beyond, ...describe(row, title, clause) };
      const verdict = notices && byNotices(listed, notices);
      if (verdict) verdicts.push(verdict);
      else unmeasurable.push(listed);
    }
  }
  return { verdicts, unmeasurable };
}
