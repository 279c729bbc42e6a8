import { rounded } from '../../gnss/statistics.ts';
import { globalAccuracy } from './accuracy.ts';
import type { Plan } from './forecast.ts';
import { equalAreaGrid, gostGrid, type Region } from './grid.ts';
import {
  type CoverageReport,
  type Errors,
  locatedOf,
  spotOf,
  summariseOutages,
  type Threshold,
} from './report.ts';
import { refuseTooLarge } from './size.ts';
import type { Availability, Cell, Distributions, Study, StudyResult, StudyRunner } from './study.ts';
import { type DopThreshold, dopThresholds } from './thresholds.ts';
import { coverageVerdicts } from './verdicts.ts';

export interface SurveyOptions {
  readonly grid?: number | 'gost';
  readonly region?: Region;
  readonly altitude?: number;
  readonly outages?: number;
  readonly rangeError?: number;
  readonly thresholds?: boolean;
}

export interface Survey {
  readonly report: CoverageReport;
  readonly cells: readonly Cell[];
  /** The share of the time that each cell is served: by all satellites, and by the healthy ones. */
  readonly all: Float64Array;
  readonly healthyOnly: Float64Array;
  readonly outages: readonly Availability[];
}

/** A survey takes several studies, and names each for whoever shows progress. */
type StageRunner = (stage: string, study: Study) => Promise<StudyResult>;

const DEFAULT_GRID_DEG = 3;

const finite = (value: number): number | null => (Number.isFinite(value) ? rounded(value, 3) : null);

function errorsOf(distributions: Distributions, rangeErrorM: number, share: number): Errors {
  const { northM, eastM, horizontalM, verticalM } = globalAccuracy(distributions, rangeErrorM, share);
  return {
    north: finite(northM),
    east: finite(eastM),
    horizontal: finite(horizontalM),
    vertical: finite(verticalM),
  };
}

async function accuracyOf(
  run: StageRunner,
  study: Study,
  rangeError: number,
): Promise<CoverageReport['accuracy']> {
  const result = await run('Accuracy', { ...study, distributions: { cellShare: 0.95 } });
  const distributions = result.distributions as Distributions;
  const errors = (share: number): Errors => errorsOf(distributions, rangeError, share);
  return { rangeError, p95: errors(0.95), p9999: errors(0.9999) };
}

async function thresholdsOf(run: StageRunner, study: Study): Promise<CoverageReport['thresholds']> {
  let pass = 0;
  const runPass: StudyRunner = (one) => run(`Thresholds, pass ${++pass}`, one);
  const { hdop, vdop } = await dopThresholds(study, runPass);
  const shown = ({ dop, out, cell }: DopThreshold): Threshold => ({
    dop: finite(dop),
    out,
    at: spotOf(cell),
  });
  return { hdop: shown(hdop), vdop: shown(vdop) };
}

/** Checks the size at once, and returns the work. Unhealthy satellites count for coverage alone (Annex C 4.1). */
export function prepareSurvey(plan: Plan, options: SurveyOptions): (run: StageRunner) => Promise<Survey> {
  const {
    grid = DEFAULT_GRID_DEG,
    region,
    altitude: altitudeM = 0,
    outages: count = 0,
    rangeError,
    thresholds: findsThresholds,
  } = options;
  const cells = grid === 'gost' ? gostGrid(region) : equalAreaGrid(grid, region);
  const study: Study = { ...plan.outlook, cells, altitudeM, outages: { kind: 'none' } };
  refuseTooLarge(study, count, false);
  if (rangeError || findsThresholds) refuseTooLarge(study, findsThresholds ? 2 : 0, true);

  return async (run) => {
    const healthy = await run(
      'Coverage',
      count > 0 ? { ...study, outages: { kind: 'up-to', count } } : study,
    );
    const all =
      plan.conditions.unhealthy.length > 0
        ? await run('Coverage with unhealthy satellites', { ...study, orbits: plan.allOrbits })
        : healthy;
    const findings = {
      ...locatedOf(all.baseline),
      meanInView: rounded(all.meanInView, 3),
      healthyOnly: locatedOf(healthy.baseline),
      outages: summariseOutages(healthy.outages),
      accuracy: rangeError ? await accuracyOf(run, study, rangeError) : null,
      thresholds: findsThresholds ? await thresholdsOf(run, study) : null,
      conditions: { ...plan.conditions, grid, cells: cells.length, region: region ?? null, altitudeM },
      notes: plan.notes,
    };
    return {
      report: { ...findings, verdicts: coverageVerdicts(findings) },
      cells,
      all: all.byCell,
      healthyOnly: healthy.byCell,
      outages: healthy.outages,
    };
  };
}
