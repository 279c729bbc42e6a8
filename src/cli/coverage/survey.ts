import { globalAccuracy } from '../../analysis/coverage/accuracy.ts';
import { equalAreaGrid, gostGrid } from '../../analysis/coverage/grid.ts';
import {
  type Conditions,
  type CoverageReport,
  type Errors,
  locatedOf,
  spotOf,
  summariseOutages,
  type Threshold,
} from '../../analysis/coverage/report.ts';
import type {
  Availability,
  Distributions,
  Study,
  StudyResult,
  StudyRunner,
} from '../../analysis/coverage/study.ts';
import { type DopThreshold, dopThresholds } from '../../analysis/coverage/thresholds.ts';
import { coverageVerdicts } from '../../analysis/coverage/verdicts.ts';
import type { Outlook } from '../../analysis/forecast.ts';
import type { Orbit } from '../../gnss/orbits/ephemeris.ts';
import { rounded } from '../../gnss/statistics.ts';
import type { CellFigures } from '../../render/coverage/files.ts';
import { Progress } from '../output/progress.ts';
import type { Options } from './options.ts';
import { runStudy } from './pool.ts';
import { refuseTooLarge } from './size.ts';

export interface Plan {
  /** With the healthy satellites alone. */
  readonly outlook: Outlook;
  readonly allOrbits: readonly Orbit[];
  readonly conditions: Conditions;
  readonly notes: readonly string[];
}

interface Survey {
  readonly report: CoverageReport;
  readonly byCell: CellFigures;
  readonly outages: readonly Availability[];
}

const DEFAULT_GRID_DEG = 3;

async function runShown(label: string, study: Study): Promise<StudyResult> {
  const progress = new Progress(label);
  try {
    return await runStudy(study, progress.show);
  } finally {
    progress.clear();
  }
}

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

async function accuracyOf(study: Study, rangeError: number): Promise<CoverageReport['accuracy']> {
  const result = await runShown('Accuracy', { ...study, distributions: { cellShare: 0.95 } });
  const distributions = result.distributions as Distributions;
  const errors = (share: number): Errors => errorsOf(distributions, rangeError, share);
  return { rangeError, p95: errors(0.95), p9999: errors(0.9999) };
}

async function thresholdsOf(study: Study): Promise<CoverageReport['thresholds']> {
  let pass = 0;
  const run: StudyRunner = (one) => runShown(`Thresholds, pass ${++pass}`, one);
  const { hdop, vdop } = await dopThresholds(study, run);
  const shown = ({ dop, out, cell }: DopThreshold): Threshold => ({
    dop: finite(dop),
    out,
    at: spotOf(cell),
  });
  return { hdop: shown(hdop), vdop: shown(vdop) };
}

/** Checks the size at once, and returns the work. Unhealthy satellites count for coverage alone (Annex C 4.1). */
export function prepareSurvey(plan: Plan, options: Options, findsThresholds: boolean): () => Promise<Survey> {
  const {
    grid = DEFAULT_GRID_DEG,
    region,
    altitude: altitudeM = 0,
    outages: count = 0,
    rangeError,
  } = options;
  const cells = grid === 'gost' ? gostGrid(region) : equalAreaGrid(grid, region);
  const study: Study = { ...plan.outlook, cells, altitudeM, outages: { kind: 'none' } };
  refuseTooLarge(study, count, false);
  if (rangeError || findsThresholds) refuseTooLarge(study, findsThresholds ? 2 : 0, true);

  return async () => {
    const healthy = await runShown(
      'Coverage',
      count > 0 ? { ...study, outages: { kind: 'up-to', count } } : study,
    );
    const all =
      plan.conditions.unhealthy.length > 0
        ? await runShown('Coverage with unhealthy satellites', { ...study, orbits: plan.allOrbits })
        : healthy;
    const findings = {
      ...locatedOf(all.baseline),
      meanInView: rounded(all.meanInView, 3),
      healthyOnly: locatedOf(healthy.baseline),
      outages: summariseOutages(healthy.outages),
      accuracy: rangeError ? await accuracyOf(study, rangeError) : null,
      thresholds: findsThresholds ? await thresholdsOf(study) : null,
      conditions: { ...plan.conditions, grid, cells: cells.length, region: region ?? null, altitudeM },
      notes: plan.notes,
    };
    return {
      report: { ...findings, verdicts: coverageVerdicts(findings) },
      byCell: { cells, all: all.byCell, healthyOnly: healthy.byCell },
      outages: healthy.outages,
    };
  };
}
