import type { Verdict } from '../../figures/verdicts/verdict.ts';
import type { RequirementName } from '../../standards/limits.ts';
import { quantity } from '../kit/numbers.ts';
import { type Column, name, number, type Table, table } from '../kit/table.ts';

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

export const labelOf = ({ requirement }: Verdict): string =>
  REQUIREMENT_LABELS[requirement as RequirementName] ?? requirement;

export const standardOf = ({ service, standard }: Verdict): string => `${service} against ${standard}`;

const limitOf = ({ limit, unit }: Verdict): string | null =>
  limit === null ? null : `${unit === 'ratio' ? '≥' : '≤'} ${quantity(limit, unit)}`;

/** A terminal names a requirement as the JSON does, and a page in words. */
export const VERDICT_COLUMNS: readonly Column<Verdict>[] = [
  { heading: 'Standard', kind: 'name', of: (one) => one.standard, only: 'terminal' },
  { heading: 'Service', kind: 'name', of: (one) => one.service, only: 'terminal' },
  { heading: 'Requirement', kind: 'name', of: (one) => one.requirement, only: 'terminal' },
  { ...name('Requirement', labelOf), only: 'page' },
  number('Value', ({ value, unit }) => quantity(value, unit)),
  number('Limit', limitOf),
  { heading: 'Verdict', kind: 'verdict', of: (one) => one.verdict },
  { heading: 'Reason', kind: 'reason', of: (one) => one.reason },
];

export const verdictTable = (verdicts: readonly Verdict[]): Table =>
  table(verdicts, VERDICT_COLUMNS, standardOf);
