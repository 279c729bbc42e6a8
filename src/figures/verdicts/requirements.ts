import type { Satellite } from '../../gnss/satellite.ts';
import { mean } from '../../gnss/statistics.ts';
import { AVAILABLE_POSITION_M } from '../../standards/published.ts';
import type { RequirementName, Unit } from '../../standards/requirement.ts';
import { PDOP_LIMIT } from '../../standards/services.ts';
import { countUpTo, percentiles, sizeOf } from '../distribution.ts';
import type { SatelliteReport } from '../satellite-report.ts';
import type { Figures } from '../service-report.ts';
import { STEPS } from '../summary.ts';
import {
  dailyMean,
  type Evidence,
  type Requirement,
  samplingDoubts,
  sited,
  spreadOver,
  sumOver,
  type Terms,
} from './evidence.ts';
import { NO_CARRIER, SIGNAL_IN_SPACE } from './signal-in-space.ts';

export type { Unit };

/** Annex C 4.4.5, step 8. */
const SATELLITE_SAMPLES = 14_400;

const noSurvey = ({ past, service }: Evidence, days: number): string[] =>
  past.days.slice(0, days).every(({ isSurveyed, sums }, ago) => isSurveyed || (ago > 0 && !sums?.[service]))
    ? []
    : ['The site is self-surveyed, not a survey.'];

/** A figure of one day. Groundrule 4 sets the longest interval between its samples. */
const daily = (
  unit: Unit,
  intervalS: 4 | 30,
  pick: (figures: Figures) => number | null,
  moreDoubts: (evidence: Evidence, days: number) => string[] = () => [],
): Requirement => ({
  unit,
  measure: (evidence) => ({
    value: pick(evidence.report.excludingLocal),
    doubts: [...samplingDoubts(evidence, 1, intervalS), ...moreDoubts(evidence, 1)],
  }),
});

const average = (figure: 'availability' | 'reliability', usualDays: number): Requirement => ({
  unit: 'ratio',
  days: usualDays,
  measure: (evidence, { days }) => ({
    value: dailyMean(evidence, days, figure),
    doubts: samplingDoubts(evidence, days, figure === 'reliability' ? 4 : 30),
  }),
});

const allInView = (axis: 'horizontal' | 'vertical'): Requirement => ({
  unit: 'm',
  measure: (evidence, { days }) => ({
    value: percentiles(spreadOver(evidence, days, `allInView.${axis}`), [0.95], STEPS.perM)[0] ?? null,
    doubts: [...samplingDoubts(evidence, days, 30), ...noSurvey(evidence, days)],
  }),
});

const timeTransfer: Requirement = {
  unit: 'ns',
  measure(evidence, { days }) {
    const [solved, referenced] = [
      sumOver(evidence, days, 'timeTransfer'),
      sumOver(evidence, days, 'referenceClock'),
    ];
    const lacks = !solved
      ? 'No broadcast UTC offset was received with a solution.'
      : referenced < solved
        ? 'The receiver has no reference clock.'
        : undefined;
    return {
      value: percentiles(spreadOver(evidence, days, 'timeTransfer'), [0.95], STEPS.perNs)[0] ?? null,
      doubts: [...samplingDoubts(evidence, days, 30), ...(lacks ? [lacks] : [])],
      lacks,
    };
  },
};

/** The worst of the satellites that have enough samples, unless one that has too few is over the limit. */
const eachSatellite = (unit: Unit, figure: keyof SatelliteReport & `range${string}`): Requirement => ({
  unit,
  measure(evidence, { limit }) {
    const count = figure === 'rangeErrorMax' ? 'samples' : 'carrierSamples';
    const all = (Object.entries(evidence.report.satellites) as [Satellite, SatelliteReport][])
      .flatMap(([satellite, one]) =>
        one[figure] === null
          ? []
          : { satellite, value: one[figure], isJudged: one[count] >= SATELLITE_SAMPLES },
      )
      .sort((a, b) => b.value - a.value);
    const doubts = samplingDoubts(evidence, 1, 1);
    const [worst] = all;
    if (!worst && count === 'samples') return { value: null, doubts };
    if (!worst) return { value: null, doubts: [...doubts, NO_CARRIER], lacks: NO_CARRIER };
    const judged = all.filter(({ isJudged }) => isJudged);
    const isOver = (value: number): boolean => limit !== null && value > limit;
    const { satellite, value, isJudged } =
      judged[0] && (isOver(judged[0].value) || !isOver(worst.value)) ? judged[0] : worst;
    if (!isJudged) doubts.push(`The record of ${satellite} is too short to judge: it needs 14,400 samples.`);
    return {
      value,
      satellite,
      doubts,
      remark: `The worst is ${satellite}; ${judged.length} of ${all.length} satellites have enough samples.`,
    };
  },
});

