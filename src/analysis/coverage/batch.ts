import { addCell, emptyDistributions } from './dop-distributions.ts';
import { OutageSearch } from './outage-search.ts';
import { outageSets } from './outage-sets.ts';
import { Sky } from './sky.ts';
import { type Distributions, type Study, stepsOf } from './study.ts';

/** Fixed, so that sums are taken in one order however many threads share the batches. */
export const BATCH_CELLS = 32;

export const batchCount = ({ cells }: Study): number => Math.ceil(cells.length / BATCH_CELLS);

/** Sums over some cells. The first three arrays have an entry for each outage set, the baseline first. */
export interface Tally {
  /** The share of the whole study's area and time that is not served. */
  readonly lost: Float64Array;
  readonly mostFailures: Int32Array;
  readonly worstCell: Int32Array;
  readonly byCell: Float64Array;
  meanInView: number;
  readonly distributions: Distributions | null;
}

export const emptyTally = (study: Study, setCount: number, cellCount: number): Tally => ({
  lost: new Float64Array(setCount),
  mostFailures: new Int32Array(setCount),
  worstCell: new Int32Array(setCount),
  byCell: new Float64Array(cellCount),
  meanInView: 0,
  distributions: study.distributions ? emptyDistributions(cellCount) : null,
});

export function noteWorst(tally: Tally, set: number, failures: number, cell: number): void {
  if (failures <= (tally.mostFailures[set] as number)) return;
  tally.mostFailures[set] = failures;
  tally.worstCell[set] = cell;
}

/** Computes the orbits once, and returns what tallies any batch of the study's cells. */
export function batchRunner(study: Study): (batch: number) => Tally {
  const steps = stepsOf(study);
  const sets = outageSets(study);
  const sky = new Sky(study);
  const search = new OutageSearch(study, sky, sets);
  const { failures } = search.open;
  const totalWeight = study.cells.reduce((sum, { weight }) => sum + weight, 0);

  function baselineAt(step: number) {
    sky.step = step;
    return search.baseline();
  }

  return (batch) => {
    const first = batch * BATCH_CELLS;
    const cells = study.cells.slice(first, first + BATCH_CELLS);
    const tally = emptyTally(study, sets.length, cells.length);
    for (const [index, cell] of cells.entries()) {
      const weight = cell.weight / totalWeight;
      tally.meanInView += weight * sky.moveTo(cell);
      search.countFailures(steps);
      tally.byCell[index] = (steps - (failures[0] as number)) / steps;
      for (let set = 0; set < sets.length; set++) {
        tally.lost[set] = (tally.lost[set] as number) + (weight * (failures[set] as number)) / steps;
        noteWorst(tally, set, failures[set] as number, first + index);
      }
      if (tally.distributions && study.distributions)
        addCell(
          tally.distributions,
          { index, weight, steps, share: study.distributions.cellShare },
          baselineAt,
        );
    }
    return tally;
  };
}
