import { InputError } from '../../gnss/input-error.ts';
import type { Orbit } from '../../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';

export interface Cell {
  readonly latitudeDeg: number;
  /** From −180 to 180. */
  readonly longitudeDeg: number;
  /** In proportion to the cell's area, on any scale. */
  readonly weight: number;
}

/** The best four are those of least PDOP, whatever the criterion. A mix of systems shares one clock. */
export type SolutionKind = 'best-four' | 'all-in-view';

export type Dop = 'pdop' | 'hdop' | 'vdop';

/** A point is served while every DOP named here is at or under its limit. */
export type Criterion = Readonly<Partial<Record<Dop, number>>>;

export type Outages =
  | { readonly kind: 'none' }
  | { readonly kind: 'listed'; readonly sets: readonly (readonly Satellite[])[] }
  /** Every set of one satellite, then of two, up to `count`, which is 1, 2 or 3. */
  | { readonly kind: 'up-to'; readonly count: number };

/** Plain data, so that it can be sent to a worker thread. */
export interface Study {
  /** One for each satellite. */
  readonly orbits: readonly Orbit[];
  /** Samples are `stepS` apart, from `start` to just before `start + durationS`. */
  readonly start: GpsTime;
  readonly durationS: number;
  readonly stepS: number;
  readonly cells: readonly Cell[];
  readonly maskRad: number;
  /** Above the ellipsoid. */
  readonly altitudeM: number;
  readonly solution: SolutionKind;
  readonly criterion: Criterion;
  readonly outages: Outages;
  /** Asks for the baseline's DOP distributions, with this percentile (0.9 for 90%) in each cell. Slower. */
  readonly distributions?: { readonly cellShare: number };
}

/** Shares of the time, from 0 to 1, for which the criterion is met. */
export interface Availability {
  /** The satellites that are out: none for the baseline. */
  readonly out: readonly Satellite[];
  /** Weighted by area. */
  readonly mean: number;
  readonly worst: number;
  /** Of equally bad cells, the first. */
  readonly worstCell: Cell;
}

/** Shares of area and time in bins of DOP, which sum to 1. Read it with `quantile` of histogram.ts. */
export type Histogram = Float64Array;

export interface Distribution {
  readonly global: Histogram;
  /** Each cell's percentile, by nearest rank. A sample without a fix counts as Infinity. */
  readonly byCell: Float64Array;
}

export interface Distributions extends Readonly<Record<Dop, Distribution>> {
  /** For `globalAccuracy`: the DOP to the east, to the north, and round the error ellipse. */
  readonly axes: Readonly<Record<'east' | 'north' | 'ellipse', Histogram>>;
}

export interface StudyResult {
  /** Samples in each cell. */
  readonly steps: number;
  readonly baseline: Availability;
  /** In the order of the list, or by size and then in the order of the orbits. */
  readonly outages: readonly Availability[];
  /** The baseline's availability, in the order of the cells. */
  readonly byCell: Float64Array;
  /** Satellites above the mask in the baseline, weighted by area. */
  readonly meanInView: number;
  readonly distributions: Distributions | null;
}

/** `onProgress` gets the share done, from 0 to 1. `runStudy` of studies/pool.ts is one of these. */
export type StudyRunner = (study: Study, onProgress?: (share: number) => void) => Promise<StudyResult>;

export const stepsOf = ({ durationS, stepS }: Study): number => Math.ceil(durationS / stepS);

/** Each thread holds every position: about 220 MB at most. */
const MOST_POSITIONS = 8_000_000;
const MOST_SETS = 1_000_000;

function faultOf(study: Study): string | null {
  const { orbits, cells, criterion, outages, distributions } = study;
  const limits = Object.values(criterion).filter((limit) => limit !== undefined);
  const names = orbits.map(({ satellite }) => satellite);
  const twin = names.find((name, index) => names.indexOf(name) !== index);
  if (orbits.length === 0) return 'The constellation has no satellite.';
  if (twin) return `${twin} is in the constellation twice.`;
  if (!(study.stepS > 0 && study.durationS > 0)) return 'The step and the duration must be above 0 s.';
  if (!(stepsOf(study) * orbits.length <= MOST_POSITIONS))
    return `${stepsOf(study)} steps of ${orbits.length} satellites are too many: lengthen the step or shorten the duration.`;
  if (cells.length === 0 || !cells.every(({ weight }) => weight > 0))
    return 'The grid needs cells, each with a weight above 0.';
  if (!(Math.abs(study.maskRad) <= Math.PI / 2)) return 'The mask must be within ±90°.';
  if (!Number.isFinite(study.altitudeM)) return 'The altitude must be a number.';
  if (limits.length === 0 || !limits.every((limit) => limit > 0 && limit < 1e6))
    return 'A DOP limit must be above 0 and under a million.';
  if (outages.kind === 'up-to' && ![1, 2, 3].includes(outages.count))
    return 'Every outage set can be tried for 1, 2 or 3 satellites only.';
  if (outages.kind === 'listed' && outages.sets.length > MOST_SETS)
    return 'A study takes a million outage sets at most.';
  if (distributions && !(distributions.cellShare > 0 && distributions.cellShare <= 1))
    return 'A percentile must be above 0 and at most 100%.';
  return null;
}

export function checkStudy(study: Study): void {
  const fault = faultOf(study);
  if (fault) throw new InputError(fault);
}
