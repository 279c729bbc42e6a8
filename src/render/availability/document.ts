import type { CriterionFigures, Prediction, ServiceFigures } from '../../analysis/availability/predict.ts';
import type { Reliability } from '../../analysis/availability/reliability.ts';
import type { Spread } from '../../analysis/availability/service.ts';
import { HOUR_S } from '../../gnss/time.ts';
import { type Blocks, type DataDocument, only, paragraph, section } from '../kit/document.ts';
import { decimals, fixed } from '../kit/numbers.ts';
import { type Column, name, number, type Table, table, text } from '../kit/table.ts';
import { predictionData } from './data.ts';
import { DOP_NAMES, predictionPlots } from './plots.ts';

const inPercent = (millionths: number): string => `${(millionths / 1e4).toFixed(4)}%`;
/** So that a lower bound stays one. */
const down = (ratio: number): string => inPercent(Math.floor(ratio * 1e6 + 1e-7));
const up = (ratio: number): string => inPercent(Math.ceil(ratio * 1e6 - 1e-7));
const small = (ratio: number): string => (ratio === 0 ? '0' : ratio.toExponential(2));

const SPREAD_COLUMNS = (['best', 'mean', 'worst'] as const).map(
  (set): Column<Spread> => number(set, (spread) => spread[set], down),
);

const labelOf = ({ name, dopLimit }: CriterionFigures): string =>
  `${DOP_NAMES[name]} ≤ ${Number(dopLimit.toFixed(2))}`;

const meaningOf = ({ name, errorLimitM }: CriterionFigures): string =>
  errorLimitM === null ? 'geometry' : `${name} error ≤ ${Number(errorLimitM.toFixed(2))} m`;

type Share = readonly [label: string, ratio: number];

const shareTable = (labels: string, ratios: string, rows: readonly Share[]): Table =>
  table(rows, [text(labels, ([label]) => label), number(ratios, ([, ratio]) => ratio, down)]);

const groupTable = ({ groups }: Prediction): Table =>
  table(groups, [
    text('group', (group) => group.name),
    number('satellites', (group) => group.satellites.length),
    number('mean up, h', (group) => group.meanUpH, decimals(1)),
    number('mean down, h', (group) => group.meanDownH, decimals(1)),
    number('availability', (group) => group.availability, down),
  ]);

function constellationTable({ groups, constellation }: Prediction): Table {
  const { satellites, exactlyOut, atLeast, withinAllowances } = constellation;
  const allowances = groups.flatMap(({ name, mayLose, withinAllowance }): Share[] =>
    withinAllowance === null ? [] : [[`${name}: at most ${mayLose} out`, withinAllowance]],
  );
  const rows: Share[] = [[`all ${satellites} work`, exactlyOut[0] ?? 0]];
  if (atLeast) rows.push([`at least ${atLeast.satellites} work`, atLeast.availability]);
  rows.push(...allowances);
  if (allowances.length > 1) rows.push(['every group within its allowance', withinAllowances ?? 0]);
  return shareTable('condition', 'availability', rows);
}

function serviceSections(service: ServiceFigures, exactlyOut: readonly number[]): Blocks {
  const { criteria, sisre95M, depth, leftOut, solution, maskDeg, gridDeg, stepS, durationS } = service;
  const levels = criteria.flatMap((one) =>
    one.levels.map((level) => ({ ...level, criterion: labelOf(one) })),
  );
  const plans = criteria.flatMap((one) =>
    one.schedules.map((plan) => ({ ...plan, criterion: labelOf(one) })),
  );
  return [
    section(
      'Service availability',
      paragraph(
        `Global mean, ${solution}, above ${maskDeg}°, on a grid of ${gridDeg}° every ${stepS} s for ${Number((durationS / HOUR_S).toFixed(2))} h.`,
        sisre95M ? `The range error is ${sisre95M} m at 95%.` : null,
        `The bounds differ by ${small(leftOut)}, the probability of the states left out: those with more than ${depth} out.`,
      ),
      table(criteria, [
        text('service', meaningOf),
        name('criterion', labelOf),
        number('at least', (one) => one.lower, down),
        number('at most', (one) => one.upper, up),
      ]),
    ),
    section(
      'By the number of satellites out',
      table(levels, [
        name('criterion', (level) => level.criterion),
        number('out', (level) => level.out),
        number('sets', (level) => level.sets),
        number('probability', (level) => exactlyOut[level.out] ?? 0, small),
        ...SPREAD_COLUMNS,
        number('loss', (level) => level.loss, small),
        text('worst set', (level) => (level.worst < 1 ? level.worstSet.join(' ') : '')),
      ]),
    ),
    section(
      'Schedules',
      table(plans, [
        text('schedule', (plan) => plan.name),
        name('criterion', (plan) => plan.criterion),
        ...SPREAD_COLUMNS,
      ]),
    ),
  ];
}

const reliabilitySection = ({ failureHoursPerYear, affected, global, worstPoint }: Reliability): Blocks =>
  section(
    'Reliability',
    paragraph(
      `Major failures last ${fixed(failureHoursPerYear, 1)} h a year and reach ${fixed(100 * affected)}% of users on average.`,
    ),
    shareTable('where', 'reliability', [
      ['global mean', global],
      ['worst point', worstPoint],
    ]),
  );

export function predictionDocument(prediction: Prediction): DataDocument {
  const { constellation, service, reliability } = prediction;
  return {
    title: `Predicted availability: ${prediction.name}`,
    body: [
      only('page', () =>
        paragraph(
          "These figures follow from the model's outage rates, with satellites that fail independently.",
          'None is measured.',
        ),
      ),
      section('One satellite', groupTable(prediction)),
      section('Constellation', constellationTable(prediction)),
      service && serviceSections(service, constellation.exactlyOut),
      reliability && reliabilitySection(reliability),
      only('page', () => section('Plots', predictionPlots(prediction))),
    ],
    data: () => predictionData(prediction),
  };
}
