import type { Variances } from './geometry.ts';
import type { Distributions, Dop, Histogram } from './study.ts';

/** Bins are 0.2% wide, from a DOP of 0.05 to one of 24,000. The last holds the rest, and "no fix". */
const LEAST_DOP = 0.05;
const BINS_PER_E_FOLD = 500;
const LAST_BIN = 6_550;

export const emptyHistogram = (): Histogram => new Float64Array(LAST_BIN + 1);

export function addSample(histogram: Histogram, dop: number, weight: number): void {
  const bin = Math.min(LAST_BIN, Math.max(0, Math.floor(Math.log(dop / LEAST_DOP) * BINS_PER_E_FOLD)));
  histogram[bin] = (histogram[bin] as number) + weight;
}

/** The DOP in the middle of a bin. */
export const dopOfBin = (bin: number): number =>
  bin >= LAST_BIN ? Number.POSITIVE_INFINITY : LEAST_DOP * Math.exp((bin + 0.5) / BINS_PER_E_FOLD);

/** The DOP that this share of area and time stays within, to 0.1%. Infinity where too much has no fix. */
export function quantile(histogram: Histogram, share: number): number {
  const allowed = (1 - share) * histogram.reduce((sum, weight) => sum + weight, 0);
  let above = 0;
  return dopOfBin(
    histogram.findLastIndex((weight) => {
      above += weight;
      return above > allowed;
    }),
  );
}

const DOPS: readonly Dop[] = ['pdop', 'hdop', 'vdop'];

/**
 * A horizontal error is a Rayleigh variate times √(λ₁cos²θ + λ₂sin²θ), where λ are the variances along the
 * ellipse's axes and θ is uniform. These are cos 2θ at four even steps of θ.
 */
const ELLIPSE_COSINES = [1, 3, 5, 7].map((eighths) => Math.cos((eighths * Math.PI) / 8));

export function emptyDistributions(cellCount: number): Distributions {
  const empty = () => ({ global: emptyHistogram(), byCell: new Float64Array(cellCount) });
  const axes = { east: emptyHistogram(), north: emptyHistogram(), ellipse: emptyHistogram() };
  return { pdop: empty(), hdop: empty(), vdop: empty(), axes };
}

/** Adds one cell. Its `weight` is a share of the whole grid. */
export function addCell(
  into: Distributions,
  cell: { readonly index: number; readonly weight: number; readonly steps: number; readonly share: number },
  variancesAt: (step: number) => Variances,
): void {
  const { steps } = cell;
  const weight = cell.weight / steps;
  const samples = {
    pdop: new Float64Array(steps),
    hdop: new Float64Array(steps),
    vdop: new Float64Array(steps),
  };
  for (let step = 0; step < steps; step++) {
    const { east, north, up, eastNorth } = variancesAt(step);
    samples.pdop[step] = Math.sqrt(east + north + up);
    samples.hdop[step] = Math.sqrt(east + north);
    samples.vdop[step] = Math.sqrt(up);
    addSample(into.axes.east, Math.sqrt(east), weight);
    addSample(into.axes.north, Math.sqrt(north), weight);
    const swing = Number.isFinite(east) ? Math.sqrt(((east - north) / 2) ** 2 + eastNorth ** 2) : 0;
    for (const cosine of ELLIPSE_COSINES)
      addSample(
        into.axes.ellipse,
        Math.sqrt((east + north) / 2 + swing * cosine),
        weight / ELLIPSE_COSINES.length,
      );
  }
  const rank = Math.max(1, Math.ceil(cell.share * steps - 1e-9));
  for (const name of DOPS) {
    for (const dop of samples[name]) addSample(into[name].global, dop, weight);
    into[name].byCell[cell.index] = samples[name].sort()[rank - 1] as number;
  }
}

export function mergeDistributions(into: Distributions, part: Distributions, firstCell: number): void {
  for (const name of DOPS) {
    addHistogram(into[name].global, part[name].global);
    into[name].byCell.set(part[name].byCell, firstCell);
  }
  for (const axis of ['east', 'north', 'ellipse'] as const) addHistogram(into.axes[axis], part.axes[axis]);
}

function addHistogram(into: Histogram, part: Histogram): void {
  for (let bin = 0; bin < into.length; bin++) into[bin] = (into[bin] as number) + (part[bin] as number);
}
