import { line } from 'd3-shape';
import { rounded } from '../../../gnss/statistics.ts';
import { type Html, html } from '../markup.ts';
import { type Axis, axisOf } from './axes.ts';
import { framed, type Place, WIDTH } from './frame.ts';
import {
  type BandPlot,
  type BarPlot,
  colourOf,
  type LinePlot,
  type Plot,
  type Point,
  type ScatterPlot,
  type StripPlot,
} from './plot.ts';
import { worldMap } from './world-map.ts';

/** Two plots of this size stand side by side. */
const SQUARE = { width: 260, height: 260, keepsShape: true };
/** Beyond this many, dots would merge. */
const MOST_DOTS = 62;
const DASHES = ['none', '6 3', '2 3', '8 3 2 3'];

const LIMIT_STROKE = html`stroke="#b3261e" stroke-width="1.5" stroke-dasharray="5 3"`;

const key = (name: string, stroke: Html): [string, Html] => [name, html`<path d="M0 0h20" ${stroke}/>`];

/** One path for all, which keeps thousands of dots small. */
const dots = ({ x, y }: Place, points: readonly Point[], colour: string, size: number): Html =>
  html`<path d="${points.map((point) => `M${x(point[0])} ${y(point[1])}h0`)}" stroke="${colour}" stroke-width="${size}" stroke-linecap="round"/>`;

function linePlot(title: string, { x, y, series, limit, isLow }: LinePlot): Html {
  const all = series.flatMap(({ points }) => points.filter((point) => point !== null));
  const axis = (scale: LinePlot['x'], at: 0 | 1): Axis =>
    axisOf(scale, [...all.map((point) => point[at]), ...(at === 1 && limit ? [limit.value] : [])]);
  const stroke = (index: number): Html =>
    html`fill="none" stroke="${colourOf(index)}" stroke-width="1.5" stroke-dasharray="${DASHES[index % DASHES.length]}"`;
  return framed(
    { title, x: axis(x, 0), y: axis(y, 1), ...(isLow && { height: 80 }) },
    (place) => {
      const curve = line<Point | null>()
        .defined((point) => point !== null)
        .x((point) => place.x(point?.[0] ?? 0))
        .y((point) => place.y(point?.[1] ?? 0));
      const level = limit && html`<path d="M0 ${place.y(limit.value)}H${WIDTH}" ${LIMIT_STROKE}/>`;
      const lines = series.map(({ points }, index) => {
        const dotted = points.filter(
          (point, at): point is Point =>
            point !== null && (points.length <= MOST_DOTS || (!points[at - 1] && !points[at + 1])),
        );
        return html`<path d="${curve(points)}" ${stroke(index)}/>${dots(place, dotted, colourOf(index), 5)}`;
      });
      return [level, lines];
    },
    [
      ...(series.length > 1 ? series.map(({ name }, index) => key(name, stroke(index))) : []),
      ...(limit ? [key(limit.name, LIMIT_STROKE)] : []),
    ],
  );
}

function bandPlot(title: string, { x: time, yTitle, bands }: BandPlot): Html {
  const errors = bands.flatMap(({ least, most }) => [least, most]);
  const axes = { x: axisOf(time), y: axisOf({ kind: 'error', title: yTitle }, errors) };
  return framed({ title: `${title}: ${yTitle}`, ...axes, height: 62 }, ({ x, y }) => {
    const boxes = bands.map(
      ({ from, to, least, most }) => `M${x(from)} ${y(least)}H${x(to)}V${y(most)}H${x(from)}z`,
    );
    return html`<path d="${boxes}" fill="${colourOf(0)}" stroke="${colourOf(0)}" stroke-width=".7"/>`;
  });
}

function scatterPlot(title: string, { xTitle, yTitle, points, circle }: ScatterPlot): Html {
  const reach =
    points.reduce((most, [x, y]) => Math.max(most, Math.abs(x), Math.abs(y)), circle?.radius ?? 0) || 1;
  const axis = (name: string): Axis => axisOf({ kind: 'linear', title: name, steps: 6 }, [-reach, reach]);
  const stroke = html`fill="none" stroke="${colourOf(1)}" stroke-width="2"`;
  return framed(
    { title, x: axis(xTitle), y: axis(yTitle), ...SQUARE },
    ({ x, y }) => [
      dots({ x, y }, points, colourOf(0), 2),
      circle &&
        html`<circle cx="${x(0)}" cy="${y(0)}" r="${rounded(x(circle.radius) - x(0), 1)}" ${stroke}/>`,
    ],
    circle ? [key(circle.name, stroke)] : [],
  );
}

function barPlot(title: string, { xTitle, yTitle, names, series }: BarPlot): Html {
  const width = 0.7 / series.length;
  const all = series.flatMap(({ values }) => values);
  return framed(
    {
      title,
      x: axisOf({ kind: 'names', title: xTitle, names }),
      y: axisOf({ kind: 'error', title: yTitle }, all),
    },
    ({ x, y }) =>
      series.map(({ values }, index) => {
        const bars = values.map((value, at) => {
          const left = at - 0.35 + index * width;
          return value !== null && `M${x(left)} ${y(0)}V${y(value)}H${x(left + width)}V${y(0)}z`;
        });
        return html`<path d="${bars}" fill="${colourOf(index)}"/>`;
      }),
    series.map(({ name }, index) => [name, html`<path d="M0-5h20v10H0z" fill="${colourOf(index)}"/>`]),
  );
}

function stripPlot(title: string, { x: time, lanes }: StripPlot): Html {
  const upwards = lanes.toReversed();
  const names = axisOf({ kind: 'names', title: '', names: upwards.map(({ name }) => name) });
  return framed({ title, x: axisOf(time), y: names, height: 15 * lanes.length }, ({ x, y }) =>
    upwards.map(({ colour, stretches }, at) => {
      const boxes = stretches.map(({ from, to, share }) => {
        const half = 0.4 * Math.max(share, 0.3);
        return `M${x(from)} ${y(at - half)}H${x(to)}V${y(at + half)}H${x(from)}z`;
      });
      return html`<path d="${boxes}" fill="${colour}" stroke="${colour}" stroke-width=".5"/>`;
    }),
  );
}

/** As SVG. The title is for readers who cannot see it. */
export function draw(title: string, plot: Plot): Html {
  switch (plot.kind) {
    case 'lines':
      return linePlot(title, plot);
    case 'bands':
      return bandPlot(title, plot);
    case 'scatter':
      return scatterPlot(title, plot);
    case 'bars':
      return barPlot(title, plot);
    case 'strip':
      return stripPlot(title, plot);
    case 'map':
      return worldMap(title, plot);
  }
}
