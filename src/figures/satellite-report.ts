import { rounded } from '../gnss/statistics.ts';
import type { Health, Status } from '../navigation/data.ts';
import type { Aggregate } from './aggregate.ts';
import { percentiles } from './distribution.ts';
import { type JudgedReport, reportJudged } from './integrity-report.ts';
import { type SatelliteFigure, STEPS } from './summary.ts';

/** In metres and seconds, from the seconds without a local cause. */
export interface SatelliteReport extends JudgedReport {
  /** The last known. */
  readonly status: Status;
  readonly reason: string | null;
  readonly samples: number;
  /** The share of its observed samples in which it was usable. Silence and time out of view count for neither side. */
  readonly availability: number | null;
  /** Samples in which it was high in a clear sky, and not heard. */
  readonly silentSamples: number;
  readonly rangeErrorRms: number | null;
  readonly rangeErrorMax: number | null;
  /** Samples with an acceleration error, which takes 16 s of unbroken carrier phase at 1 Hz. */
  readonly carrierSamples: number;
  readonly rangeRateMax: number | null;
  readonly rangeAcceleration95: number | null;
  readonly rangeAccelerationMax: number | null;
}

export function reportSatellite(
  aggregate: Aggregate<SatelliteFigure> | undefined,
  health: Health | undefined,
): SatelliteReport {
  const { samples = 0, unfit = 0, rangeErrorSquared = 0, rate = 0, acceleration = 0 } = aggregate?.sums ?? {};
  const maxima = aggregate?.maxima ?? {};
  return {
    status: health?.status ?? 'unknown',
    reason: health?.reason ?? null,
    samples,
    availability: samples + unfit > 0 ? samples / (samples + unfit) : null,
    silentSamples: aggregate?.sums.silent ?? 0,
    rangeErrorRms: samples > 0 ? rounded(Math.sqrt(rangeErrorSquared / samples), 3) : null,
    rangeErrorMax: samples > 0 ? rounded(maxima.rangeError ?? 0, 3) : null,
    carrierSamples: acceleration,
    rangeRateMax: rate > 0 ? rounded(maxima.rate ?? 0, 3) : null,
    rangeAcceleration95: percentiles(aggregate?.spreads.acceleration, [0.95], STEPS.perMPerS2)[0] ?? null,
    rangeAccelerationMax: acceleration > 0 ? rounded(maxima.acceleration ?? 0, 4) : null,
    ...reportJudged(aggregate),
  };
}
