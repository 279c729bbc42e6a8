import type { Report } from '../../figures/report.ts';
import type { SisFigures, SisPart } from '../../figures/signal-in-space/report.ts';
import { type Blocks, only, paragraph, section } from '../kit/document.ts';
import { fixed, readableTime } from '../kit/numbers.ts';
import { name, number, type Table, table } from '../kit/table.ts';
import { withoutSliver } from '../shared/days.ts';
import { systemTitle } from '../shared/names.ts';

type Row = readonly [name: string, figures: SisFigures];

/** By their names in JSON and CSV. */
export const SIS_LENGTHS = {
  radialRms: 'Radial',
  alongRms: 'Along',
  crossRms: 'Cross',
  clockRms: 'Clock',
  sisreRms: 'SISRE',
  sisre95: '95%',
  sisre999: '99.9%',
  worstMax: 'Worst',
} as const;

const SOURCES = {
  corrections: 'the corrections',
  'precise-orbits': 'precise orbits',
  both: 'corrections and precise orbits',
} as const;

const rowsOf = (named: SisPart['systems'] | SisPart['satellites'], prefix = ''): Row[] =>
  Object.entries(named).flatMap(([label, figures]) =>
    figures ? [[prefix + systemTitle(label), figures] as const] : [],
  );

const errorTable = (by: string, rows: readonly Row[]): Table =>
  table(rows, [
    name(by, ([label]) => label),
    number('Samples', ([, one]) => one.samples),
    ...Object.entries(SIS_LENGTHS).map(([key, title]) =>
      number(title, ([, one]: Row) => one[key as keyof typeof SIS_LENGTHS], fixed),
    ),
  ]);

export function signalInSpaceSection({ signalInSpace }: Report): Blocks {
  if (!signalInSpace) return null;
  const { from, to, systems, satellites, source } = signalInSpace;
  const days = withoutSliver(from, signalInSpace.days);
  const daily = days.length > 1 ? days.flatMap(({ day, systems }) => rowsOf(systems, `${day} `)) : [];
  return section(
    `Signal-in-space error by ${SOURCES[source]}, m`,
    paragraph(
      `From ${readableTime(from)} to ${readableTime(to)} UTC, for the whole Earth.`,
      'RMS of broadcast less precise, then quantiles of SISRE, and the largest range error at any place.',
    ),
    errorTable('System', rowsOf(systems)),
    errorTable('Day', daily),
    only('page', () => errorTable('Satellite', rowsOf(satellites))),
  );
}