/** A share of the samples (BD 210009 section 8). Some need a threshold from the user. */
const share = (
  measure: (evidence: Evidence, terms: Terms) => number | string,
  moreDoubts: (evidence: Evidence, days: number) => string[] = () => [],
): Requirement => ({
  unit: 'ratio',
  measure(evidence, terms) {
    const result = measure(evidence, terms);
    const doubts = [...samplingDoubts(evidence, terms.days, 30), ...moreDoubts(evidence, terms.days)];
    if (typeof result === 'string') return { value: null, doubts: [...doubts, result] };
    return { value: Number.isNaN(result) ? null : result, doubts };
  },
});

/** The share of the samples whose all-in-view error is within a length. */
function within(evidence: Evidence, days: number, axis: 'horizontal' | 'vertical', lengthM: number): number {
  const count = (part: 'allInView' | 'unreliable'): number =>
    countUpTo(spreadOver(evidence, days, `${part}.${axis}`), lengthM * STEPS.perM);
  return (count('allInView') + count('unreliable')) / sumOver(evidence, days, 'assessed');
}

const position = (axis: 'horizontal' | 'vertical', dop: 'hdop' | 'vdop'): Requirement =>
  share((evidence, { days, sisre95, [dop]: dilution }) => {
    if (sisre95 === undefined || dilution === undefined) return `Its threshold needs sisre95 and ${dop}.`;
    return within(evidence, days, axis, sisre95 * dilution);
  }, noSurvey);

/** The axes are counted apart, so this is a lower bound: a sample that is out on both counts twice. */
const positionAvailability = share((evidence, { days }) => {
  const on = (axis: 'horizontal' | 'vertical'): number =>
    within(evidence, days, axis, AVAILABLE_POSITION_M[axis]);
  return Math.max(0, on('horizontal') + on('vertical') - 1);
}, noSurvey);

export const REQUIREMENTS: Record<RequirementName, Requirement> = {
  coverage: daily('ratio', 30, ({ coverage }) => coverage),
  availability: daily('ratio', 30, ({ availability }) => availability),
  availability30Days: average('availability', 30),
  availability60Days: average('availability', 60),
  reliability: sited(daily('ratio', 4, ({ reliability }) => reliability)),
  reliability365Days: sited(average('reliability', 365)),
  horizontal95: sited(daily('m', 30, ({ bestFour }) => bestFour.horizontal95, noSurvey)),
  vertical95: sited(daily('m', 30, ({ bestFour }) => bestFour.vertical95, noSurvey)),
  horizontal9999: sited(daily('m', 4, ({ bestFour }) => bestFour.horizontal9999, noSurvey)),
  vertical9999: sited(daily('m', 4, ({ bestFour }) => bestFour.vertical9999, noSurvey)),
  allInViewHorizontal95: sited(allInView('horizontal')),
  allInViewVertical95: sited(allInView('vertical')),
  repeatableHorizontal95: sited(daily('m', 30, ({ repeatable }) => repeatable.horizontal95)),
  repeatableVertical95: sited(daily('m', 30, ({ repeatable }) => repeatable.vertical95)),
  timeTransfer95Ns: sited(timeTransfer),
  rangeErrorMax: sited(eachSatellite('m', 'rangeErrorMax')),
  rangeRateMax: sited(eachSatellite('m/s', 'rangeRateMax')),
  rangeAcceleration95: sited(eachSatellite('m/s²', 'rangeAcceleration95')),
  rangeAccelerationMax: sited(eachSatellite('m/s²', 'rangeAccelerationMax')),
  // Equation 10 lacks the division by the number of satellites.
  satelliteAvailability: share(({ report }) =>
    mean(Object.values(report.satellites).flatMap((one) => one?.availability ?? [])),
  ),
  constellationAvailability: share(({ aggregate: { spreads } }, { healthySatellites }) => {
    if (healthySatellites === undefined) return 'Its threshold needs healthy_satellites.';
    return spreads.usable
      ? 1 - countUpTo(spreads.usable, healthySatellites - 1) / sizeOf(spreads.usable)
      : 'The whole constellation was never known.';
  }),
  pdopAvailability: share(
    (evidence, { days, pdop = PDOP_LIMIT }) =>
      countUpTo(spreadOver(evidence, days, 'pdop'), pdop * STEPS.perDop) /
      sumOver(evidence, days, 'assessed'),
  ),
  horizontalAvailability: sited(position('horizontal', 'hdop')),
  verticalAvailability: sited(position('vertical', 'vdop')),
  positionAvailability: sited(positionAvailability),
  ...SIGNAL_IN_SPACE,
};
