import type { Satellite } from '../gnss/satellite.ts';
import { rounded } from '../gnss/statistics.ts';
import type { Health } from '../navigation/data.ts';
import { type Aggregate, mergeAggregates } from './aggregate.ts';
import { percentiles } from './distribution.ts';
import { type IntegrityReport, reportIntegrity } from './integrity-report.ts';
import type { IonosphereModel } from './sample.ts';
import { reportSatellite, type SatelliteReport } from './satellite-report.ts';
import { type Counters, countersOf } from './seconds.ts';
import {
  type Accuracy,
  CN0_BAND_DEG,
  type Moment,
  type ServiceFigure,
  type ServiceSummary,
  STEPS,
} from './summary.ts';

/** In metres, over the good samples. */
export interface AccuracyReport {
  readonly horizontal95: number | null;
  readonly vertical95: number | null;
  readonly horizontal9999: number | null;
  readonly vertical9999: number | null;
  readonly horizontalMax: number | null;
}

/** An all-in-view DOP's mean, and Pearson's correlation between it and the 3D error. */
export interface DopReport {
  readonly mean: number | null;
  readonly correlation: number | null;
}

export interface Figures extends Counters {
  /** The share of the period that is not `missed`. */
  readonly completeness: number | null;
  readonly bestFour: AccuracyReport;
  readonly allInView: AccuracyReport;
  readonly repeatable: Pick<AccuracyReport, 'horizontal95' | 'vertical95'>;
  /** The mean all-in-view error. An error in the site shows here, with the opposite sign. */
  readonly meanError: Readonly<Record<'east' | 'north' | 'up', number>> | null;
  /** The station's clock against UTC at 95%, in nanoseconds. With a reference clock, that is time transfer. */
  readonly timeTransfer95Ns: number | null;
  /** Without one, `timeTransfer95Ns` tells only how the receiver steers its own clock. */
  readonly hasReferenceClock: boolean;
  readonly pdop: DopReport;
  readonly wpdop: DopReport;
}

/** The mean C/N0 of healthy signals from this elevation to ten degrees higher. */
export interface PowerBand {
  readonly elevation: number;
  readonly cn0: number;
  readonly samples: number;
}

export interface ServiceReport extends Figures {
  /** Epochs in the input. */
  readonly samples: number;
  /** The same figures, with every second that had a local cause taken as missed (Annex C, groundrule 3). */
  readonly excludingLocal: Figures;
  /** How many samples each model corrected. */
  readonly ionosphere: Partial<Record<IonosphereModel, number>>;
  readonly power: readonly PowerBand[];
  readonly integrity: IntegrityReport;
  readonly satellites: Partial<Record<Satellite, SatelliteReport>>;
}

export type Statuses = Partial<Record<Satellite, Health>>;

type ServiceAggregate = Aggregate<ServiceFigure>;

function accuracyOf({ spreads }: ServiceAggregate, accuracy: Accuracy): AccuracyReport {
  const along = (axis: 'horizontal' | 'vertical'): number[] =>
    percentiles(spreads[`${accuracy}.${axis}`], [0.95, 0.9999, 1], STEPS.perM);
  const [horizontal95 = null, horizontal9999 = null, horizontalMax = null] = along('horizontal');
  const [vertical95 = null, vertical9999 = null] = along('vertical');
  return { horizontal95, vertical95, horizontal9999, vertical9999, horizontalMax };
}

/** The thesis of the IGMA trial, equation 88. */
function dopOf({ sums }: ServiceAggregate, dop: 'pdop' | 'wpdop'): DopReport {
  const n = sums[`${dop}.n`];
  if (!n) return { mean: null, correlation: null };
  const meanOf = (moment: Moment): number => (sums[`${dop}.${moment}`] ?? 0) / n;
  const [x, y] = [meanOf('x'), meanOf('y')];
  const [varianceX, varianceY] = [meanOf('xx') - x * x, meanOf('yy') - y * y];
  const correlation = (meanOf('xy') - x * y) / Math.sqrt(varianceX * varianceY);
  return {
    mean: rounded(x, 3),
    correlation: Math.min(varianceX, varianceY) > 1e-9 ? rounded(correlation, 3) : null,
  };
}

function meanErrorOf({ sums }: ServiceAggregate): Figures['meanError'] {
  const n = sums['offset.n'];
  if (!n) return null;
  const along = (axis: 'east' | 'north' | 'up'): number => rounded((sums[`offset.${axis}`] ?? 0) / n, 2);
  return { east: along('east'), north: along('north'), up: along('up') };
}

function figuresOf(aggregate: ServiceAggregate, periodS: number): Figures {
  const { horizontal95, vertical95 } = accuracyOf(aggregate, 'repeatable');
  const counters = countersOf(aggregate.sums, periodS);
  const { referenceClock = 0, timeTransfer } = aggregate.sums;
  return {
    ...counters,
    completeness: periodS > 0 ? (periodS - counters.seconds.missed) / periodS : null,
    bestFour: accuracyOf(aggregate, 'bestFour'),
    allInView: accuracyOf(aggregate, 'allInView'),
    repeatable: { horizontal95, vertical95 },
    meanError: meanErrorOf(aggregate),
    timeTransfer95Ns: percentiles(aggregate.spreads.timeTransfer, [0.95], STEPS.perNs)[0] ?? null,
    hasReferenceClock: referenceClock === timeTransfer,
    pdop: dopOf(aggregate, 'pdop'),
    wpdop: dopOf(aggregate, 'wpdop'),
  };
}

function powerOf({ sums }: ServiceAggregate): PowerBand[] {
  const bands: PowerBand[] = [];
  for (let band = 0; band * CN0_BAND_DEG < 90; band++) {
    const samples = sums[`cn0Samples.${band}`];
    if (samples)
      bands.push({
        elevation: band * CN0_BAND_DEG,
        cn0: rounded((sums[`cn0.${band}`] ?? 0) / samples, 1),
        samples,
      });
  }
  return bands;
}

export function reportService(summary: ServiceSummary, periodS: number, statuses: Statuses): ServiceReport {
  const observed = mergeAggregates([summary.clean, summary.local]);
  const excludingLocal = figuresOf(summary.clean, periodS);
  const names = Object.keys({ ...statuses, ...summary.satellites }).sort() as Satellite[];
  const models = Object.entries(observed.sums).filter(([name]) => name.startsWith('ionosphere.'));
  return {
    samples: observed.sums.samples ?? 0,
    ...(observed === summary.clean ? excludingLocal : figuresOf(observed, periodS)),
    excludingLocal,
    ionosphere: Object.fromEntries(models.map(([name, samples]) => [name.split('.')[1], samples])),
    power: powerOf(summary.clean),
    integrity: reportIntegrity(summary),
    satellites: Object.fromEntries(
      names.map((name) => [name, reportSatellite(summary.satellites[name], statuses[name])]),
    ),
  };
}
