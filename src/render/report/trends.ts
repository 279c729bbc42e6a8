import type { DayReport, Report } from '../../figures/report.ts';
import { assessedS } from '../../figures/verdicts/evidence.ts';
import type { PeriodVerdict } from '../../figures/verdicts/period.ts';
import { DAY_S, HOUR_S } from '../../gnss/time.ts';
import type { ServiceName } from '../../standards/services.ts';
import { type Blocks, figure, prose, section } from '../kit/document.ts';
import type { LinePlot, Point, TimeScale } from '../kit/plots/plot.ts';
import { serviceTitle } from '../shared/names.ts';
import { boundText } from '../shared/verdicts.ts';
import { onDay, wholeDays } from './period.ts';

/** Beside these, any limit that was not met has its plot. */
const PLOTTED = [
  ['availability30Days', 'availability60Days', 'availability', 'pdopAvailability'],
  ['allInViewHorizontal95', 'horizontal95'],
  ['allInViewVertical95', 'vertical95'],
  ['sisRangeError95'],
];

/** A day with less makes no trend. */
const LEAST_DATA_S = HOUR_S;

const noonOf = ({ day }: DayReport): number => Date.parse(day) / 1000 + DAY_S / 2;

const dataS = ({ services }: DayReport, service: ServiceName): number =>
  assessedS(services[service]?.excludingLocal.seconds);

function trendOf(verdict: PeriodVerdict, days: readonly DayReport[], x: TimeScale): LinePlot | false {
  const { service, unit, limit, title, averagingDays } = verdict;
  const [scale, shown] = unit === 'ratio' ? [100, '%'] : [1, unit];
  const points = days.map((day): Point | null => {
    const value = onDay(verdict, day)?.dayValue;
    return typeof value === 'number' && dataS(day, service) >= LEAST_DATA_S
      ? [noonOf(day), scale * value]
      : null;
  });
  const over = averagingDays > 1 ? ` over ${averagingDays} days` : '';
  return (
    points.some(Boolean) && {
      kind: 'lines',
      x,
      y: {
        kind: 'linear',
        title: `${title.replace(/, \d+ days$/, '')}, in ${shown}`,
        holds: unit === 'ratio' ? [100] : [0, 1.1 * (limit ?? 0)],
        steps: 3,
      },
      series: [{ name: title, points }],
      limit:
        limit === null ? undefined : { name: `limit ${boundText(verdict)}${over}`, value: scale * limit },
      isLow: true,
    }
  );
}

export function trendSection(report: Report, services: readonly ServiceName[]): Blocks {
  const days = wholeDays(report);
  const [first, last] = [days[0], days.at(-1)];
  if (
    !first ||
    !last ||
    days.filter((day) => services.some((one) => dataS(day, one) >= LEAST_DATA_S)).length < 2
  )
    return null;
  const x: TimeScale = {
    kind: 'time',
    from: noonOf(first) - DAY_S / 2,
    to: noonOf(last) + DAY_S / 2,
    leastStepS: DAY_S,
  };
  const series = services.map((service) => ({
    name: serviceTitle(service),
    points: days.map((day): Point => [noonOf(day), (100 * dataS(day, service)) / DAY_S]),
  }));
  return section(
    'Daily trends against the limits',
    prose(
      'aside',
      "A point is one UTC day's own figure, without local causes. A day with under an hour of data has none.",
    ),
    figure('Data', 'The share of each day that was measured.', {
      kind: 'lines',
      x,
      y: { kind: 'linear', title: '%', holds: [0, 100], steps: 2 },
      series,
      limit: { name: 'needed: 90%', value: 90 },
      isLow: true,
    }),
    services.map((service) => {
      const own = report.verdicts.filter((one) => one.service === service);
      const usual = PLOTTED.flatMap((names) =>
        names.flatMap((name) => own.filter((one) => one.requirement === name)).slice(0, 1),
      );
      const shown = new Set([...own.filter(({ verdict }) => verdict === 'fail'), ...usual]);
      return figure(
        serviceTitle(service),
        'Each day against the limit.',
        ...Array.from(shown, (verdict) => trendOf(verdict, days, x)),
      );
    }),
  );
}
