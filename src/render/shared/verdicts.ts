import type { Verdict } from '../../figures/verdicts/verdict.ts';
import { REQUIREMENT_TITLES, type RequirementName } from '../../standards/requirement.ts';
import { quantity } from '../kit/numbers.ts';
import { type Column, name, number, type Table, table } from '../kit/table.ts';

export const REQUIREMENT_LABELS: Record<RequirementName, string> = REQUIREMENT_TITLES;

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
