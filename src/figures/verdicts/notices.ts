import { type Satellite, type System, systemOf } from '../../gnss/satellite.ts';
import { mean } from '../../gnss/statistics.ts';
import { DAY_S, HOUR_S } from '../../gnss/time.ts';
import { NOTICE_LEAD_H } from '../../standards/published.ts';
import type { NoticesReport, OutageReport } from '../notices/report.ts';
import { ENOUGH_DATA, type Measured, percentText } from './evidence.ts';

// The requirements that rest on the operators' notices.

/** Both standards average over so many slots, and over a year. */
const [SLOTS, YEAR_DAYS] = [24, 365];

export interface NoticeMeasure extends Measured {
  readonly averagingDays: number;
  readonly completeness: number;
}

type Measure = (notices: NoticesReport, system: System, days: number) => Measured & { days: number };

/** GPS may give one notice in so many late (table 3.6-3). */
const OUTAGES_PER_LATE = 20;

/** Why late notices are no failure. */
function excuseFor(late: readonly OutageReport[], due: number, system: System): string | undefined {
  if (system === 'G' && late.length * OUTAGES_PER_LATE <= Math.max(due, OUTAGES_PER_LATE))
    return `It is under the limit, but one notice in ${OUTAGES_PER_LATE} may be late, and too few outages are timed to tell.`;
  return late.every(({ kind }) => kind === 'unplanned')
    ? 'It is under the limit, but the time allowed runs from when the operator detected the event, which is not known.'
    : undefined;
}

/** No notice says which satellite holds a slot, so satellites stand in for slots. */
const slotAvailability: Measure = ({ satellites }, system, days) => {
  const shares = Object.entries(satellites).flatMap(([name, one]) =>
    systemOf(name as Satellite) === system ? (one?.availability ?? []) : [],
  );
  const doubts: string[] = [];
  if (days < YEAR_DAYS) doubts.push(`The average needs a period of ${YEAR_DAYS} days.`);
  if (shares.length < SLOTS)
    doubts.push(`It needs ${SLOTS} satellites, and the record has ${shares.length}.`);
  return {
    value: shares.length > 0 ? mean(shares) : null,
    days: Math.max(days, YEAR_DAYS),
    doubts,
    excuse: 'It is under the limit, but some of these satellites may be spares.',
    remark: `It is the mean over ${shares.length} satellites in service, which stand in for the slots.`,
  };
};

/** The share of the outages that began in the period whose first notice came in time. */
const noticeLeadTime: Measure = ({ from, to, outages, systems }, system, days) => {
  const leastH = ({ kind }: OutageReport): number | undefined =>
    kind ? NOTICE_LEAD_H[system]?.[kind] : undefined;
  const due = outages.filter(
    (one) =>
      one.system === system &&
      one.state !== 'cancelled' &&
      leastH(one) !== undefined &&
      one.start !== null &&
      one.start >= from &&
      one.start < to,
  );
  const timed = due.filter(({ leadTime }) => leadTime !== null);
  const spareS = (one: OutageReport): number => (one.leadTime ?? 0) - (leastH(one) ?? 0) * HOUR_S;
  const late = timed.filter((one) => spareS(one) < 0).sort((a, b) => spareS(a) - spareS(b));
  const [worst] = late;
  const unannounced = NOTICE_LEAD_H[system]?.unplanned ? (systems[system]?.events.unannounced ?? 0) : 0;
  const doubts: string[] = [];
  const excuse = worst && excuseFor(late, due.length, system);
  if ((!worst || excuse) && timed.length < due.length)
    doubts.push(
      `For ${due.length - timed.length} of ${due.length} outages the time of the first notice is not known.`,
    );
  if (!worst && unannounced > 0) doubts.push(`No notice announces ${unannounced} of the events.`);
  const hours = (Math.abs(worst?.leadTime ?? 0) / HOUR_S).toFixed(1);
  return {
    value: timed.length > 0 ? 1 - late.length / timed.length : due.length > 0 ? null : 1,
    ...(worst?.satellite && { satellite: worst.satellite }),
    days,
    doubts,
    excuse,
    remark: worst
      ? `${late.length} of ${timed.length} notices came late: ${worst.firstNotice} came ${hours} h ${(worst.leadTime ?? 0) < 0 ? 'after' : 'before'} its outage began.`
      : due.length === 0
        ? 'No outage that needs such a notice began in the period.'
        : undefined,
  };
};

const MEASURES: Partial<Record<string, Measure>> = { slotAvailability, noticeLeadTime };

/** Undefined where notices do not measure the requirement, or none of that system was given. */
export function measureByNotices(
  requirement: string,
  system: System,
  notices: NoticesReport,
): NoticeMeasure | undefined {
  const [measure, covered] = [MEASURES[requirement], notices.systems[system]?.covered];
  if (!measure || covered === undefined) return undefined;
  const periodDays = Math.max(
    1,
    Math.round((Date.parse(notices.to) - Date.parse(notices.from)) / 1000 / DAY_S),
  );
  const { days, doubts, value, remark, ...rest } = measure(notices, system, periodDays);
  const isCovered = covered >= ENOUGH_DATA;
  const gaps = `The notices are complete for only ${percentText(covered)} of the period, and 90% is needed.`;
  return {
    ...rest,
    // Where notices are missing, so are outages.
    ...(isCovered ? { value, remark, doubts } : { value: null, satellite: undefined, doubts: [gaps] }),
    averagingDays: days,
    completeness: covered,
  };
}
