import type { CriterionFigures, Prediction, ServiceFigures } from '../../analysis/availability/predict.ts';
import type { Reliability } from '../../analysis/availability/reliability.ts';
import type { Spread } from '../../analysis/availability/service.ts';
import { HOUR_S } from '../../gnss/time.ts';
import { fixed } from '../kit/numbers.ts';

/** A table as the terminal and the page both show it. */
export interface Section {
  readonly title: string;
  readonly note?: string;
  readonly heading: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly textColumns?: readonly number[];
}

const inPercent = (millionths: number): string => `${(millionths / 1e4).toFixed(4)}%`;
/** So that a lower bound stays one. */
const down = (ratio: number): string => inPercent(Math.floor(ratio * 1e6 + 1e-7));
const up = (ratio: number): string => inPercent(Math.ceil(ratio * 1e6 - 1e-7));
const small = (ratio: number): string => (ratio === 0 ? '0' : ratio.toExponential(2));
const spread = ({ best, mean, worst }: Spread): string[] => [best, mean, worst].map(down);

export const DOP_NAMES = { pdop: 'PDOP', horizontal: 'HDOP', vertical: 'VDOP' } as const;

const labelOf = ({ name, dopLimit }: CriterionFigures): string =>
  `${DOP_NAMES[name]} ≤ ${Number(dopLimit.toFixed(2))}`;

const meaningOf = ({ name, errorLimitM }: CriterionFigures): string =>
  errorLimitM === null ? 'geometry' : `${name} error ≤ ${Number(errorLimitM.toFixed(2))} m`;

const satelliteSection = ({ groups }: Prediction): Section => ({
  title: 'One satellite',
  heading: ['group', 'satellites', 'mean up, h', 'mean down, h', 'availability'],
  rows: groups.map(({ name, satellites, meanUpH, meanDownH, availability }) => [
    name,
    String(satellites.length),
    fixed(meanUpH, 1),
    fixed(meanDownH, 1),
    down(availability),
  ]),
});

function constellationSection({ groups, constellation }: Prediction): Section {
  const { satellites, exactlyOut, atLeast, withinAllowances } = constellation;
  const allowances = groups.flatMap(({ name, mayLose, withinAllowance }) =>
    withinAllowance === null ? [] : [[`${name}: at most ${mayLose} out`, down(withinAllowance)]],
  );
  const rows = [[`all ${satellites} work`, down(exactlyOut[0] ?? 0)]];
  if (atLeast) rows.push([`at least ${atLeast.satellites} work`, down(atLeast.availability)]);
  rows.push(...allowances);
  if (allowances.length > 1) rows.push(['every group within its allowance', down(withinAllowances ?? 0)]);
  return { title: 'Constellation', heading: ['condition', 'availability'], rows };
}

function serviceSections(service: ServiceFigures, exactlyOut: readonly number[]): Section[] {
  const { criteria, sisre95M, depth, leftOut, solution, maskDeg, gridDeg, stepS, durationS } = service;
  const bounds: Section = {
    title: 'Service availability',
    note: [
      `Global mean, ${solution}, above ${maskDeg}°, on a grid of ${gridDeg}° every ${stepS} s for ${Number((durationS / HOUR_S).toFixed(2))} h.`,
      ...(sisre95M ? [`The range error is ${sisre95M} m at 95%.`] : []),
      `The bounds differ by ${small(leftOut)}, the probability of the states left out: those with more than ${depth} out.`,
    ].join('\n'),
    heading: ['service', 'criterion', 'at least', 'at most'],
    rows: criteria.map((one) => [meaningOf(one), labelOf(one), down(one.lower), up(one.upper)]),
    textColumns: [0, 1],
  };
  const levels: Section = {
    title: 'By the number of satellites out',
    heading: ['criterion', 'out', 'sets', 'probability', 'best', 'mean', 'worst', 'loss', 'worst set'],
    rows: criteria.flatMap((one) =>
      one.levels.map((level) => [
        labelOf(one),
        String(level.out),
        String(level.sets),
        small(exactlyOut[level.out] ?? 0),
        ...spread(level),
        small(level.loss),
        level.worst < 1 ? level.worstSet.join(' ') : '',
      ]),
    ),
    textColumns: [0, 8],
  };
  const schedules: Section = {
    title: 'Schedules',
    heading: ['schedule', 'criterion', 'best', 'mean', 'worst'],
    rows: criteria.flatMap((one) => one.schedules.map((plan) => [plan.name, labelOf(one), ...spread(plan)])),
    textColumns: [0, 1],
  };
  return [bounds, levels, schedules].filter(({ rows }) => rows.length > 0);
}

const reliabilitySection = ({ failureHoursPerYear, affected, global, worstPoint }: Reliability): Section => ({
  title: 'Reliability',
  note: `Major failures last ${fixed(failureHoursPerYear, 1)} h a year and reach ${fixed(100 * affected)}% of users on average.`,
  heading: ['where', 'reliability'],
  rows: [
    ['global mean', down(global)],
    ['worst point', down(worstPoint)],
  ],
});

export function sectionsOf(prediction: Prediction): Section[] {
  const { constellation, service, reliability } = prediction;
  return [
    satelliteSection(prediction),
    constellationSection(prediction),
    ...(service ? serviceSections(service, constellation.exactlyOut) : []),
    ...(reliability ? [reliabilitySection(reliability)] : []),
  ];
}
