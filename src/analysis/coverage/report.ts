import type { Verdict } from '../../figures/verdicts/verdict.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { mean, rounded } from '../../gnss/statistics.ts';
import type { Region } from './grid.ts';
import type { Availability, Cell, Criterion, SolutionKind } from './study.ts';

// The shapes of `sismon coverage --json`.

export interface Conditions {
  readonly source: string;
  /** Healthy or not, less those in `without`. */
  readonly satellites: readonly Satellite[];
  readonly unhealthy: readonly Satellite[];
  readonly without: readonly Satellite[];
  readonly from: string;
  readonly durationS: number;
  readonly stepS: number;
  readonly maskDeg: number;
  readonly solution: SolutionKind;
  readonly criterion: Criterion;
}

export interface GridConditions extends Conditions {
  readonly grid: number | 'gost';
  readonly cells: number;
  readonly region: Region | null;
  readonly altitudeM: number;
}

export type Spot = Pick<Cell, 'latitudeDeg' | 'longitudeDeg'>;

export interface Figures {
  readonly global: number;
  readonly worstPoint: number;
}

export interface Located extends Figures {
  readonly worstPointAt: Spot;
}

/** Each figure's own extreme, with the set that gives it. */
export interface Extreme extends Located {
  readonly globalOut: readonly Satellite[];
  readonly worstPointOut: readonly Satellite[];
}

/** `least` and `most` speak of the harm done. */
export interface OutageSummary {
  readonly sets: number;
  readonly least: Extreme;
  readonly mean: Figures;
  readonly most: Extreme;
}

/** In metres. Null where too much of the time has no fix. */
export type Errors = Readonly<Record<'north' | 'east' | 'vertical' | 'horizontal', number | null>>;

export interface Threshold {
  readonly dop: number | null;
  readonly out: readonly Satellite[];
  readonly at: Spot;
}

export interface CoverageReport extends Located {
  readonly meanInView: number;
  readonly healthyOnly: Located;
  readonly outages: Readonly<Record<string, OutageSummary>>;
  readonly accuracy: { readonly rangeError: number; readonly p95: Errors; readonly p9999: Errors } | null;
  readonly thresholds: Readonly<Record<'hdop' | 'vdop', Threshold>> | null;
  readonly verdicts: readonly Verdict[];
  readonly conditions: GridConditions;
  readonly notes: readonly string[];
}

export interface ForecastReport {
  readonly site: Spot & { readonly heightM: number };
  readonly served: number;
  readonly secondsLost: number;
  readonly gaps: readonly { from: string; to: string; seconds: number; fewestInView: number }[];
  readonly conditions: Conditions;
  readonly notes: readonly string[];
}

export const spotOf = ({ latitudeDeg, longitudeDeg }: Spot): Spot => ({
  latitudeDeg: rounded(latitudeDeg, 6),
  longitudeDeg: rounded(longitudeDeg, 6),
});

export const locatedOf = ({ mean, worst, worstCell }: Availability): Located => ({
  global: mean,
  worstPoint: worst,
  worstPointAt: spotOf(worstCell),
});

/** `sign` is 1 for the highest figures and −1 for the lowest. */
function extremeOf(sets: readonly Availability[], sign: 1 | -1): Extreme {
  const by = (name: 'mean' | 'worst'): Availability =>
    sets.reduce((held, set) => (sign * set[name] > sign * held[name] ? set : held));
  const [overall, atWorst] = [by('mean'), by('worst')];
  return { ...locatedOf(atWorst), global: overall.mean, globalOut: overall.out, worstPointOut: atWorst.out };
}

/** The rows of Annex B's Table 3-1, by the number of satellites out. */
export function summariseOutages(outages: readonly Availability[]): Record<string, OutageSummary> {
  const counts = [...new Set(outages.map(({ out }) => out.length))];
  return Object.fromEntries(
    counts.map((count) => {
      const sets = outages.filter(({ out }) => out.length === count);
      const means = {
        global: mean(sets.map((set) => set.mean)),
        worstPoint: mean(sets.map((set) => set.worst)),
      };
      return [
        count,
        { sets: sets.length, least: extremeOf(sets, 1), mean: means, most: extremeOf(sets, -1) },
      ];
    }),
  );
}
