import type { ComparedStation, RelativeReport, RelativeServices } from '../../figures/relative/report.ts';
import { type Document, section } from '../kit/document.ts';
import { fixed } from '../kit/numbers.ts';
import { type Column, name, number, type Table, table } from '../kit/table.ts';
import { siteText } from '../shared/site.ts';
import { verdictTable } from '../shared/verdicts.ts';

type Row = NonNullable<RelativeServices[keyof RelativeServices]> & { label: string; service: string };

const COLUMNS: readonly Column<Row>[] = [
  name('Error, m', (row) => row.label),
  name('service', (row) => row.service),
  number('samples', (row) => row.samples),
  number('horizontal 95%', (row) => row.horizontal95, fixed),
  number('max', (row) => row.horizontalMax, fixed),
  number('vertical 95%', (row) => row.vertical95, fixed),
  number('max', (row) => row.verticalMax, fixed),
  number('mean east', (row) => row.mean?.east, fixed),
  number('north', (row) => row.mean?.north, fixed),
  number('up', (row) => row.mean?.up, fixed),
];

const rowsOf = (label: string, services: RelativeServices): Row[] =>
  Object.entries(services)
    .filter(([, { samples }]) => samples > 0)
    .map(([service, figures], index) => ({ ...figures, service, label: index === 0 ? label : '' }));

export const relativeTable = (label: string, services: RelativeServices): Table =>
  table(rowsOf(label, services), COLUMNS);

const stationText = ({ station, site }: ComparedStation): string =>
  `${station === null ? '' : `${station}, `}${siteText(site)}`;

export function comparisonDocument({
  a,
  b,
  baseline,
  from,
  to,
  services,
  days,
  notes,
}: RelativeReport): Document {
  const daily = days.length > 1 ? days.flatMap((one) => rowsOf(one.day, one.services)) : [];
  return {
    title: 'Relative accuracy',
    facts: [
      ['A', stationText(a)],
      ['B', stationText(b)],
      ['Baseline', baseline < 1000 ? `${fixed(baseline)} m` : `${fixed(baseline / 1000)} km`],
      ['Period', `${from} to ${to}`],
    ],
    body: [
      table([...rowsOf('A less B', services), ...daily], COLUMNS),
      days.map(({ day, verdicts }) => section(`Verdicts for ${day}`, verdictTable(verdicts))),
    ],
    notes,
  };
}
