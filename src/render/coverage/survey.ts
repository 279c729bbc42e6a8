import {
  type CoverageReport,
  type Extreme,
  type Figures,
  type Located,
  spotOf,
} from '../../analysis/coverage/report.ts';
import type { Survey } from '../../analysis/coverage/survey.ts';
import { type Blocks, type DataDocument, type Fact, only, section } from '../kit/document.ts';
import { fixed, percent } from '../kit/numbers.ts';
import { name, number, type Table, table, text } from '../kit/table.ts';
import { verdictTable } from '../shared/verdicts.ts';
import { conditionFacts, spotText } from './conditions.ts';
import { coverageMaps } from './map.ts';

/** Coverage lies so near 1 that it needs five decimals. Rounded down, so that only a perfect figure is 100%. */
const finePercent = (ratio: number): string => `${(Math.floor(ratio * 1e7 + 1e-4) / 1e5).toFixed(5)}%`;

function factsOf({ conditions, meanInView }: CoverageReport): Fact[] {
  const { grid, cells, region, altitudeM } = conditions;
  const area = region
    ? `latitudes ${region.southDeg}° to ${region.northDeg}°, longitudes ${region.westDeg}° to ${region.eastDeg}°`
    : 'the globe';
  const size = grid === 'gost' ? "GOST's grid" : `${grid}°`;
  return [
    ...conditionFacts(conditions),
    ['Grid', `${cells} cells of ${size} over ${area}, at a height of ${altitudeM} m`],
    ['In view', `${fixed(meanInView)} satellites on average`],
  ];
}

const overallOf = ({ conditions }: CoverageReport): string => (conditions.region ? 'region' : 'global');

function coverageTable(report: CoverageReport): Table {
  const rows: [string, Located][] = [['all', report]];
  if (report.conditions.unhealthy.length > 0) rows.push(['healthy only', report.healthyOnly]);
  return table(rows, [
    name('satellites', ([label]) => label),
    number(overallOf(report), ([, one]) => one.global, finePercent),
    number('worst point', ([, one]) => one.worstPoint, finePercent),
    name('at', ([, one]) => (one.worstPoint < 1 ? spotText(one.worstPointAt) : '')),
  ]);
}

type OutageRow = Figures & Partial<Extreme> & { harm: string; count?: string; sets?: number };

function outageTable(report: CoverageReport): Table {
  const rows = Object.entries(report.outages).flatMap(([count, { sets, least, mean, most }]): OutageRow[] => [
    { ...least, harm: 'least', count, sets },
    { ...mean, harm: 'mean' },
    { ...most, harm: 'most' },
  ]);
  return table(rows, [
    name('out', (row) => row.count),
    number('sets', (row) => row.sets ?? ''),
    name('harm', (row) => row.harm),
    number(overallOf(report), (row) => row.global, percent),
    text('without', (row) => row.globalOut?.join(' ')),
    number('worst point', (row) => row.worstPoint, percent),
    text('without', (row) => row.worstPointOut?.join(' ')),
  ]);
}

const accuracySection = ({ accuracy }: CoverageReport): Blocks =>
  accuracy &&
  section(
    `Position error in metres, from a range error of ${accuracy.rangeError} m RMS`,
    table(['north', 'east', 'horizontal', 'vertical'] as const, [
      name('axis', (axis) => axis),
      number('95%', (axis) => accuracy.p95[axis], fixed),
      number('99.99%', (axis) => accuracy.p9999[axis], fixed),
    ]),
  );

const thresholdSection = ({ thresholds }: CoverageReport): Blocks =>
  thresholds &&
  section(
    'BD 210009 thresholds: 90% at the worst point, with the worst two satellites out',
    table(Object.entries(thresholds), [
      name('DOP', ([dop]) => dop.toUpperCase()),
      number('threshold', ([, one]) => one.dop, fixed),
      text('without', ([, one]) => one.out.join(' ')),
      name('at', ([, one]) => spotText(one.at)),
    ]),
  );

function cellData({ cells, all, healthyOnly }: Survey): Table {
  const total = cells.reduce((sum, { weight }) => sum + weight, 0);
  const rows = cells.map((cell, at) => ({ ...spotOf(cell), weight: cell.weight / total, at }));
  return table(rows, [
    number('latitude_deg', (row) => row.latitudeDeg),
    number('longitude_deg', (row) => row.longitudeDeg),
    number('weight', (row) => row.weight),
    number('coverage', ({ at }) => all[at]),
    number('healthy_only', ({ at }) => healthyOnly[at]),
  ]);
}

/** What `--outages-csv` writes. */
export const outageData = ({ outages }: Survey): Table =>
  table(outages, [
    text('out', (set) => set.out.join(' ')),
    number('global', (set) => set.mean),
    number('worst_point', (set) => set.worst),
    number('latitude_deg', (set) => spotOf(set.worstCell).latitudeDeg),
    number('longitude_deg', (set) => spotOf(set.worstCell).longitudeDeg),
  ]);

export function surveyDocument(survey: Survey): DataDocument {
  const { report } = survey;
  return {
    title: 'Coverage',
    facts: factsOf(report),
    body: [
      only('page', () => coverageMaps(survey)),
      section('Coverage', coverageTable(report)),
      section('Outages', outageTable(report)),
      accuracySection(report),
      thresholdSection(report),
      section('Verdicts', verdictTable(report.verdicts)),
    ],
    notes: report.notes,
    data: () => cellData(survey),
  };
}
