import type { Plotted } from '../../figures/history.ts';
import type { IonosphereModel } from '../../figures/sample.ts';
import type { ServiceReport } from '../../figures/service-report.ts';
import { type Blocks, pair, prose, section } from '../kit/document.ts';
import { count } from '../kit/numbers.ts';
import { number, table, text } from '../kit/table.ts';
import { serviceTitle } from '../shared/names.ts';
import { FIGURES, type Figure, figureText, isMeaningful, type NamedService } from './figures.ts';
import { errorPlots, powerPlot, scatterPlot } from './plots.ts';

const MODELS: Record<IonosphereModel, string> = {
  none: 'none',
  klobuchar: 'Klobuchar',
  'beidou-klobuchar': "BeiDou's Klobuchar",
  'ntcm-g': 'NTCM-G',
  'nequick-g': 'NeQuick-G',
  'dual-frequency': 'two frequencies',
};

function figureTable(
  services: readonly NamedService[],
  heading: string,
  pick: (service: ServiceReport) => ServiceReport['excludingLocal'],
): Blocks {
  const figures = FIGURES.filter(
    (figure) =>
      figure.unit !== 's' && figure.unit !== 'ratio' && services.some(([, one]) => isMeaningful(figure, one)),
  );
  return table(figures, [
    text(heading, (figure) => figure.label),
    ...services.map(([service, one]) =>
      number<Figure>(serviceTitle(service), (figure) => figureText(figure, pick(one))),
    ),
  ]);
}

function samplesText({ samples, ionosphere }: ServiceReport): string {
  const models = Object.entries(ionosphere).map(
    ([model, corrected], _, all) =>
      MODELS[model as IonosphereModel] + (all.length > 1 ? ` in ${count(corrected)}` : ''),
  );
  return `${count(samples)} samples${models.length > 0 ? `; ionosphere correction: ${models.join(', ')}` : ''}.`;
}

export function accuracySection(
  services: readonly NamedService[],
  plotted: Plotted | null | undefined,
): Blocks {
  const hasLocal = services.some(([, one]) => one.seconds.missed !== one.excludingLocal.seconds.missed);
  return section(
    'Position and range errors',
    prose(
      'aside',
      'Over the good seconds of the whole period. Positions are from the best four satellites, unless marked all in view.',
    ),
    figureTable(services, hasLocal ? 'Excluding local causes' : 'Figure', (one) => one.excludingLocal),
    hasLocal && figureTable(services, 'As observed', (one) => one),
    prose('aside', ...services.map(([service, one]) => `${serviceTitle(service)}: ${samplesText(one)}`)),
    powerPlot(services),
    plotted && [
      pair(...services.map((service) => scatterPlot(service, plotted))),
      services.map(([service]) => errorPlots(service, plotted)),
    ],
  );
}
