import { rounded } from '../../gnss/statistics.ts';
import { type Axis, errorAxis, linearAxis, namesAxis } from './axes.ts';
import { colourOf, type Frame, framed, HALF_WIDTH } from './frame.ts';
import { type Html, html } from './html.ts';

export type Point = readonly [x: number, y: number];

export interface Series {
  readonly name: string;
  /** Null breaks the line. */
  readonly points: readonly (Point | null)[];
}

/** Beyond this many, dots would merge. */
const MOST_DOTS = 62;
const DASHES = ['none', '6 3', '2 3', '8 3 2 3'];

export function linePlot(frame: Frame, series: readonly Series[]): Html {
  const stroke = (index: number): Html =>
    html`fill="none" stroke="${colourOf(index)}" stroke-width="1.5" stroke-dasharray="${DASHES[index % DASHES.length]}"`;
  return framed(
    frame,
    ({ x, y }) =>
      series.map(({ points }, index) => {
        const line = points.map(
          (point, at) => point && `${points[at - 1] ? 'L' : 'M'}${x(point[0])} ${y(point[1])}`,
        );
        const dots = points.map((point, at) => {
          const isAlone = !points[at - 1] && !points[at + 1];
          return point && (isAlone || points.length <= MOST_DOTS) && `M${x(point[0])} ${y(point[1])}h0`;
        });
        return html`<path d="${line}" ${stroke(index)}/><path d="${dots}" stroke="${colourOf(index)}" stroke-width="5" stroke-linecap="round"/>`;
      }),
    series.length > 1
      ? series.map(({ name }, index) => [name, html`<path d="M0 0h20" ${stroke(index)}/>`])
      : [],
  );
}

export interface Band {
  readonly from: number;
  readonly to: number;
  readonly least: number;
  readonly most: number;
}

/** A thinned series, drawn from the least to the most of each stretch so that no peak is lost. */
export function bandPlot(frame: Frame, bands: readonly Band[]): Html {
  return framed(frame, ({ x, y }) => {
    const boxes = bands.map(
      ({ from, to, least, most }) => `M${x(from)} ${y(least)}H${x(to)}V${y(most)}H${x(from)}z`,
    );
    return html`<path d="${boxes}" fill="${colourOf(0)}" stroke="${colourOf(0)}" stroke-width=".7"/>`;
  });
}

export interface Scatter {
  readonly title: string;
  readonly xTitle: string;
  readonly yTitle: string;
  readonly points: readonly Point[];
  readonly circle: { readonly name: string; readonly radius: number } | null;
}

/** Square, about the origin, with one scale on both axes. */
export function scatterPlot({ title, xTitle, yTitle, points, circle }: Scatter): Html {
  const reach =
    points.reduce((most, [x, y]) => Math.max(most, Math.abs(x), Math.abs(y)), circle?.radius ?? 0) || 1;
  const axis = (name: string): Axis => linearAxis(name, [-reach, reach], 8);
  const stroke = html`fill="none" stroke="${colourOf(1)}" stroke-width="2"`;
  return framed(
    { title, x: axis(xTitle), y: axis(yTitle), width: HALF_WIDTH, height: HALF_WIDTH },
    ({ x, y }) => [
      html`<path d="${points.map((point) => `M${x(point[0])} ${y(point[1])}h0`)}" stroke="${colourOf(0)}" stroke-width="2" stroke-linecap="round"/>`,
      circle &&
        html`<circle cx="${x(0)}" cy="${y(0)}" r="${rounded(x(circle.radius) - x(0), 1)}" ${stroke}/>`,
    ],
    circle ? [[circle.name, html`<path d="M0 0h20" ${stroke}/>`]] : [],
  );
}

export interface Bars {
  readonly title: string;
  readonly xTitle: string;
  readonly yTitle: string;
  readonly names: readonly string[];
  /** Each has a value for each name. They stand side by side, in this order. */
  readonly series: readonly { readonly name: string; readonly values: readonly (number | null)[] }[];
}

export function barPlot({ title, xTitle, yTitle, names, series }: Bars): Html {
  const width = 0.7 / series.length;
  const yAxis = errorAxis(
    yTitle,
    series.flatMap(({ values }) => values),
  );
  return framed(
    { title, x: namesAxis(xTitle, names), y: yAxis },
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

export interface Lane {
  readonly name: string;
  readonly colour: string;
  /** A stretch is as tall as its share, from 0 to 1, but never too low to see. */
  readonly stretches: readonly { readonly from: number; readonly to: number; readonly share: number }[];
}

/** A named lane for each state, the first on top, so that nothing rests on colour. */
export function stripPlot(title: string, xAxis: Axis, lanes: readonly Lane[]): Html {
  const upwards = lanes.toReversed();
  const yAxis = namesAxis(
    '',
    upwards.map(({ name }) => name),
  );
  return framed({ title, x: xAxis, y: yAxis, height: 17 * lanes.length }, ({ x, y }) =>
    upwards.map(({ colour, stretches }, at) => {
      const boxes = stretches.map(({ from, to, share }) => {
        const half = 0.4 * Math.max(share, 0.3);
        return `M${x(from)} ${y(at - half)}H${x(to)}V${y(at + half)}H${x(from)}z`;
      });
      return html`<path d="${boxes}" fill="${colour}" stroke="${colour}" stroke-width=".5"/>`;
    }),
  );
}
