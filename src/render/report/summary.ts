import type { Figures, ServiceReport } from '../../figures/service-report.ts';
import { type Blocks, section, varying } from '../kit/document.ts';
import { percent } from '../kit/numbers.ts';
import { name, number, type Table, table } from '../kit/table.ts';
import { FIGURES, figureText, type NamedService } from './figures.ts';

const HEADLINES = [
  'goodSeconds',
  'unreliableSeconds',
  'missedSeconds',
  'coverage',
  'availability',
  'reliability',
  'horizontal95',
  'vertical95',
];

/** A row for each service. The rest of its figures are in its own section. */
function headlines(services: readonly NamedService[]): Table {
  const figures = HEADLINES.flatMap((headline) => FIGURES.filter((figure) => figure.name === headline));
  const rows = services.flatMap(([label, service]): (readonly [string, Figures])[] =>
    service.seconds.missed === service.excludingLocal.seconds.missed
      ? [[label, service]]
      : [
          [label, service],
          ['excluding local causes', service.excludingLocal],
        ],
  );
  return table(rows, [
    name('Service, as observed', ([label]) => label),
    ...figures.map((figure) =>
      number(figure.label, ([, of]: (typeof rows)[number]) => figureText(figure, of)),
    ),
  ]);
}

type Line = readonly [label: string, cell: (service: ServiceReport) => string];

/** Every figure, with a column for each service, so that one screen holds them. */
function sideBySide(services: readonly NamedService[]): Table {
  const lines = FIGURES.flatMap((figure): Line[] => {
    const line: Line = [figure.label, (service) => figureText(figure, service)];
    return figure.name === 'reliability'
      ? [line, ['  without local causes', ({ excludingLocal }) => percent(excludingLocal.reliability)]]
      : [line];
  });
  return table<Line>(
    [['Samples', ({ samples }) => String(samples)], ...lines],
    [
      name('As observed', ([label]) => label),
      ...services.map(([heading, service]) => number(heading, ([, cell]: Line) => cell(service))),
    ],
  );
}

export const summarySection = (services: readonly NamedService[]): Blocks =>
  varying((medium) => section('Summary', medium === 'page' ? headlines(services) : sideBySide(services)));
