import type { Verdict } from '../../figures/verdicts/verdict.ts';
import { DOCUMENTS, REQUIREMENT_TITLES, type StandardName } from '../../standards/requirement.ts';
import { quantity } from '../kit/numbers.ts';
import { type Column, number, type Table, table, text } from '../kit/table.ts';
import { serviceTitle } from './names.ts';

/** A station's, and then those of `orbits`, `coverage` and `compare`. */
const TITLES: Readonly<Record<string, string>> = {
  ...REQUIREMENT_TITLES,
  radialRms: 'Orbit error, radial, RMS',
  alongRms: 'Orbit error, along track, RMS',
  crossRms: 'Orbit error, across track, RMS',
  clockRms: 'Clock error, RMS',
  coverageGlobal: 'Coverage, global average',
  coverageWorstPoint: 'Coverage, worst point',
  worstDayAvailabilityGlobal: 'Availability on the worst day, global average',
  worstDayAvailabilityWorstPoint: 'Availability on the worst day, worst point',
  relativeHorizontal95: 'Relative horizontal, 95%',
  relativeVertical95: 'Relative vertical, 95%',
  relativeHorizontal95WithNoise: 'Relative horizontal with receiver noise, 95%',
  relativeVertical95WithNoise: 'Relative vertical with receiver noise, 95%',
};

export const labelOf = ({ requirement }: Verdict): string => TITLES[requirement] ?? requirement;

export const standardOf = ({ service, standard }: Pick<Verdict, 'service' | 'standard'>): string =>
  `${serviceTitle(service)}: ${DOCUMENTS[standard as StandardName]?.title ?? standard}`;

type Limit = Pick<Verdict, 'limit' | 'unit'>;

/** As its document prints it, with no zeros added. */
export const limitText = ({ limit, unit }: Limit): string => {
  if (limit === null) return '-';
  const [scale, shown] = unit === 'ratio' ? [100, '%'] : unit === 'm/s²' ? [1000, ' mm/s²'] : [1, ` ${unit}`];
  return `${Number((limit * scale).toPrecision(10))}${shown}`;
};

export const boundText = (one: Limit): string | null =>
  one.limit === null ? null : `${one.unit === 'ratio' ? '≥' : '≤'} ${limitText(one)}`;

/** A terminal names a requirement as the JSON does, and a page in words. */
export const VERDICT_COLUMNS: readonly Column<Verdict>[] = [
  { heading: 'Standard', kind: 'name', of: (one) => one.standard, only: 'terminal' },
  { heading: 'Service', kind: 'name', of: (one) => one.service, only: 'terminal' },
  { heading: 'Requirement', kind: 'name', of: (one) => one.requirement, only: 'terminal' },
  { ...text('Requirement', labelOf), only: 'page' },
  number('Value', ({ value, unit }) => quantity(value, unit)),
  number('Limit', boundText),
  { heading: 'Verdict', kind: 'verdict', of: (one) => one.verdict },
  { heading: 'Reason', kind: 'reason', of: (one) => one.reason },
];

export const verdictTable = (verdicts: readonly Verdict[]): Table =>
  table(verdicts, VERDICT_COLUMNS, standardOf);
