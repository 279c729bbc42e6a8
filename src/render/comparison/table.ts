import type { ComparedStation, RelativeReport, RelativeServices } from '../../figures/relative/report.ts';
import { DEGREE } from '../../gnss/constants.ts';
import { toGeodetic } from '../../gnss/geodesy.ts';
import { fixed, printable, type Row, table } from '../kit/terminal.ts';
import { verdictTable } from '../verdicts/table.ts';

const HEADING = [
  'Error, m',
  'service',
  'samples',
  'horizontal 95%',
  'max',
  'vertical 95%',
  'max',
  'mean east',
  'north',
  'up',
];

export function printComparison(report: RelativeReport, { json }: { json?: boolean }): void {
  const text = json ? JSON.stringify(report, null, 2) : [...sections(report)].join('\n\n');
  process.stdout.write(`${text}\n`);
}

function* sections({ a, b, baseline, from, to, services, days, notes }: RelativeReport): Generator<string> {
  const heading: Row[] = [
    ['A', describeStation(a)],
    ['B', describeStation(b)],
    ['Baseline', baseline < 1000 ? `${fixed(baseline)} m` : `${fixed(baseline / 1000)} km`],
    ['Period', `${from} to ${to}`],
  ];
  yield table(heading, [0, 1]);
  const daily = days.length > 1 ? days.flatMap((one) => rowsOf(one.day, one.services)) : [];
  yield table([HEADING, ...rowsOf('A less B', services), ...daily], [0, 1]);
  for (const { day, verdicts } of days) {
    if (verdicts.length > 0) yield verdictTable(`Verdicts for ${day}`, verdicts);
  }
  if (notes.length > 0) yield notes.join('\n');
}

function describeStation({ station, site }: ComparedStation): string {
  const { latitudeRad, longitudeRad, heightM } = toGeodetic(site.ecef);
  const position = `${fixed(latitudeRad / DEGREE, 7)},${fixed(longitudeRad / DEGREE, 7)},${fixed(heightM)}`;
  return `${station === null ? '' : `${printable(station)}, `}${position} (${site.origin})`;
}

const rowsOf = (label: string, services: RelativeServices): Row[] =>
  Object.entries(services)
    .filter(([, { samples }]) => samples > 0)
    .map(([name, { samples, horizontal95, horizontalMax, vertical95, verticalMax, mean }], index) => [
      index === 0 ? label : '',
      name,
      String(samples),
      ...[horizontal95, horizontalMax, vertical95, verticalMax, mean?.east, mean?.north, mean?.up].map(
        (metres) => fixed(metres),
      ),
    ]);
