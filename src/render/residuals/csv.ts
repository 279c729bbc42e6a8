import type { SampledRange } from '../../figures/sample.ts';
import { DEGREE } from '../../gnss/constants.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import type { AssessedEpoch } from '../../monitor/epoch.ts';
import { csvLine } from '../kit/csv.ts';
import { type Column, name, number } from '../kit/table.ts';

interface Row {
  readonly time: string;
  readonly service: string;
  readonly range: Pick<
    SampledRange,
    'satellite' | 'azimuthRad' | 'elevationRad' | 'cn0DbHz' | 'status' | 'residualM' | 'errorM'
  >;
}

const COLUMNS: readonly Column<Row>[] = [
  name('time', (row) => row.time),
  name('service', (row) => row.service),
  name('satellite', ({ range }) => range.satellite),
  number('azimuth_deg', ({ range }) => (range.azimuthRad / DEGREE).toFixed(3)),
  number('elevation_deg', ({ range }) => (range.elevationRad / DEGREE).toFixed(3)),
  number('cn0_dbhz', ({ range }) => range.cn0DbHz?.toFixed(2)),
  name('status', ({ range }) => range.status),
  number('residual_m', ({ range }) => range.residualM.toFixed(3)),
  number('range_error_m', ({ range }) => range.errorM?.toFixed(3)),
];

export const RESIDUALS_HEADING: string = csvLine(COLUMNS.map(({ heading }) => heading));

/** An epoch at a time, since a whole replay's would not fit in memory. */
export function residualLines({ second, leapSeconds, services }: AssessedEpoch): string {
  const time = formatGpsAsUtc(second, leapSeconds);
  return services.map(({ service, ranges }) => rangeLines(time, service.name, ranges)).join('');
}

export function rangeLines(time: string, service: string, ranges: readonly Row['range'][]): string {
  let lines = '';
  for (const range of ranges) {
    const row = { time, service, range };
    lines += csvLine(COLUMNS.map(({ of }) => of(row)));
  }
  return lines;
}
