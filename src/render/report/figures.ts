import type { Report } from '../../figures/report.ts';
import { SECOND_CLASSES, type SecondClass } from '../../figures/seconds.ts';
import type { Figures, ServiceReport } from '../../figures/service-report.ts';
import type { Unit } from '../../figures/verdicts/requirements.ts';
import type { RequirementName } from '../../standards/limits.ts';
import type { ServiceName } from '../../standards/services.ts';

export const CLASS_LABELS: Record<SecondClass, string> = {
  noCoverage: 'no coverage',
  missed: 'missed',
  unavailable: 'unavailable',
  unreliable: 'unreliable',
  good: 'good',
};

export const REQUIREMENT_LABELS: Record<RequirementName, string> = {
  coverage: 'Coverage',
  availability: 'Availability',
  availability30Days: 'Availability, 30 days',
  availability60Days: 'Availability, 60 days',
  reliability: 'Reliability',
  reliability365Days: 'Reliability, 365 days',
  horizontal95: 'Horizontal, 95%',
  vertical95: 'Vertical, 95%',
  horizontal9999: 'Horizontal, 99.99%',
  vertical9999: 'Vertical, 99.99%',
  allInViewHorizontal95: 'All-in-view horizontal, 95%',
  allInViewVertical95: 'All-in-view vertical, 95%',
  repeatableHorizontal95: 'Repeatable horizontal, 95%',
  repeatableVertical95: 'Repeatable vertical, 95%',
  timeTransfer95Ns: 'Time against UTC, 95%',
  rangeErrorMax: 'Range error, largest',
  rangeRateMax: 'Range rate error, largest',
  rangeAcceleration95: 'Range acceleration, 95%',
  rangeAccelerationMax: 'Range acceleration, largest',
  satelliteAvailability: 'Satellite availability',
  constellationAvailability: 'Constellation availability',
  pdopAvailability: 'PDOP availability',
  horizontalAvailability: 'Horizontal availability',
  verticalAvailability: 'Vertical availability',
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
  label: REQUIREMENT_LABELS[name],
  unit,
  of,
});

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

/** Leaves out the systems that the receiver does not track. */
export const servicesWithData = ({ services }: Report): [ServiceName, ServiceReport][] =>
  (Object.entries(services) as [ServiceName, ServiceReport][]).filter(
    ([, { coverage, ionosphere }]) => coverage !== null || Object.keys(ionosphere).length > 0,
  );
