import type { DistanceFigures } from '../../analysis/orbits/consistency.ts';
import type { FiguresByName, OrbitReport } from '../../analysis/orbits/report.ts';
import { type ErrorFigures, PARTS } from '../../analysis/orbits/tally.ts';
import { type Blocks, type DataDocument, only, prose, section } from '../kit/document.ts';
import { decimals, fixed, fixedPair, readableTime } from '../kit/numbers.ts';
import { name, number, records, type Table, table, type Value } from '../kit/table.ts';
import { withoutSliver } from '../shared/days.ts';
import { systemTitle } from '../shared/names.ts';
import { verdictTable } from '../shared/verdicts.ts';
import { orbitPlots } from './plots.ts';

type Named<Figures> = readonly [name: string, figures: Figures];

const OUTLIER_KINDS = {
  orbit: 'orbit',
  clock: 'clock',
  closure: 'forward against backward',
  cnav: 'CNAV against LNAV',
} as const;

const LUNISOLAR: Readonly<Record<string, string>> = {
  constant: 'constant, as broadcast',
  linear: 'linear between data sets',
  computed: 'computed',
};

/** A system's letter, or a letter and a kind of orbit, in words. */
const inWords = (named: FiguresByName, prefix = ''): Named<ErrorFigures>[] =>
  Object.entries(named).map(([key, figures]) => [
    prefix + key.split('-').map(systemTitle).join(' '),
    figures,
  ]);

const errorSection = (by: string, rows: readonly Named<ErrorFigures>[]): Blocks =>
  section(
    `Broadcast less precise by ${by}: RMS / 95%, m`,
    table(rows, [
      name(by, ([label]) => label),
      number('samples', ([, one]) => one.samples),
      ...PARTS.map(({ title, rms, p95 }) =>
        number(title, ([, one]: Named<ErrorFigures>) => fixedPair(one[rms], one[p95])),
      ),
      number('over 100 m', ([, one]) => one.over100m),
    ]),
  );

const distanceTable = (by: string, rows: readonly Named<DistanceFigures>[]): Table =>
  table(rows, [
    name(by, ([label]) => label),
    number('samples', ([, one]) => one.samples),
    number('median', ([, one]) => one.median, fixed),
    number('RMS', ([, one]) => one.rms3d, fixed),
    number('95%', ([, one]) => one.error3d95, fixed),
    number('over 100 m', ([, one]) => one.over100m),
  ]);

const outlierTable = ({ outliers }: OrbitReport): Table =>
  table(outliers, [
    name('satellite', (one) => one.satellite),
    name('kind', (one) => OUTLIER_KINDS[one.kind]),
    name('from, UTC', (one) => readableTime(one.from)),
    name('to', (one) => readableTime(one.to)),
    number('samples', (one) => one.samples),
    number('largest, m', (one) => one.largest, decimals(1)),
  ]);

const offsetTable = ({ utcOffsets }: OrbitReport): Table =>
  table(utcOffsets, [
    name('system', (one) => systemTitle(one.system)),
    name('day', (one) => one.day),
    number('offset', (one) => one.offsetNs, fixed),
    number('step', (one) => one.stepNs, fixed),
  ]);

/** A row for each system, orbit type and satellite over the period, and for each system on each day. */
function dataOf({ systems, orbitTypes, satellites, days }: OrbitReport): Table {
  const rows = (scope: string, named: FiguresByName, day = ''): Record<string, Value>[] =>
    Object.entries(named).map(([name, { over100mSatellites, ...figures }]) => ({
      scope,
      name,
      day,
      ...figures,
    }));
  return records(
    [
      ...rows('system', systems),
      ...rows('orbitType', orbitTypes),
      ...rows('satellite', satellites),
      ...days.flatMap(({ day, systems }) => rows('day', systems, day)),
    ],
    [
      ...['scope', 'name', 'day', 'samples', 'clockSamples', 'withoutAntennaOffset', 'over100m'],
      ...PARTS.flatMap(({ rms, p95 }) => [rms, p95]),
    ],
  );
}

const LEGEND = prose(
  'aside',
  'Radial, along and cross are the axes of the orbit. SISRE is the signal-in-space range error, averaged over the part of the Earth that sees the satellite.',
  'Samples over 100 m are counted apart, and left out of the other columns.',
);

export function orbitsDocument(report: OrbitReport): DataDocument {
  const { from, to, step, leftOut, glonassClosure, cnavAgainstLnav, verdicts, notes } = report;
  const days = withoutSliver(from, report.days);
  const daily = days.flatMap(({ day, systems }) => inWords(systems, `${day} `));
  return {
    title: 'Broadcast orbits and clocks',
    facts: [
      from && to && ['Period', `${readableTime(from)} to ${readableTime(to)} UTC`],
      ['Step', `${step} s`],
      [
        'Left out',
        `${leftOut.duplicates} duplicate records, ${leftOut.unhealthy} samples flagged unhealthy or marginal, ${leftOut.noDataSet} without a valid data set`,
      ],
    ],
    body: [
      section('Verdicts, outliers included', verdictTable(verdicts)),
      errorSection('system', inWords(report.systems)),
      only('page', () => [from && LEGEND, section('Plots', orbitPlots({ ...report, days }))]),
      errorSection('orbit type', inWords(report.orbitTypes)),
      days.length > 1 && errorSection('day', daily),
      errorSection('satellite', Object.entries(report.satellites)),
      section('Outliers: over 100 m while flagged healthy', outlierTable(report)),
      section('Broadcast UTC offsets at noon, ns', offsetTable(report)),
      section(
        'GLONASS forward-backward closure, m',
        distanceTable(
          'Sun and Moon',
          Object.entries(glonassClosure ?? {}).map(([model, figures]) => [
            LUNISOLAR[model] ?? model,
            figures,
          ]),
        ),
      ),
      cnavAgainstLnav &&
        section('CNAV against LNAV orbits, m', distanceTable('system', [['GPS', cnavAgainstLnav]])),
    ],
    notes,
    data: () => dataOf(report),
  };
}
