import type { ServiceReport } from '../../figures/service-report.ts';
import { type Blocks, section } from '../kit/document.ts';
import { percent, share } from '../kit/numbers.ts';
import { name, number, type Table, table } from '../kit/table.ts';
import { FIGURES, figureText, type NamedService } from './figures.ts';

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
    [
      ['Samples', ({ samples }) => String(samples)],
      ['Completeness', ({ completeness }) => share(completeness ?? 0)],
      ...lines,
    ],
    [
      name('As observed', ([label]) => label),
      ...services.map(([heading, service]) => number(heading, ([, cell]: Line) => cell(service))),
    ],
  );
}

export const summarySection = (services: readonly NamedService[]): Blocks =>
  section('Summary', sideBySide(services));
