import type { Findings } from '../../figures/findings.ts';
import type { IntegrityReport, JudgedReport } from '../../figures/integrity-report.ts';
import { HIGH_FROM_DEG } from '../../figures/summary.ts';
import { type Blocks, only, paragraph, section, sentencesOf } from '../kit/document.ts';
import { decimals, fixed, share } from '../kit/numbers.ts';
import { type Column, name, number, table } from '../kit/table.ts';
import { serviceTitle } from '../shared/names.ts';
import type { NamedService } from './figures.ts';

/** A service's figures in the CSV file. They are of the seconds without a local cause. */
export const INTEGRITY_FIGURES = [
  ['judgedSeconds', 's'],
  ['judged', 'ratio'],
  ['floorMedian', 'm'],
  ['floor95', 'm'],
  ['floorMax', 'm'],
  ['smoothedErrorRms', 'm'],
  ['smoothedErrorMax', 'm'],
] as const satisfies readonly (readonly [keyof IntegrityReport, string])[];

const JUDGED_COLUMNS: readonly Column<JudgedReport>[] = [
  number('Judged', (one) => one.judged, share),
  number('Smoothed RMS, m', (one) => one.smoothedErrorRms, fixed),
  number('Max, m', (one) => one.smoothedErrorMax, fixed),
  number('Floor median, m', (one) => one.floorMedian, decimals(1)),
  number('95%, m', (one) => one.floor95, decimals(1)),
  number('Worst, m', (one) => one.floorMax, decimals(1)),
];

function serviceTable(services: readonly NamedService[]): Blocks {
  const rows = services.flatMap(([service, { integrity }]) =>
    integrity.judged ? { ...integrity, service } : [],
  );
  return table(rows, [
    name('Service', (one) => serviceTitle(one.service)),
    ...JUDGED_COLUMNS,
    number(`Median above ${HIGH_FROM_DEG}°, m`, (one) => one.high.floorMedian, decimals(1)),
    number('Below, m', (one) => one.low.floorMedian, decimals(1)),
  ]);
}

export const findingSection = (findings: Findings, services: readonly NamedService[]): Blocks =>
  section(
    'The test for faults',
    Object.values(findings).map(({ message }) => paragraph(...sentencesOf(message))),
    only('page', () => serviceTable(services)),
  );
