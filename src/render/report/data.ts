import type { Report } from '../../figures/report.ts';
import { records, type Table, type Value } from '../kit/table.ts';
import { FIGURES, isRanged, namedServices } from './figures.ts';
import { INTEGRITY_FIGURES } from './integrity.ts';
import { SIS_LENGTHS } from './signal-in-space.ts';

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
        if (verdict.service !== service) continue;
        const basis = verdict.basis === 'station' ? 'excludingLocal' : verdict.basis;
        yield { ...common, ...verdict, value: verdict.measurable ? verdict.value : null, basis };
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

/** A system's rows have its letter for a satellite. */
function* correctedRowsOf({ station, signalInSpace }: Report): Generator<Row> {
  for (const { day, systems, satellites } of signalInSpace?.days ?? []) {
    for (const [satellite, figures] of Object.entries({ ...systems, ...satellites })) {
      for (const requirement of Object.keys(SIS_LENGTHS) as (keyof typeof SIS_LENGTHS)[]) {
        const value = figures?.[requirement];
        yield { station, day, satellite, requirement, value, unit: 'm', basis: signalInSpace?.source };
      }
    }
  }
}

/** A row for each day, service and verdict or figure. A figure's row names no standard. */
export const reportData = (report: Report): Table =>
  records([...rowsOf(report), ...correctedRowsOf(report)], COLUMNS);
