import type { Verdict } from '../../figures/verdicts/verdict.ts';
import type { DistanceFigures } from './consistency.ts';
import type { Outlier } from './outliers.ts';
import type { ErrorFigures } from './tally.ts';
import type { UtcOffset } from './utc-offsets.ts';

export type FiguresByName = Readonly<Record<string, ErrorFigures>>;

/** What `orbits --json` prints. Lengths are metres. */
export interface OrbitReport {
  /** The first and last epoch compared. */
  readonly from: string | null;
  readonly to: string | null;
  readonly step: number;
  readonly systems: FiguresByName;
  /** By names such as `C-IGSO`. */
  readonly orbitTypes: FiguresByName;
  readonly satellites: FiguresByName;
  readonly days: readonly { readonly day: string; readonly systems: FiguresByName }[];
  readonly outliers: readonly Outlier[];
  readonly verdicts: readonly Verdict[];
  readonly utcOffsets: readonly UtcOffset[];
  readonly glonassClosure: Readonly<Record<string, DistanceFigures>> | null;
  readonly cnavAgainstLnav: DistanceFigures | null;
  /** Duplicate records, and samples of a precise orbit that had no healthy data set to compare with. */
  readonly leftOut: { readonly duplicates: number; readonly unhealthy: number; readonly noDataSet: number };
  readonly notes: readonly string[];
}
