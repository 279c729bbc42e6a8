import type { Bucket, Extremes, History, Plotted } from '../../figures/history.ts';
import type { DayReport } from '../../figures/report.ts';
import type { SatelliteReport } from '../../figures/satellite-report.ts';
import { SECOND_CLASSES, type SecondClass, type Span } from '../../figures/seconds.ts';
import type { ServiceReport } from '../../figures/service-report.ts';
import { CN0_BAND_DEG } from '../../figures/summary.ts';
import { assessedS } from '../../figures/verdicts/evidence.ts';
import { toUtc } from '../../gnss/leap-seconds.ts';
import { DAY_S } from '../../gnss/time.ts';
import type { ServiceName } from '../../standards/services.ts';
import { type Blocks, figure } from '../kit/document.ts';
import { quantity } from '../kit/numbers.ts';
import type { Lane, Plot, Point, Stretch, TimeScale } from '../kit/plots/plot.ts';
import { CLASS_LABELS, FIGURES } from './figures.ts';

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

export function secondPlots({ buckets, bucketS }: History, { span, leapSeconds }: Plotted): Blocks {
  const inUtc = ({ start, end }: Span): Stretch => ({
    from: toUtc(start, leapSeconds),
    to: toUtc(end, leapSeconds),
  });
  const x: TimeScale = { kind: 'time', ...inUtc(span) };
  const lane = (name: string, colour: string, secondsOf: (bucket: Bucket) => number): Lane => ({
    name,
    colour,
    stretches: buckets
      .filter((bucket) => secondsOf(bucket) > 0)
      .map((bucket) => ({ ...inUtc(bucket), share: secondsOf(bucket) / (bucket.end - bucket.start) })),
  });
  const errors = (yTitle: string, extremesOf: (bucket: Bucket) => Extremes | null): Plot | false => {
    const bands = buckets.flatMap((bucket) => {
      const extremes = extremesOf(bucket);
      return extremes ? { ...inUtc(bucket), least: extremes[0], most: extremes[1] } : [];
    });
    return bands.length > 0 && { kind: 'bands', x, yTitle, bands };
  };
  const lanes = [
    ...SECOND_CLASSES.map((name) =>
      lane(CLASS_LABELS[name], CLASS_COLOURS[name], ({ seconds }) => seconds[name]),
    ),
    lane('local cause', '#cc79a7', ({ localS }) => localS),
  ];
  return [
    figure(
      'Class of each second',
      `A mark's height is its share of ${bucketS} s; a single second still shows.`,
      { kind: 'strip', x, lanes },
    ),
    figure(
      'Position error',
      `Best four, as observed: the least and the most in each ${bucketS} s.`,
      errors('East, m', ({ eastM }) => eastM),
      errors('North, m', ({ northM }) => northM),
      errors('Up, m', ({ upM }) => upM),
    ),
    figure(
      'Range error',
      `All healthy satellites, excluding local causes: the least and the most in each ${bucketS} s.`,
      errors('Error, m', rangeErrorsOf),
    ),
  ];
}

const TRENDS = [
  { title: 'Daily counters', unit: '%', scale: 100, names: ['coverage', 'availability', 'reliability'] },
  { title: 'Daily accuracy', unit: 'm', scale: 1, names: ['horizontal95', 'vertical95'] },
];

/** A RINEX day starts some seconds before midnight UTC, and those seconds make no trend. */
const LEAST_TREND_S = 3600;

export function dailyPlots(service: ServiceName, days: readonly DayReport[]): Blocks {
  const daily = days.map(({ day, services }) => {
    const figures = services[service]?.excludingLocal;
    return {
      time: Date.parse(day) / 1000,
      figures: figures && assessedS(figures.seconds) >= LEAST_TREND_S && figures,
    };
  });
  const times = daily.filter(({ figures }) => figures).map(({ time }) => time);
  if (times.length < 2) return null;
  const [from, to] = [Math.min(...times) - DAY_S / 2, Math.max(...times) + DAY_S / 2];
  return TRENDS.map(({ title, unit, scale, names }) => {
    const series = FIGURES.filter(({ name }) => names.includes(name)).map(({ label, of }) => ({
      name: label,
      points: daily.map(({ time, figures }) => {
        const value = figures ? of(figures) : null;
        return value === null ? null : ([time, value * scale] as const);
      }),
    }));
    return figure(title, 'Excluding local causes, on days with an hour of data or more.', {
      kind: 'lines',
      x: { kind: 'time', from, to, leastStepS: DAY_S },
      y: { kind: 'linear', title: unit, holds: [unit === '%' ? 100 : 0] },
      series,
    });
  });
}

export function scatterPlot({ scatter: points }: History, { bestFour }: ServiceReport): Blocks {
  const radius = bestFour.horizontal95;
  const circle = radius === null ? null : { name: `95% of the period: ${quantity(radius, 'm')}`, radius };
  return figure(
    'Horizontal error',
    `Best four: ${points.length} good samples without a local cause. The circle is as observed, local causes included.`,
    points.length > 0 && { kind: 'scatter', xTitle: 'East, m', yTitle: 'North, m', points, circle },
  );
}

export function powerPlot({ power }: ServiceReport): Blocks {
  const points = power.map(({ elevation, cn0 }): Point => [elevation + CN0_BAND_DEG / 2, cn0]);
  return figure(
    'C/N0 against elevation',
    `Mean of healthy signals in ${CN0_BAND_DEG}° bands.`,
    points.length > 0 && {
      kind: 'lines',
      x: { kind: 'linear', title: 'Elevation, degrees', holds: [0, 90], steps: 9 },
      y: { kind: 'linear', title: 'C/N0, dB-Hz', holds: [30, 50] },
      series: [{ name: 'C/N0', points }],
      isSquare: true,
    },
  );
}

export const rangePlot = (ranged: readonly (SatelliteReport & { readonly satellite: string })[]): Blocks =>
  figure(
    'Range error by satellite',
    'Excluding local causes. It includes atmosphere and multipath, and is not the URE.',
    ranged.length > 0 && {
      kind: 'bars',
      xTitle: 'Satellite',
      yTitle: 'Error, m',
      names: ranged.map((one) => one.satellite),
      series: [
        { name: 'RMS', values: ranged.map((one) => one.rangeErrorRms) },
        { name: 'largest', values: ranged.map((one) => one.rangeErrorMax) },
      ],
    },
  );
