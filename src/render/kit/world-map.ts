import { rounded } from '../../gnss/statistics.ts';
import type { Axis } from './axes.ts';
import { framed } from './frame.ts';
import { type Html, html } from './html.ts';
import { landPath } from './world.ts';

/** In degrees. */
export interface Box {
  readonly south: number;
  readonly north: number;
  readonly west: number;
  readonly east: number;
}

export interface Shade {
  readonly name: string;
  readonly colour: string;
  readonly boxes: readonly Box[];
}

export interface Marker {
  readonly name: string;
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
}

const WIDTH = 648;
const RING = html`r="5" fill="none" stroke="#0072b2" stroke-width="2.5"`;

const degreesAxis = (title: string, reach: number): Axis => ({
  title,
  ticks: Array.from({ length: reach / 15 + 1 }, (_, index) => 30 * index - reach).map((value) => ({
    value,
    label: `${value}°`,
  })),
  share: (value) => (value + reach) / (2 * reach),
});

/** Neighbours in a row become one box, which keeps a fine grid's page small. */
function joined(boxes: readonly Box[]): Box[] {
  const runs: Box[] = [];
  for (const box of boxes) {
    const last = runs.at(-1);
    if (last?.south === box.south && Math.abs(last.east - box.west) < 1e-6) {
      runs[runs.length - 1] = { ...last, east: box.east };
    } else runs.push(box);
  }
  return runs;
}

/** Shaded cells under the coastlines, with longitude and latitude as plain axes. */
export function worldMap(title: string, shades: readonly Shade[], marker: Marker | null): Html {
  const axes = { x: degreesAxis('Longitude', 180), y: degreesAxis('Latitude', 90) };
  return framed(
    { title, ...axes, width: WIDTH, height: WIDTH / 2 },
    ({ x, y }) => [
      shades.map(({ colour, boxes }) => {
        const outlines = joined(boxes).map(
          ({ south, north, west, east }) => `M${x(west)} ${y(south)}H${x(east)}V${y(north)}H${x(west)}z`,
        );
        return html`<path d="${outlines}" fill="${colour}" shape-rendering="crispEdges"/>`;
      }),
      html`<path d="${landPath()}" transform="translate(${x(0)} ${y(0)}) scale(${rounded(WIDTH / 360, 4)})" fill="none" stroke="#333" stroke-width=".35"/>`,
      marker && html`<circle cx="${x(marker.longitudeDeg)}" cy="${y(marker.latitudeDeg)}" ${RING}/>`,
    ],
    [
      ...shades.map(
        ({ name, colour }) => [name, html`<path d="M6-5h14v10H6z" fill="${colour}" stroke="#999"/>`] as const,
      ),
      ...(marker ? [[marker.name, html`<circle cx="14" ${RING}/>`] as const] : []),
    ],
  );
}
