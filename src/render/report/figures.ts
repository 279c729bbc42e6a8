import type { Report } from '../../figures/report.ts';
import { SECOND_CLASSES, type SecondClass } from '../../figures/seconds.ts';
import type { Figures, ServiceReport } from '../../figures/service-report.ts';
import type { Unit } from '../../figures/verdicts/requirements.ts';
import type { RequirementName } from '../../standards/limits.ts';
import { REQUIREMENT_TITLES } from '../../standards/requirement.ts';
import type { ServiceName } from '../../standards/services.ts';
import { fixed, quantity } from '../kit/numbers.ts';

export const CLASS_LABELS: Record<SecondClass, string> = {
  noCoverage: 'no coverage',
  missed: 'missed',
  unavailable: 'unavailable',
  unreliable: 'unreliable',
  good: 'good',
};

export interface Figure {
  /** The requirement's name, where there is one. */
  readonly name: string;
  readonly label: string;
  /** A DOP or a correlation has none. */
  readonly unit: Unit | 's' | null;
  readonly of: (figures: Figures) => number | null;
}

const required = (name: RequirementName, unit: Unit, of: Figure['of']): Figure => ({
  name,
  label: REQUIREMENT_TITLES[name],
  unit,
  of,
});

/** A service's figures, for the terminal, the page and the CSV file alike. */
export const FIGURES: readonly Figure[] = [
  ...SECOND_CLASSES.map(
    (name): Figure => ({
      name: `${name}Seconds`,
      label: `Seconds: ${CLASS_LABELS[name]}`,
      unit: 's',
      of: ({ seconds }) => seconds[name],
    }),
  ),
  ...(['coverage', 'availability', 'reliability'] as const).map((name) =>
    required(name, 'ratio', (figures) => figures[name]),
  ),
  ...(['horizontal95', 'vertical95', 'horizontal9999', 'vertical9999'] as const).map((name) =>
    required(name, 'm', ({ bestFour }) => bestFour[name]),
  ),
  {
    name: 'horizontalMax',
    label: 'Horizontal, largest good',
    unit: 'm',
    of: ({ bestFour }) => bestFour.horizontalMax,
  },
  required('allInViewHorizontal95', 'm', ({ allInView }) => allInView.horizontal95),
  required('allInViewVertical95', 'm', ({ allInView }) => allInView.vertical95),
  required('repeatableHorizontal95', 'm', ({ repeatable }) => repeatable.horizontal95),
  required('repeatableVertical95', 'm', ({ repeatable }) => repeatable.vertical95),
  {
    name: 'timeTransfer95Ns',
    label: 'Station clock against UTC, 95%',
    unit: 'ns',
    of: (all) => all.timeTransfer95Ns,
  },
  ...(['pdop', 'wpdop'] as const).flatMap((dop): Figure[] => [
    { name: `${dop}Mean`, label: `${dop.toUpperCase()}, mean`, unit: null, of: (all) => all[dop].mean },
    {
      name: `${dop}Correlation`,
      label: `${dop.toUpperCase()}, correlation with the 3D error`,
      unit: null,
      of: (all) => all[dop].correlation,
    },
  ]),
];

/** Without a reference clock, the time figure tells only how the receiver steers its own. */
export const isMeaningful = ({ unit, of }: Figure, figures: Figures): boolean =>
  of(figures) !== null && (unit !== 'ns' || figures.hasReferenceClock);

export function figureText(figure: Figure, figures: Figures): string {
  const { unit, of } = figure;
  if (!isMeaningful(figure, figures)) return '-';
  if (unit === 's') return fixed(of(figures), 0);
  return unit === null ? fixed(of(figures)) : quantity(of(figures), unit);
}

export type NamedService = readonly [name: ServiceName, service: ServiceReport];

/** Leaves out the systems that the receiver does not track, and its own fix, which has no coverage. */
export const isRanged = ({ coverage, ionosphere }: ServiceReport): boolean =>
  coverage !== null || Object.keys(ionosphere).length > 0;

export const namedServices = ({ services }: Report): NamedService[] =>
  Object.entries(services) as NamedService[];

/**
 * Those that were measured, or judged by other means. Where there is none, all: navigation files alone still
 * tell each satellite's status.
 */
export function shownServices(report: Report): NamedService[] {
  const all = namedServices(report);
  const isMeasured = ([, one]: NamedService): boolean => isRanged(one) || one.availability !== null;
  const isJudged = ([name]: NamedService): boolean =>
    report.verdicts.some(({ service, verdict }) => service === name && verdict !== 'inconclusive');
  return all.some(isMeasured) ? all.filter((one) => isMeasured(one) || isJudged(one)) : all;
}
