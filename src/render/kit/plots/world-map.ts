import { rounded } from '../../../gnss/statistics.ts';
import { type Html, html } from '../markup.ts';
import { degreesAxis } from './axes.ts';
import { framed } from './frame.ts';
import { landPath } from './land.ts';
import type { Box, WorldMap } from './plot.ts';

const WIDTH = 648;
const RING = html`r="5" fill="none" stroke="#0072b2" stroke-width="2.5"`;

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

export function worldMap(title: string, { shades, marker }: WorldMap): Html {
  const axes = { x: degreesAxis('Longitude', 180), y: degreesAxis('Latitude', 90) };
  return framed(
    { title, ...axes, width: WIDTH, height: WIDTH / 2, keepsShape: true },
    ({ x, y }) => [
      shades.map(({ colour, boxes }) => {
        const outlines = joined(boxes).map(
          ({ south, north, west, east }) => `M${x(west)} ${y(south)}H${x(east)}V${y(north)}H${x(west)}z`,
        );
        return html`<path d="${outlines}" fill="${colour}" shape-rendering="crispEdges"/>`;
      }),
      html`<path d="${landPath()}" transform="translate(${x(0)} ${y(0)}) scale(${rounded(WIDTH / 360, 4)})" fill="none" stroke="#333" stroke-width=".6"/>`,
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
