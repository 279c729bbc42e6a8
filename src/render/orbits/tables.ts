import type { DistanceFigures } from '../../analysis/orbits/consistency.ts';
import type { FiguresByName, OrbitReport } from '../../analysis/orbits/report.ts';
import { type ErrorFigures, PARTS } from '../../analysis/orbits/tally.ts';
import { csv } from '../kit/csv.ts';
import { fixed } from '../kit/numbers.ts';

/** One table of the report, for the terminal and the page alike. */
export interface Section {
  readonly title: string;
  readonly heading: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly textColumns: readonly number[];
}

type Named<Figures> = readonly (readonly [name: string, figures: Figures])[];

const errorSection = (by: string, named: Named<ErrorFigures>): Section => ({
  title: `Broadcast less precise by ${by}: RMS / 95%, m`,
  heading: [by, 'samples', ...PARTS.map(({ title }) => title), 'over 100 m'],
  rows: named.map(([name, figures]) => [
    name,
    String(figures.samples),
    ...PARTS.map(({ rms, p95 }) => `${fixed(figures[rms])} / ${fixed(figures[p95])}`),
    String(figures.over100m),
  ]),
  textColumns: [0],
});

const distanceSection = (title: string, by: string, named: Named<DistanceFigures>): Section => ({
  title,
  heading: [by, 'samples', 'median', 'RMS', '95%', 'over 100 m'],
  rows: named.map(([name, { samples, median, rms3d, error3d95, over100m }]) => [
    name,
    String(samples),
    ...[median, rms3d, error3d95].map((value) => fixed(value)),
    String(over100m),
  ]),
  textColumns: [0],
});

/** Those that have rows. Verdicts are not among them. */
export function sectionsOf(report: OrbitReport): Section[] {
  const { systems, orbitTypes, satellites, days, outliers, utcOffsets, glonassClosure, cnavAgainstLnav } =
    report;
  const daily = days.flatMap(({ day, systems }) =>
    Object.entries(systems).map(([system, figures]) => [`${day} ${system}`, figures] as const),
  );
  const sections: Section[] = [
    errorSection('system', Object.entries(systems)),
    errorSection('orbit type', Object.entries(orbitTypes)),
    errorSection('day', daily),
    errorSection('satellite', Object.entries(satellites)),
    {
      title: 'Outliers: over 100 m while flagged healthy',
      heading: ['satellite', 'kind', 'from', 'to', 'samples', 'largest, m'],
      rows: outliers.map((one) => [
        one.satellite,
        one.kind,
        one.from,
        one.to,
        String(one.samples),
        fixed(one.largest, 1),
      ]),
      textColumns: [0, 1, 2, 3],
    },
    {
      title: 'Broadcast UTC offsets at noon, ns',
      heading: ['system', 'day', 'offset', 'step'],
      rows: utcOffsets.map(({ system, day, offsetNs, stepNs }) => [
        system,
        day,
        fixed(offsetNs),
        fixed(stepNs),
      ]),
      textColumns: [0, 1],
    },
    distanceSection(
      'GLONASS forward-backward closure, m',
      'Sun and Moon',
      Object.entries(glonassClosure ?? {}),
    ),
    distanceSection('CNAV against LNAV orbits, m', 'system', cnavAgainstLnav ? [['G', cnavAgainstLnav]] : []),
  ];
  return sections.filter(({ rows }) => rows.length > 0);
}

export const leftOutText = ({ leftOut }: OrbitReport): string =>
  `${leftOut.duplicates} duplicate records, ${leftOut.unhealthy} samples flagged unhealthy or marginal, ${leftOut.noDataSet} without a valid data set`;

/** A row for each system, orbit type and satellite over the period, and for each system on each day. */
export function orbitsCsv({ systems, orbitTypes, satellites, days }: OrbitReport): string {
  const lengths = PARTS.flatMap(({ rms, p95 }) => [rms, p95]);
  const columns = ['samples', 'clockSamples', 'withoutAntennaOffset', 'over100m', ...lengths] as const;
  const rows = (scope: string, named: FiguresByName, day = ''): (string | number | null)[][] =>
    Object.entries(named).map(([name, figures]) => [scope, name, day, ...columns.map((key) => figures[key])]);
  return csv([
    ['scope', 'name', 'day', ...columns],
    ...rows('system', systems),
    ...rows('orbitType', orbitTypes),
    ...rows('satellite', satellites),
    ...days.flatMap(({ day, systems }) => rows('day', systems, day)),
  ]);
}
