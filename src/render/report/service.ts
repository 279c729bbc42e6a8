import type { Plotted } from '../../figures/history.ts';
import type { Report } from '../../figures/report.ts';
import type { SatelliteReport } from '../../figures/satellite-report.ts';
import type { ServiceReport } from '../../figures/service-report.ts';
import { type Blocks, only, pair, paragraph, section, varying } from '../kit/document.ts';
import { decimals, fixed, percent } from '../kit/numbers.ts';
import { type Column, type Medium, name, number, table, text } from '../kit/table.ts';
import { FIGURES, figureText, type NamedService } from './figures.ts';
import { judgedSatellites } from './integrity.ts';
import { dailyPlots, powerPlot, rangePlot, scatterPlot, secondPlots } from './plots.ts';

type SatelliteRow = SatelliteReport & { readonly satellite: string };

const SATELLITE_COLUMNS: readonly Column<SatelliteRow>[] = [
  name('Satellite', (one) => one.satellite),
  name('Last status', (one) => one.status),
  number('Samples', (one) => one.samples),
  number('Usable', (one) => one.availability, percent),
  number('Range RMS, m', (one) => one.rangeErrorRms, fixed),
  number('Max, m', (one) => one.rangeErrorMax, fixed),
  number('Rate max, m/s', (one) => one.rangeRateMax, decimals(3)),
  number(
    'Accel. 95%, mm/s²',
    (one) => one.rangeAcceleration95 && 1000 * one.rangeAcceleration95,
    decimals(1),
  ),
  // A page has room for a table of these.
  { ...number<SatelliteRow>('Smoothed max, m', (one) => one.smoothedErrorMax, fixed), only: 'terminal' },
  { ...number<SatelliteRow>('Floor median, m', (one) => one.floorMedian, decimals(1)), only: 'terminal' },
  text('Reason', (one) => one.reason),
];

/** Of those without a range, a page leaves out the ones never heard, and a terminal the ones that are well. */
const LEFT_OUT: Record<Medium, SatelliteReport['status']> = { page: 'unknown', terminal: 'healthy' };

function figures(service: ServiceReport): Blocks {
  const models = Object.entries(service.ionosphere).map(([model, samples]) => `${model} (${samples})`);
  return [
    paragraph(
      `${service.samples} samples.`,
      models.length > 0 && `Ionosphere correction: ${models.join(', ')}.`,
    ),
    table(FIGURES, [
      name('Over the whole period', (figure) => figure.label),
      number('As observed', (figure) => figureText(figure, service)),
      number('Excluding local causes', (figure) => figureText(figure, service.excludingLocal)),
    ]),
  ];
}

export function serviceSection(
  [serviceName, service]: NamedService,
  { from, days }: Report,
  plotted: Plotted | null | undefined,
): Blocks {
  const history = plotted?.histories[serviceName];
  const satellites = Object.entries(service.satellites).flatMap(([satellite, one]): SatelliteRow[] =>
    one ? [{ ...one, satellite }] : [],
  );
  return section(
    `Service ${serviceName}`,
    only('page', () => [
      from && figures(service),
      dailyPlots(serviceName, days),
      history && secondPlots(history, plotted),
      pair(history && scatterPlot(history, service), powerPlot(service)),
      rangePlot(satellites.filter(({ samples }) => samples > 0)),
    ]),
    varying((medium) =>
      table(
        satellites.filter(({ samples, status }) => samples > 0 || status !== LEFT_OUT[medium] || !from),
        SATELLITE_COLUMNS,
      ),
    ),
    only('page', () => judgedSatellites(satellites)),
  );
}
