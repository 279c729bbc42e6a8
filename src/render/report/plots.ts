import type { Bucket, Extremes, Plotted } from '../../figures/history.ts';
import type { SatelliteReport } from '../../figures/satellite-report.ts';
import { SECOND_CLASSES, type SecondClass, type Span } from '../../figures/seconds.ts';
import { CN0_BAND_DEG } from '../../figures/summary.ts';
import { toUtc } from '../../gnss/leap-seconds.ts';
import type { ServiceName } from '../../standards/services.ts';
import { type Blocks, figure } from '../kit/document.ts';
import { count, duration, quantity } from '../kit/numbers.ts';
import type { Lane, Plot, Point, Stretch, TimeScale } from '../kit/plots/plot.ts';
import { serviceTitle } from '../shared/names.ts';
import { CLASS_LABELS, type NamedService } from './figures.ts';

const CLASS_COLOURS: Record<SecondClass, string> = {
  noCoverage: '#000',
  missed: '#888',
  unavailable: '#e69f00',
  unreliable: '#d55e00',
  good: '#009e73',
};

function rangeErrorsOf({ rangeErrorsM }: Bucket): Extremes | null {
  const all = Object.values(rangeErrorsM).flatMap((extremes) => extremes ?? []);
  return all.length > 0 ? [Math.min(...all), Math.max(...all)] : null;
}

const inUtc = ({ start, end }: Span, { leapSeconds }: Plotted): Stretch => ({
  from: toUtc(start, leapSeconds),
  to: toUtc(end, leapSeconds),
});

const timeOf = (plotted: Plotted): TimeScale => ({ kind: 'time', ...inUtc(plotted.span, plotted) });

export function classPlot(service: ServiceName, plotted: Plotted): Blocks {
  const history = plotted.histories[service];
  if (!history) return null;
  const lane = (name: string, colour: string, secondsOf: (bucket: Bucket) => number): Lane => ({
    name,
    colour,
    stretches: history.buckets
      .filter((bucket) => secondsOf(bucket) > 0)
      .map((bucket) => ({
        ...inUtc(bucket, plotted),
        share: secondsOf(bucket) / (bucket.end - bucket.start),
      })),
  });
  const lanes = [
    ...SECOND_CLASSES.map((name) =>
      lane(CLASS_LABELS[name], CLASS_COLOURS[name], ({ seconds }) => seconds[name]),
    ),
    lane('local cause', '#cc79a7', ({ localS }) => localS),
  ].filter(({ stretches }) => stretches.length > 0);
  // A plot of one class says no more than the table.
  return figure(
    `${serviceTitle(service)}, class of each second`,
    `A mark's height is its share of ${duration(history.bucketS)}; a single second still shows.`,
    lanes.length > 1 && { kind: 'strip', x: timeOf(plotted), lanes },
  );
}

export function errorPlots(service: ServiceName, plotted: Plotted): Blocks {
  const { buckets = [], bucketS = 0 } = plotted.histories[service] ?? {};
  const errors = (yTitle: string, extremesOf: (bucket: Bucket) => Extremes | null): Plot | false => {
    const bands = buckets.flatMap((bucket) => {
      const extremes = extremesOf(bucket);
      return extremes ? { ...inUtc(bucket, plotted), least: extremes[0], most: extremes[1] } : [];
    });
    return bands.length > 0 && { kind: 'bands', x: timeOf(plotted), yTitle, bands };
  };
  return figure(
    `${serviceTitle(service)}, errors over time`,
    `The least and the most in each ${duration(bucketS)}. Positions are as observed, local causes included.`,
    errors('East, m', ({ eastM }) => eastM),
    errors('North, m', ({ northM }) => northM),
    errors('Up, m', ({ upM }) => upM),
    errors('Range of any healthy satellite, excluding local causes, m', rangeErrorsOf),
  );
}

export function scatterPlot([service, { excludingLocal }]: NamedService, { histories }: Plotted): Blocks {
  const [radius, points = []] = [excludingLocal.bestFour.horizontal95, histories[service]?.scatter];
  const circle = radius === null ? null : { name: `95% of the period: ${quantity(radius, 'm')}`, radius };
  return figure(
    `${serviceTitle(service)}, horizontal error`,
    `${count(points.length)} of the good samples without a local cause.`,
    points.length > 0 && { kind: 'scatter', xTitle: 'East, m', yTitle: 'North, m', points, circle },
  );
}

export function powerPlot(services: readonly NamedService[]): Blocks {
  const series = services.flatMap(([service, { power }]) => {
    const points = power.map(({ elevation, cn0 }): Point => [elevation + CN0_BAND_DEG / 2, cn0]);
    return points.length > 0 ? { name: serviceTitle(service), points } : [];
  });
  return figure(
    `${series.length === 1 ? `${series[0]?.name}, ` : ''}C/N₀ against elevation`,
    `Mean of healthy signals in ${CN0_BAND_DEG}° bands.`,
    series.length > 0 && {
      kind: 'lines',
      x: { kind: 'linear', title: 'Elevation, degrees', holds: [0, 90], steps: 9 },
      y: { kind: 'linear', title: 'C/N₀, dB-Hz', holds: [30, 50] },
      series,
    },
  );
}

export const rangePlot = (ranged: readonly (SatelliteReport & { readonly satellite: string })[]): Blocks =>
  figure(
    'Range error by satellite',
    'Excluding local causes. It includes atmosphere and multipath, and is not the URE.',
    ranged.length > 0 && {
      kind: 'bars',
      xTitle: '',
      yTitle: 'Error, m',
      names: ranged.map((one) => one.satellite),
      series: [
        { name: 'RMS', values: ranged.map((one) => one.rangeErrorRms) },
        { name: 'largest', values: ranged.map((one) => one.rangeErrorMax) },
      ],
    },
  );
