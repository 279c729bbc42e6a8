import type { Bucket, Extremes, History } from '../../figures/history.ts';
import type { DayReport } from '../../figures/report.ts';
import { SECOND_CLASSES, type SecondClass, type Span } from '../../figures/seconds.ts';
import { assessedS } from '../../figures/verdicts/evidence.ts';
import { type LeapSeconds, toUtc } from '../../gnss/leap-seconds.ts';
import { DAY_S } from '../../gnss/time.ts';
import type { ServiceName } from '../../standards/services.ts';
import { errorAxis, linearAxis, timeAxis } from '../kit/axes.ts';
import type { Content } from '../kit/html.ts';
import { figure } from '../kit/page.ts';
import { bandPlot, type Lane, linePlot, stripPlot } from '../kit/plots.ts';
import { CLASS_LABELS, FIGURES } from './figures.ts';

/** Plots of single seconds cover no more days than this, which bounds the reading that a page takes. */
export const PLOTTED_DAYS = 7;

/** The seconds behind a page's plots. */
export interface Plotted {
  readonly span: Span;
  readonly leapSeconds: LeapSeconds;
  readonly histories: Partial<Record<ServiceName, History>>;
}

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

export function secondPlots({ buckets, bucketS }: History, { span, leapSeconds }: Plotted): Content {
  const inUtc = ({ start, end }: Span): { from: number; to: number } => ({
    from: toUtc(start, leapSeconds),
    to: toUtc(end, leapSeconds),
  });
  const x = timeAxis(inUtc(span).from, inUtc(span).to);
  const lane = (name: string, colour: string, secondsOf: (bucket: Bucket) => number): Lane => ({
    name,
    colour,
    stretches: buckets
      .filter((bucket) => secondsOf(bucket) > 0)
      .map((bucket) => ({ ...inUtc(bucket), share: secondsOf(bucket) / (bucket.end - bucket.start) })),
  });
  const errors = (title: string, extremesOf: (bucket: Bucket) => Extremes | null): Content => {
    const bands = buckets.flatMap((bucket) => {
      const extremes = extremesOf(bucket);
      return extremes ? { ...inUtc(bucket), least: extremes[0], most: extremes[1] } : [];
    });
    const y = errorAxis(
      title,
      bands.flatMap(({ least, most }) => [least, most]),
    );
    return bands.length > 0 && bandPlot({ title, x, y, height: 110 }, bands);
  };
  const lanes = SECOND_CLASSES.map((name) =>
    lane(CLASS_LABELS[name], CLASS_COLOURS[name], ({ seconds }) => seconds[name]),
  );
  const position = [
    errors('East, m', ({ eastM }) => eastM),
    errors('North, m', ({ northM }) => northM),
    errors('Up, m', ({ upM }) => upM),
  ];
  const ranges = errors('Error, m', rangeErrorsOf);
  return [
    figure(
      'Class of each second',
      `A mark's height is its share of ${bucketS} s; a single second still shows.`,
      stripPlot('Class of each second', x, [
        ...lanes,
        lane('local cause', '#cc79a7', ({ localS }) => localS),
      ]),
    ),
    position.some(Boolean) &&
      figure(
        'Position error',
        `Best four, as observed: the least and the most in each ${bucketS} s.`,
        position,
      ),
    ranges &&
      figure(
        'Range error',
        `All healthy satellites, excluding local causes: the least and the most in each ${bucketS} s.`,
        ranges,
      ),
  ];
}

const TRENDS = [
  { title: 'Daily counters', unit: '%', scale: 100, names: ['coverage', 'availability', 'reliability'] },
  { title: 'Daily accuracy', unit: 'm', scale: 1, names: ['horizontal95', 'vertical95'] },
];

/** A RINEX day starts some seconds before midnight UTC, and those seconds make no trend. */
const LEAST_TREND_S = 3600;

export function dailyPlots(service: ServiceName, days: readonly DayReport[]): Content {
  const daily = days.map(({ day, services }) => {
    const figures = services[service]?.excludingLocal;
    return {
      time: Date.parse(day) / 1000,
      figures: figures && assessedS(figures.seconds) >= LEAST_TREND_S && figures,
    };
  });
  const times = daily.filter(({ figures }) => figures).map(({ time }) => time);
  if (times.length < 2) return null;
  const x = timeAxis(Math.min(...times) - DAY_S / 2, Math.max(...times) + DAY_S / 2, DAY_S);
  return TRENDS.map(({ title, unit, scale, names }) => {
    const series = FIGURES.filter(({ name }) => names.includes(name)).map(({ label, of }) => ({
      name: label,
      points: daily.map(({ time, figures }) => {
        const value = figures ? of(figures) : null;
        return value === null ? null : ([time, value * scale] as const);
      }),
    }));
    const values = series.flatMap(({ points }) => points.map((point) => point?.[1] ?? null));
    const y = linearAxis(unit, [unit === '%' ? 100 : 0, ...values]);
    return figure(
      title,
      'Excluding local causes, on days with an hour of data or more.',
      linePlot({ title, x, y }, series),
    );
  });
}
