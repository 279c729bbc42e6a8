import type { History } from '../../figures/history.ts';
import type { DayReport } from '../../figures/report.ts';
import type { SatelliteReport } from '../../figures/satellite-report.ts';
import type { Figures, ServiceReport } from '../../figures/service-report.ts';
import { CN0_BAND_DEG } from '../../figures/summary.ts';
import type { ServiceName } from '../../standards/services.ts';
import { linearAxis } from '../kit/axes.ts';
import { HALF_WIDTH } from '../kit/frame.ts';
import { type Content, type Html, html } from '../kit/html.ts';
import { fixed, percent } from '../kit/numbers.ts';
import { figure, table } from '../kit/page.ts';
import { barPlot, linePlot, type Point, scatterPlot } from '../kit/plots.ts';
import { quantity } from '../kit/quantity.ts';
import { FIGURES, type Figure } from './figures.ts';
import { dailyPlots, type Plotted, secondPlots } from './time-plots.ts';

export function figureText({ unit, of }: Figure, figures: Figures): string {
  if (unit === 's') return fixed(of(figures), 0);
  return unit === null ? fixed(of(figures)) : quantity(of(figures), unit);
}

export function serviceSection(
  name: ServiceName,
  service: ServiceReport,
  days: readonly DayReport[],
  plotted: Plotted | null,
): Html {
  const history = plotted?.histories[name];
  const rows = FIGURES.map((one) => [
    one.label,
    figureText(one, service),
    figureText(one, service.excludingLocal),
  ]);
  const models = Object.entries(service.ionosphere).map(([model, samples]) => `${model} (${samples})`);
  return html`<h2>Service ${name}</h2>
<p>${service.samples} samples. ${models.length > 0 && `Ionosphere correction: ${models.join(', ')}.`}</p>
${table(['Over the whole period', 'As observed', 'Excluding local causes'], rows)}
${dailyPlots(name, days)}${history && secondPlots(history, plotted)}
<div class="pair">${history && scatter(history, service)}${power(service)}</div>
${satellites(service)}`;
}

function scatter(
  { scatter: points }: History,
  { bestFour: { horizontal95: radius } }: ServiceReport,
): Content {
  if (points.length === 0) return null;
  const title = 'Horizontal error';
  const circle = radius === null ? null : { name: `95% of the period: ${quantity(radius, 'm')}`, radius };
  return figure(
    title,
    `Best four, as observed: ${points.length} good samples.`,
    scatterPlot({ title, xTitle: 'East, m', yTitle: 'North, m', points, circle }),
  );
}

function power({ power: bands }: ServiceReport): Content {
  if (bands.length === 0) return null;
  const title = 'C/N0 against elevation';
  const points = bands.map(({ elevation, cn0 }): Point => [elevation + CN0_BAND_DEG / 2, cn0]);
  const x = linearAxis('Elevation, degrees', [0, 90], 9);
  const y = linearAxis('C/N0, dB-Hz', [30, 50, ...bands.map(({ cn0 }) => cn0)], 6);
  return figure(
    title,
    `Mean of healthy signals in ${CN0_BAND_DEG}° bands.`,
    linePlot({ title, x, y, width: HALF_WIDTH, height: HALF_WIDTH }, [{ name: 'C/N0', points }]),
  );
}

function satellites(service: ServiceReport): Content {
  const all = Object.entries(service.satellites) as [string, SatelliteReport][];
  const ranged = all.filter(([, { samples }]) => samples > 0);
  const title = 'Range error by satellite';
  const series = [
    { name: 'RMS', values: ranged.map(([, one]) => one.rangeErrorRms) },
    { name: 'largest', values: ranged.map(([, one]) => one.rangeErrorMax) },
  ];
  const names = ranged.map(([name]) => name);
  const rows = all
    .filter(([, { status, samples }]) => samples > 0 || status !== 'unknown')
    .map(([name, one]) => [
      name,
      one.reason ? `${one.status}: ${one.reason}` : one.status,
      one.samples,
      percent(one.availability),
      fixed(one.rangeErrorRms),
      fixed(one.rangeErrorMax),
      fixed(one.rangeRateMax, 3),
      fixed(one.rangeAcceleration95 && 1000 * one.rangeAcceleration95, 1),
    ]);
  const heading = ['Satellite', 'Last status', 'Samples', 'Usable', 'Range RMS, m', 'Largest, m'];
  return [
    ranged.length > 0 &&
      figure(
        title,
        'Excluding local causes. It includes atmosphere and multipath, and is not the URE.',
        barPlot({ title, xTitle: 'Satellite', yTitle: 'Error, m', names, series }),
      ),
    rows.length > 0 && table([...heading, 'Largest rate, m/s', 'Accel. 95%, mm/s²'], rows, [0, 1]),
  ];
}
