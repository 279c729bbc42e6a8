import { rounded } from '../../../gnss/statistics.ts';
import { type Content, type Html, html } from '../markup.ts';
import type { Axis } from './axes.ts';

export interface Frame {
  /** For readers who cannot see the plot. */
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  /** Of the area within the axes. The default width fills a page. */
  readonly width?: number;
  readonly height?: number;
}

/** From values to the drawing's own coordinates. */
export interface Place {
  x(value: number): number;
  y(value: number): number;
}

const MARGIN = { left: 78, right: 34, top: 24, bottom: 42 };
const CHARACTER_WIDTH = 6.5;

/** Draws axes, grid and legend round the marks. Each of `keys` is a name and its sample, 20 wide. */
export function framed(
  { title, x, y, width = 648, height = 150 }: Frame,
  marks: (place: Place) => Content,
  keys: readonly (readonly [name: string, sample: Html])[] = [],
): Html {
  const place: Place = {
    x: (value) => rounded(width * x.scale(value), 1),
    y: (value) => rounded(height * (1 - y.scale(value)), 1),
  };
  const isCrowded = x.ticks.reduce((sum, { label }) => sum + (label.length + 1) * CHARACTER_WIDTH, 0) > width;
  const xLabels = x.ticks.map(({ value, label }) =>
    isCrowded
      ? html`<text transform="translate(${place.x(value) + 4} ${height + 3}) rotate(-90)" text-anchor="end">${label}</text>`
      : html`<text x="${place.x(value)}" y="${height + 18}">${label}</text>`,
  );
  const yLabels = y.ticks.map(
    ({ value, label }) => html`<text x="-6" y="${place.y(value) + 4}">${label}</text>`,
  );
  const grid = [
    ...x.ticks.map(({ value }) => `M${place.x(value)} 0V${height + 3}`),
    ...y.ticks.map(({ value }) => `M-3 ${place.y(value)}H${width}`),
  ];
  let left = 0;
  const legend = keys.map(([name, sample]) => {
    const key = html`<g transform="translate(${left} -13)">${sample}<text x="25" y="4">${name}</text></g>`;
    left += 36 + name.length * CHARACTER_WIDTH;
    return key;
  });
  const size = [width + MARGIN.left + MARGIN.right, height + MARGIN.top + MARGIN.bottom].join(' ');
  return html`<svg role="img" aria-label="${title}" viewBox="${-MARGIN.left} ${-MARGIN.top} ${size}">
<path d="${grid}" stroke="#e2e2e2"/><rect width="${width}" height="${height}" fill="none" stroke="#666"/>
${marks(place)}${legend}<g text-anchor="end">${yLabels}</g>
<g text-anchor="middle">${xLabels}<text x="${width / 2}" y="${height + (isCrowded ? 39 : 34)}">${x.title}</text>
<text transform="translate(-58 ${height / 2}) rotate(-90)">${y.title}</text></g></svg>`;
}
