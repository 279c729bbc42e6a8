import type { SiteForecast } from '../../analysis/coverage/forecast.ts';
import { toUtc } from '../../gnss/leap-seconds.ts';
import { type Blocks, type DataDocument, figure, only, section } from '../kit/document.ts';
import { fixed, percent, readableTime } from '../kit/numbers.ts';
import { colourOf, type Point, type TimeScale } from '../kit/plots/plot.ts';
import { name, number, table } from '../kit/table.ts';
import { conditionFacts, spotText } from './conditions.ts';

const lengthText = (seconds: number): string =>
  `${Math.floor(seconds / 60)} min ${String(seconds % 60).padStart(2, '0')} s`;

function plotsOf({ report, moments, gaps }: SiteForecast): Blocks {
  const changes = moments
    .filter(({ inView }, at) => inView !== moments[at - 1]?.inView || inView !== moments[at + 1]?.inView)
    .map(({ time, inView }): Point => [toUtc(time), inView]);
  const from = changes[0]?.[0] ?? 0;
  const x: TimeScale = { kind: 'time', from, to: from + report.conditions.durationS };
  const stretches = gaps.map(({ start, end }) => ({ from: toUtc(start), to: toUtc(end), share: 1 }));
  return [
    figure('Gaps', 'When the criterion is not met.', {
      kind: 'strip',
      x,
      lanes: [{ name: 'no service', colour: colourOf(1), stretches }],
    }),
    figure('In view', 'Healthy satellites above the mask.', {
      kind: 'lines',
      x,
      y: { kind: 'linear', title: 'Satellites', holds: [0] },
      series: [{ name: 'in view', points: changes }],
    }),
  ];
}

export function forecastDocument(forecast: SiteForecast): DataDocument {
  const { conditions, site, served, secondsLost, gaps, notes } = forecast.report;
  return {
    title: 'Coverage forecast',
    facts: [
      ['Site', `${spotText(site)}, ${fixed(site.heightM, 0)} m`],
      ...conditionFacts(conditions),
      ['Served', `${percent(served)} of the time`],
      ['Gaps', gaps.length > 0 ? `${gaps.length}, of ${lengthText(secondsLost)} in all` : 'none'],
    ],
    body: [
      only('page', () => plotsOf(forecast)),
      section(
        'Gaps',
        table(gaps, [
          name('from, UTC', (gap) => readableTime(gap.from)),
          name('to', (gap) => readableTime(gap.to)),
          number('length', (gap) => gap.seconds, lengthText),
          number('fewest in view', (gap) => gap.fewestInView),
        ]),
      ),
    ],
    notes,
    data: () =>
      table(gaps, [
        name('from', (gap) => gap.from),
        name('to', (gap) => gap.to),
        number('seconds', (gap) => gap.seconds),
        number('fewest_in_view', (gap) => gap.fewestInView),
      ]),
  };
}
