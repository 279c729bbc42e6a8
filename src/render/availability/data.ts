import type { Prediction } from '../../analysis/availability/predict.ts';
import { records, type Table, type Value } from '../kit/table.ts';

/** A row for each number among the fields. */
const rows = (
  section: string,
  subject: string,
  fields: object | null,
  out?: number,
): Record<string, Value>[] =>
  Object.entries(fields ?? {})
    .filter(([figure, value]) => typeof value === 'number' && figure !== 'out')
    .map(([figure, value]) => ({ section, subject, out, figure, value }));

/** One figure a row, named as in the JSON. */
export const predictionData = ({ groups, constellation, service, reliability }: Prediction): Table =>
  records(
    [
      ...groups.flatMap((group) =>
        rows('group', group.name, { ...group, satellites: group.satellites.length }),
      ),
      ...rows('constellation', '', constellation),
      ...rows('constellation', 'atLeast', constellation.atLeast),
      ...constellation.exactlyOut.flatMap((exactlyOut, out) =>
        rows('constellation', '', { exactlyOut }, out),
      ),
      ...rows('service', '', service),
      ...(service?.criteria ?? []).flatMap((criterion) => [
        ...rows('service', criterion.name, criterion),
        ...criterion.levels.flatMap((level) => rows('service', criterion.name, level, level.out)),
        ...criterion.schedules.flatMap((plan) => rows('schedule', `${criterion.name}: ${plan.name}`, plan)),
      ]),
      ...rows('reliability', '', reliability),
    ],
    ['section', 'subject', 'out', 'figure', 'value'],
  );
