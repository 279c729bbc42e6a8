import type { Region } from '../../analysis/coverage/grid.ts';
import {
  type CoverageReport,
  type ForecastReport,
  type Located,
  spotOf,
} from '../../analysis/coverage/report.ts';
import type { Availability, Cell } from '../../analysis/coverage/study.ts';
import type { Forecast } from '../../analysis/forecast.ts';
import { toUtc } from '../../gnss/leap-seconds.ts';
import { linearAxis, timeAxis } from '../kit/axes.ts';
import { csv } from '../kit/csv.ts';
import { colourOf } from '../kit/frame.ts';
import { type Content, type Html, html } from '../kit/html.ts';
import { facts, figure, list, page, table } from '../kit/page.ts';
import { linePlot, type Point, stripPlot } from '../kit/plots.ts';
import { quantity } from '../kit/quantity.ts';
import { WORLD_CREDIT } from '../kit/world.ts';
import { type Box, worldMap } from '../kit/world-map.ts';
import { coverageFacts, coverageSections, forecastFacts, forecastSections, type Section } from './tables.ts';

/** The share of the time that each cell is served: by all satellites, and by the healthy ones. */
export interface CellFigures {
  readonly cells: readonly Cell[];
  readonly all: Float64Array;
  readonly healthyOnly: Float64Array;
}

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

function mapOf(title: string, boxes: readonly Box[], served: Float64Array, figures: Located): Html {
  const shadeOf = Array.from(served, (share) => SHADES.findIndex(({ least }) => share >= least));
  const shades = SHADES.map((shade, index) => ({
    ...shade,
    boxes: boxes.filter((_, cell) => shadeOf[cell] === index),
  }));
  const marker = figures.worstPoint < 1 ? { name: 'worst', ...figures.worstPointAt } : null;
  const caption = `The share of the time for which each cell is served. ${WORLD_CREDIT}`;
  return figure(title, caption, worldMap(title, shades, marker));
}

const sectionHtml = ({ title, rows: [heading = [], ...rows], textColumns }: Section): Html =>
  html`<h2>${title}</h2>${table(heading, rows, textColumns)}`;

const notesHtml = (notes: readonly string[]): Content => notes.length > 0 && list(notes);

export function coverageHtml(report: CoverageReport, { cells, all, healthyOnly }: CellFigures): string {
  const boxes = boxesOf(cells, report.conditions.region);
  const verdicts = report.verdicts.map((one) => [
    html`<span class="whole">${one.standard}</span>`,
    one.requirement,
    quantity(one.value, one.unit),
    `≥ ${quantity(one.limit, one.unit)}`,
    html`<span class="${one.verdict}">${one.verdict}</span>`,
    one.reason,
  ]);
  const heading = ['standard', 'requirement', 'value', 'limit', 'verdict', 'reason'];
  return page('Coverage', [
    facts(coverageFacts(report)),
    notesHtml(report.notes),
    mapOf('Coverage', boxes, all, report),
    report.conditions.unhealthy.length > 0 &&
      mapOf('With healthy satellites only', boxes, healthyOnly, report.healthyOnly),
    [...coverageSections(report)].map(sectionHtml),
    verdicts.length > 0 && html`<h2>Verdicts</h2>${table(heading, verdicts, [0, 1, 4, 5])}`,
  ]);
}

export function forecastHtml(report: ForecastReport, { moments, gaps }: Forecast): string {
  const changes = moments
    .filter(({ inView }, at) => inView !== moments[at - 1]?.inView || inView !== moments[at + 1]?.inView)
    .map(({ time, inView }): Point => [toUtc(time), inView]);
  const startS = changes[0]?.[0] ?? 0;
  const x = timeAxis(startS, startS + report.conditions.durationS);
  const y = linearAxis('Satellites', [0, ...changes.map(([, inView]) => inView)]);
  const stretches = gaps.map(({ start, end }) => ({ from: toUtc(start), to: toUtc(end), share: 1 }));
  const strip = stripPlot('Gaps', x, [{ name: 'no service', colour: colourOf(1), stretches }]);
  const line = linePlot({ title: 'In view', x, y }, [{ name: 'in view', points: changes }]);
  return page('Coverage forecast', [
    facts(forecastFacts(report)),
    notesHtml(report.notes),
    figure('Gaps', 'When the criterion is not met.', strip),
    figure('In view', 'Healthy satellites above the mask.', line),
    [...forecastSections(report)].map(sectionHtml),
  ]);
}

export function cellsCsv({ cells, all, healthyOnly }: CellFigures): string {
  const total = cells.reduce((sum, { weight }) => sum + weight, 0);
  return csv([
    ['latitude_deg', 'longitude_deg', 'weight', 'coverage', 'healthy_only'],
    ...cells.map((cell, at) => [
      ...Object.values(spotOf(cell)),
      cell.weight / total,
      all[at],
      healthyOnly[at],
    ]),
  ]);
}

export const outagesCsv = (outages: readonly Availability[]): string =>
  csv([
    ['out', 'global', 'worst_point', 'latitude_deg', 'longitude_deg'],
    ...outages.map((set) => [
      set.out.join(' '),
      set.mean,
      set.worst,
      ...Object.values(spotOf(set.worstCell)),
    ]),
  ]);

export const gapsCsv = ({ gaps }: ForecastReport): string =>
  csv([
    ['from', 'to', 'seconds', 'fewest_in_view'],
    ...gaps.map(({ from, to, seconds, fewestInView }) => [from, to, seconds, fewestInView]),
  ]);
