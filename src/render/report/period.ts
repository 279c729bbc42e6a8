import type { DayReport, Report } from '../../figures/report.ts';
import { LONGEST_INTERVAL_S } from '../../figures/seconds.ts';
import type { DayVerdict, Verdict } from '../../figures/verdicts/verdict.ts';
import { DAY_S } from '../../gnss/time.ts';
import { duration, readableTime } from '../kit/numbers.ts';

const secondOf = (time: string): number => Date.parse(time) / 1000;
const dayAt = (second: number): string => new Date(1000 * second).toISOString().slice(0, 10);

/** GPS time runs some seconds ahead of UTC, so a RINEX day starts and ends that much before midnight. */
function midnightAt(time: string): number | null {
  const midnight = Math.ceil(secondOf(time) / DAY_S) * DAY_S;
  return midnight - secondOf(time) <= LONGEST_INTERVAL_S ? midnight : null;
}

const boundsOf = (report: Report): Pick<Report, 'from' | 'to'> =>
  report.from ? report : (report.signalInSpace ?? report);

export function periodText(report: Report): string {
  const { from, to } = boundsOf(report);
  if (!from || !to) return 'No samples';
  const [start, end] = [midnightAt(from), midnightAt(to)];
  if (start !== null && end !== null && end > start) {
    const days = (end - start) / DAY_S;
    const scale = start === secondOf(from) ? 'UTC' : 'GPS time';
    return days === 1
      ? `${dayAt(start)}, one day (${scale})`
      : `${dayAt(start)} to ${dayAt(end - 1)}, ${days} days (${scale})`;
  }
  const until = to.slice(0, 10) === from.slice(0, 10) ? to.slice(11, -1) : readableTime(to);
  return `${readableTime(from)} to ${until} UTC, ${duration(secondOf(to) - secondOf(from))}`;
}

export const wholeDays = ({ days }: Report): DayReport[] => days.filter(({ isSliver }) => !isSliver);

/** Each run of days on which no service has data. */
export function emptyRuns(report: Report): string[] {
  const runs: [first: string, last: string][] = [];
  let isOpen = false;
  for (const { day, services, isSliver } of report.days) {
    const isEmpty = isSliver || Object.values(services).every(({ samples }) => samples === 0);
    const last = runs.at(-1);
    if (isEmpty && isOpen && last) last[1] = day;
    else if (isEmpty && !isSliver) runs.push([day, day]);
    isOpen = isEmpty && (isOpen || !isSliver);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first} to ${last}`));
}

export const minuteText = (time: string): string => readableTime(time).slice(0, 16);

/** The same requirement, as it stood on one day. */
export const onDay = (
  { service, standard, requirement }: Verdict,
  day: DayReport | undefined,
): DayVerdict | undefined =>
  day?.verdicts.find(
    (one) => one.service === service && one.standard === standard && one.requirement === requirement,
  );
