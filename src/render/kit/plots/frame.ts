import { rounded } from '../../../gnss/statistics.ts';
import { type Content, type Html, html } from '../markup.ts';
import type { Axis } from './axes.ts';

export interface Frame {
  /** For readers who cannot see the plot. */
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  /** Of the area within the axes, as the marks count. It is stretched to the page, and its text is not. */
  readonly width?: number;
  readonly height?: number;
  /** For a circle or a map, whose height must follow its width. */
  readonly keepsShape?: boolean;
}

/** From values to the drawing's own coordinates. */
export interface Place {
  x(value: number): number;
  y(value: number): number;
}

export const WIDTH = 648;
const CHARACTER_WIDTH = 6.5;
/** The area within the axes on a phone, in pixels. */
const NARROW_WIDTH = 270;

const percentAt = (share: number): string => `${rounded(100 * share, 2)}%`;

/** Where they are crowded, names are turned, and on a phone some numbers give way. */
function labelsAlong({ ticks, scale, isNamed }: Axis, width: number): Content {
  const needed = ticks.reduce((sum, { label }) => sum + (label.length + 1) * CHARACTER_WIDTH, 0);
  const isTurned = needed > (isNamed ? NARROW_WIDTH : width);
  const longest = Math.max(...ticks.map(({ label }) => label.length + 1));
  const stride = isTurned ? 1 : Math.ceil((longest * ticks.length * CHARACTER_WIDTH) / NARROW_WIDTH);
  return ticks.map(({ value, label }, at) => {
    const x = percentAt(scale(value));
    return isTurned
      ? html`<text class="turned" x="${x}" y="100%" dy="5">${label}</text>`
      : html`<text${at % stride > 0 && html` class="spare"`} x="${x}" y="100%" dy="16">${label}</text>`;
  });
}

/** Draws axes, grid and legend round the marks. Each of `keys` is a name and its sample, 20 wide. */
export function framed(
  { title, x, y, width = WIDTH, height = 130, keepsShape = false }: Frame,
  marks: (place: Place) => Content,
  keys: readonly (readonly [name: string, sample: Html])[] = [],
): Html {
  const place: Place = {
    x: (value) => rounded(width * x.scale(value), 1),
    y: (value) => rounded(height * (1 - y.scale(value)), 1),
  };
  const yLabels = y.ticks.map(
    ({ value, label }) => html`<text x="-6" y="${percentAt(1 - y.scale(value))}" dy="4">${label}</text>`,
  );
  const grid = [
    ...x.ticks.map(({ value }) => `M${place.x(value)} 0V${height}`),
    ...y.ticks.map(({ value }) => `M0 ${place.y(value)}H${width}`),
  ];
  const legend = keys.map(
    ([name, sample]) => html`<span><svg viewBox="0 -7 22 14">${sample}</svg>${name}</span>`,
  );
  const size = keepsShape ? `aspect-ratio: ${width} / ${height}` : `height: ${height}px`;
  return html`<div class="plot">${(y.title || keys.length > 0) && html`<div class="keys"><em>${y.title}</em>${legend}</div>`}
<div class="area" style="${size}"><svg role="img" aria-label="${title}">
<svg viewBox="0 0 ${width} ${height}" preserveAspectRatio="none"><path d="${grid}" stroke="#e2e2e2"/>
<path d="M0 0H${width}V${height}H0z" fill="none" stroke="#666"/>${marks(place)}</svg>
<g text-anchor="end">${yLabels}</g><g text-anchor="middle">${labelsAlong(x, width)}</g></svg></div>
<div class="along${x.isNamed && ' named'}"><em>${x.title}</em></div></div>`;
}
