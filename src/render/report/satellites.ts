import type { Report } from '../../figures/report.ts';
import type { SatelliteReport } from '../../figures/satellite-report.ts';
import { type Blocks, only, prose, section, varying } from '../kit/document.ts';
import { count, decimals, fixed, percent, share } from '../kit/numbers.ts';
import { type Column, type Medium, name, number, table, text } from '../kit/table.ts';
import { serviceTitle } from '../shared/names.ts';
import type { NamedService } from './figures.ts';
import { rangePlot } from './plots.ts';

type Row = SatelliteReport & { readonly satellite: string };

const optional = (...column: Parameters<typeof number<Row>>): Column<Row> => ({
  ...number(...column),
  isOptional: true,
});

const COLUMNS: readonly Column<Row>[] = [
  name('Satellite', (one) => one.satellite),
  name('Last status', (one) => one.status),
  { ...number<Row>('Samples', (one) => one.samples), only: 'terminal' },
  { ...number<Row>('Usable', (one) => one.availability, percent), only: 'terminal' },
  { ...number<Row>('Samples', (one) => one.samples, count), only: 'page' },
  { ...number<Row>('Usable', (one) => one.availability, share), only: 'page' },
  number('Range RMS, m', (one) => one.rangeErrorRms, fixed),
  number('Max, m', (one) => one.rangeErrorMax, fixed),
  optional('Rate max, m/s', (one) => one.rangeRateMax, decimals(3)),
  optional(
    'Accel. 95%, mm/s²',
    (one) => one.rangeAcceleration95 && 1000 * one.rangeAcceleration95,
    decimals(1),
  ),
  optional('Smoothed max, m', (one) => one.smoothedErrorMax, fixed),
  optional('Floor median, m', (one) => one.floorMedian, decimals(1)),
  { ...text<Row>('Reason', (one) => one.reason), only: 'terminal' },
];

/** Of those without a range, a page leaves out the ones never heard, and a terminal the ones that are well. */
const LEFT_OUT: Record<Medium, SatelliteReport['status']> = { page: 'unknown', terminal: 'healthy' };

function serviceSatellites([service, { satellites }]: NamedService, { from }: Report): Blocks {
  const all = Object.entries(satellites).flatMap(([satellite, one]): Row[] =>
    one ? [{ ...one, satellite }] : [],
  );
  return varying((medium) => {
    const rows = all.filter(({ samples, status }) => samples > 0 || status !== LEFT_OUT[medium] || !from);
    // A long list of dashes would hide the satellites that were measured.
    const isListed = ({ samples, availability }: Row): boolean =>
      medium === 'terminal' || !from || samples > 0 || availability !== null;
    const untracked = rows.filter((one) => !isListed(one)).map(({ satellite }) => satellite);
    return section(
      medium === 'page' ? serviceTitle(service) : `Service ${service}`,
      only('page', () => rangePlot(all.filter(({ samples }) => samples > 0))),
      table(rows.filter(isListed), COLUMNS),
      medium === 'page' &&
        prose(
          'aside',
          untracked.length > 0 && `Not tracked: ${untracked.join(', ')}.`,
          ...rows.map(
            ({ satellite, status, reason }) =>
              status !== 'unknown' && reason && `${satellite} was last ${status} (${reason}).`,
          ),
        ),
    );
  });
}

export function satelliteSection(services: readonly NamedService[], report: Report): Blocks {
  const tables = services.map((service) => serviceSatellites(service, report));
  const hasAny = services.some(([, { satellites }]) => Object.keys(satellites).length > 0);
  return varying((medium) =>
    medium === 'terminal'
      ? tables
      : hasAny &&
        section(
          'Each satellite',
          prose(
            'aside',
            'Seconds with a local cause are left out. Usable is the share of its tracked time in which a satellite was healthy and had a valid data set.',
            'The smoothed error, on every frequency, is what the test for faults holds against the detection floor, and is the size given for a fault.',
            'The floor rises with noise, and a peak that does not last or differs between frequencies is no fault, so a largest error may exceed the median floor.',
          ),
          tables,
        ),
  );
}
