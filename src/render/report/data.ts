import type { Report } from '../../figures/report.ts';
import { records, type Table, type Value } from '../kit/table.ts';
import { FIGURES, isRanged, namedServices } from './figures.ts';
import { INTEGRITY_FIGURES } from './integrity.ts';

const COLUMNS = [
  ...['station', 'day', 'service', 'standard', 'requirement', 'value', 'unit', 'limit', 'verdict', 'reason'],
  ...['satellite', 'basis'],
] as const;

type Row = Partial<Record<(typeof COLUMNS)[number], Value>>;

function* rowsOf(report: Report): Generator<Row> {
  const names = namedServices(report)
    .filter(([, service]) => isRanged(service))
    .map(([name]) => name);
  for (const { day, services, verdicts } of report.days) {
    for (const service of names) {
      const observed = services[service];
      if (!observed) continue;
      const common = { station: report.station, day, service };
      for (const verdict of verdicts) {
        if (verdict.service === service) yield { ...common, ...verdict, basis: 'excludingLocal' };
      }
      for (const [basis, figures] of Object.entries({ observed, excludingLocal: observed.excludingLocal })) {
        for (const { name, unit, of } of FIGURES)
          yield { ...common, requirement: name, value: of(figures), unit, basis };
      }
      if (service === 'receiver') continue;
      for (const [name, unit] of INTEGRITY_FIGURES)
        yield {
          ...common,
          requirement: name,
          value: observed.integrity[name],
          unit,
          basis: 'excludingLocal',
        };
    }
  }
}

/** A row for each day, service and verdict or figure. A figure's row names no standard. */
export const reportData = (report: Report): Table => records([...rowsOf(report)], COLUMNS);
