import type { Satellite } from '../../gnss/satellite.ts';
import { mean } from '../../gnss/statistics.ts';
import type { Conditions, RequirementName } from '../../standards/limits.ts';
import { PDOP_LIMIT } from '../../standards/services.ts';
import { countUpTo, sizeOf } from '../distribution.ts';
import type { SatelliteReport } from '../satellite-report.ts';
import type { Figures } from '../service-report.ts';
import { STEPS } from '../summary.ts';
import { dailyMean, type Evidence, type Measured, samplingDoubts } from './evidence.ts';

/** A ratio must reach its limit. Anything else must stay within it. */
export type Unit = 'ratio' | 'm' | 'm/s' | 'm/s²' | 'ns';

export interface Requirement {
  readonly unit: Unit;
  measure(evidence: Evidence, conditions: Conditions, limit: number | null): Measured;
}

/** Annex C 4.4.5, step 8. */
const SATELLITE_SAMPLES = 14_400;

const noSurvey = ({ isSurveyed }: Evidence): string[] =>
  isSurveyed ? [] : ['The site is self-surveyed, not a survey.'];

const noReference = ({ aggregate: { sums } }: Evidence): string[] => {
  if (!sums.timeTransfer) return ['No broadcast UTC offset was received with a solution.'];
  return sums.referenceClock === sums.timeTransfer ? [] : ['The receiver has no reference clock.'];
};

const WRONG_SITE = 'The measurements contradict the site.';

/** A wrong site settles nothing on its own day, and later averages take that day as missed. */
const sited = ({ unit, measure }: Requirement): Requirement => ({
  unit,
  measure(evidence, ...rest) {
    const { history, wrongSites } = evidence;
    if (wrongSites[0]) {
      const measured = measure(evidence, ...rest);
      return { ...measured, doubts: [WRONG_SITE, ...measured.doubts] };
    }
    if (!wrongSites.includes(true)) return measure(evidence, ...rest);
    return measure(
      { ...evidence, history: history.map((sums, ago) => (wrongSites[ago] ? undefined : sums)) },
      ...rest,
    );
  },
});

/** A figure of one day. Groundrule 4 sets the longest interval between its samples. */
const daily = (
  unit: Unit,
  intervalS: 4 | 30,
  pick: (figures: Figures) => number | null,
  moreDoubts: (evidence: Evidence) => string[] = () => [],
): Requirement => ({
  unit,
  measure: (evidence) => ({
    value: pick(evidence.report.excludingLocal),
    doubts: [...samplingDoubts(evidence, 1, intervalS), ...moreDoubts(evidence)],
  }),
});

const average = (figure: 'availability' | 'reliability', days: number): Requirement => ({
  unit: 'ratio',
  measure: (evidence) => ({
    value: dailyMean(evidence, days, figure),
    doubts: samplingDoubts(evidence, days, figure === 'reliability' ? 4 : 30),
  }),
});

/** The worst of the satellites that have enough samples, unless one that has too few is over the limit. */
const eachSatellite = (unit: Unit, figure: keyof SatelliteReport & `range${string}`): Requirement => ({
  unit,
  measure(evidence, _, limit) {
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
    if (!worst)
      return {
        value: null,
        doubts: count === 'samples' ? doubts : [...doubts, 'There is no carrier phase at 1 Hz.'],
      };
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

/** A share of the day's samples (BD 210009 section 8), which needs a threshold from the user. */
const share = (
  measure: (evidence: Evidence, conditions: Conditions) => number | string,
  moreDoubts: (evidence: Evidence) => string[] = () => [],
): Requirement => ({
  unit: 'ratio',
  measure(evidence, conditions) {
    const result = measure(evidence, conditions);
    const doubts = [...samplingDoubts(evidence, 1, 30), ...moreDoubts(evidence)];
    if (typeof result === 'string') return { value: null, doubts: [...doubts, result] };
    return { value: Number.isNaN(result) ? null : result, doubts };
  },
});

const position = (axis: 'horizontal' | 'vertical', dop: 'hdop' | 'vdop'): Requirement =>
  share(({ aggregate: { spreads, sums } }, { sisre95, [dop]: dilution }) => {
    if (sisre95 === undefined || dilution === undefined) return `Its threshold needs sisre95 and ${dop}.`;
    const steps = sisre95 * dilution * STEPS.perM;
    return (
      (countUpTo(spreads[`allInView.${axis}`], steps) + countUpTo(spreads[`unreliable.${axis}`], steps)) /
      (sums.assessed ?? 0)
    );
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
  allInViewHorizontal95: sited(daily('m', 30, ({ allInView }) => allInView.horizontal95, noSurvey)),
  allInViewVertical95: sited(daily('m', 30, ({ allInView }) => allInView.vertical95, noSurvey)),
  repeatableHorizontal95: sited(daily('m', 30, ({ repeatable }) => repeatable.horizontal95)),
  repeatableVertical95: sited(daily('m', 30, ({ repeatable }) => repeatable.vertical95)),
  timeTransfer95Ns: sited(daily('ns', 30, ({ timeTransfer95Ns }) => timeTransfer95Ns, noReference)),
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
    ({ aggregate: { spreads, sums } }, { pdop = PDOP_LIMIT }) =>
      countUpTo(spreads.pdop, pdop * STEPS.perDop) / (sums.assessed ?? 0),
  ),
  horizontalAvailability: sited(position('horizontal', 'hdop')),
  verticalAvailability: sited(position('vertical', 'vdop')),
};
