import { rounded } from '../gnss/statistics.ts';
import type { Aggregate } from './aggregate.ts';
import { type Distribution, Histogram, percentiles } from './distribution.ts';
import { FLOOR_STEPS_PER_M, type SatelliteFigure, type ServiceSummary } from './summary.ts';

/** The size from which a fault would have raised an alarm, in metres, over the judged samples. */
export interface FloorReport {
  readonly floorMedian: number | null;
  readonly floor95: number | null;
  readonly floorMax: number | null;
}

/** What the integrity test saw of one or more satellites, in the seconds without a local cause. */
export interface JudgedReport extends FloorReport {
  /** The share of the healthy samples that were judged. */
  readonly judged: number | null;
  readonly smoothedErrorRms: number | null;
  readonly smoothedErrorMax: number | null;
}

export interface IntegrityReport extends JudgedReport {
  /** Seconds in which any satellite was judged. */
  readonly judgedSeconds: number;
  /** From 15° of elevation up, and below that. */
  readonly high: FloorReport;
  readonly low: FloorReport;
}

type Satellites = readonly Aggregate<SatelliteFigure>[];

function floorsOf(distribution: Distribution | undefined, stepsPerM: number): FloorReport {
  const [floorMedian = null, floor95 = null, floorMax = null] = percentiles(
    distribution,
    [0.5, 0.95, 1],
    stepsPerM,
  );
  return { floorMedian, floor95, floorMax };
}

function judgedOf(satellites: Satellites, floors: FloorReport): JudgedReport {
  const total = (name: SatelliteFigure): number =>
    satellites.reduce((sum, { sums }) => sum + (sums[name] ?? 0), 0);
  const [samples, judged] = [total('samples'), total('judged')];
  const largestM = satellites.reduce((most, { maxima }) => Math.max(most, maxima.smoothedError ?? 0), 0);
  return {
    judged: samples > 0 ? judged / samples : null,
    smoothedErrorRms: judged > 0 ? rounded(Math.sqrt(total('smoothedErrorSquared') / judged), 3) : null,
    smoothedErrorMax: judged > 0 ? largestM : null,
    floorMedian: floors.floorMedian,
    floor95: floors.floor95,
    floorMax: floors.floorMax,
  };
}

export const reportJudged = (satellite: Aggregate<SatelliteFigure> | undefined): JudgedReport =>
  judgedOf(satellite ? [satellite] : [], floorsOf(satellite?.spreads.floor, FLOOR_STEPS_PER_M.satellite));

export function reportIntegrity({ clean: { sums, spreads }, satellites }: ServiceSummary): IntegrityReport {
  const [high, low] = [spreads['floor.high'], spreads['floor.low']];
  const all = new Histogram();
  for (const part of [high, low]) all.merge(part ?? []);
  const stepsPerM = FLOOR_STEPS_PER_M.service;
  return {
    judgedSeconds: sums.judged ?? 0,
    ...judgedOf(Object.values(satellites) as Satellites, floorsOf(all.distribution(), stepsPerM)),
    high: floorsOf(high, stepsPerM),
    low: floorsOf(low, stepsPerM),
  };
}
