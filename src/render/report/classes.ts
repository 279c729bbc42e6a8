import type { Plotted } from '../../figures/history.ts';
import { SECOND_CLASSES } from '../../figures/seconds.ts';
import type { Figures } from '../../figures/service-report.ts';
import { type Blocks, prose, section } from '../kit/document.ts';
import { count, percent, share } from '../kit/numbers.ts';
import { type Column, name, number, table } from '../kit/table.ts';
import { serviceTitle } from '../shared/names.ts';
import { CLASS_LABELS, type NamedService } from './figures.ts';
import { classPlot } from './plots.ts';

type Row = readonly [label: string, figures: Figures];

export function classSection(
  services: readonly NamedService[],
  plotted: Plotted | null | undefined,
  caveat: Blocks,
): Blocks {
  const rows = services.flatMap(([service, figures]): Row[] => [
    [serviceTitle(service), figures],
    ...(figures.seconds.missed === figures.excludingLocal.seconds.missed
      ? []
      : [['\u2003excluding local causes', figures.excludingLocal] as const]),
  ]);
  const label = name<Row>('Service', ([title]) => title);
  const cards = (columns: Column<Row>[]): Blocks => ({ ...table(rows, columns), isProse: true });
  return section(
    'Every second of the period',
    prose(
      'aside',
      'Each second is in one of five classes. Missed seconds were not measured. No coverage, unavailable and unreliable count against the system, unless a local cause was at work.',
      'The ratios speak only for the share of the period that has data.',
    ),
    cards([
      label,
      ...SECOND_CLASSES.map((kind) =>
        number<Row>(`${CLASS_LABELS[kind]}, s`, ([, { seconds }]) => seconds[kind], count),
      ),
    ]),
    cards([
      label,
      number('data', ([, one]) => one.completeness, share),
      ...(['coverage', 'availability', 'reliability'] as const).map((ratio) =>
        number<Row>(ratio, ([, one]) => one[ratio], percent),
      ),
    ]),
    caveat,
    plotted && services.map(([service]) => classPlot(service, plotted)),
  );
}
