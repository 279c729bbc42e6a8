import type { Region } from '../../analysis/coverage/grid.ts';
import type { Located } from '../../analysis/coverage/report.ts';
import type { Cell } from '../../analysis/coverage/study.ts';
import type { Survey } from '../../analysis/coverage/survey.ts';
import { type Blocks, figure } from '../kit/document.ts';
import { type Box, WORLD_CREDIT } from '../kit/plots/plot.ts';

/** Darker is worse, so that the map also reads in grey. A cell takes the first shade that it reaches. */
const SHADES = [
  { least: 1, name: '100%', colour: '#f2f6f8' },
  { least: 0.999, name: '≥ 99.9%', colour: '#ffe699' },
  { least: 0.99, name: '≥ 99%', colour: '#fdb863' },
  { least: 0.97, name: '≥ 97%', colour: '#ee7733' },
  { least: 0.9, name: '≥ 90%', colour: '#c1272d' },
  { least: 0, name: '< 90%', colour: '#5c0a2e' },
];

/** A grid is rows of equal height, each cut into equal cells. */
function boxesOf(cells: readonly Cell[], region: Region | null): Box[] {
  const { southDeg = -90, northDeg = 90, westDeg = -180, eastDeg = 180 } = region ?? {};
  const spanDeg = eastDeg - westDeg + (eastDeg < westDeg ? 360 : 0);
  const columns = new Map<number, number>();
  for (const { latitudeDeg } of cells) columns.set(latitudeDeg, (columns.get(latitudeDeg) ?? 0) + 1);
  const halfHeight = (northDeg - southDeg) / columns.size / 2;
  return cells.map(({ latitudeDeg, longitudeDeg }) => {
    const halfWidth = spanDeg / (columns.get(latitudeDeg) ?? 1) / 2;
    return {
      south: latitudeDeg - halfHeight,
      north: latitudeDeg + halfHeight,
      west: Math.max(-180, longitudeDeg - halfWidth),
      east: Math.min(180, longitudeDeg + halfWidth),
    };
  });
}

function mapOf(title: string, boxes: readonly Box[], served: Float64Array, figures: Located): Blocks {
  const shadeOf = Array.from(served, (share) => SHADES.findIndex(({ least }) => share >= least));
  const shades = SHADES.map((shade, index) => ({
    ...shade,
    boxes: boxes.filter((_, cell) => shadeOf[cell] === index),
  }));
  const marker = figures.worstPoint < 1 ? { name: 'worst', ...figures.worstPointAt } : null;
  const caption = `The share of the time for which each cell is served. ${WORLD_CREDIT}`;
  return figure(title, caption, { kind: 'map', shades, marker });
}

export function coverageMaps({ report, cells, all, healthyOnly }: Survey): Blocks {
  const boxes = boxesOf(cells, report.conditions.region);
  return [
    mapOf('Coverage', boxes, all, report),
    report.conditions.unhealthy.length > 0 &&
      mapOf('With healthy satellites only', boxes, healthyOnly, report.healthyOnly),
  ];
}
