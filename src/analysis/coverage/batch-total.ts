import type { Orbit } from '../../gnss/orbits/ephemeris.ts';
import { BATCH_CELLS, emptyTally, noteWorst, type Tally } from './batch.ts';
import { mergeDistributions } from './dop-distributions.ts';
import { outageSets } from './outage-sets.ts';
import { type Availability, type Cell, type Study, type StudyResult, stepsOf } from './study.ts';

/** Adds up a study's batches in their own order, whichever arrives first. */
export class BatchTotal {
  readonly sets: readonly (readonly number[])[];
  /** The batches added so far. */
  done = 0;
  private readonly study: Study;
  private readonly sum: Tally;
  private readonly early = new Map<number, Tally>();

  constructor(study: Study) {
    this.study = study;
    this.sets = outageSets(study);
    this.sum = emptyTally(study, this.sets.length, study.cells.length);
  }

  add(batch: number, tally: Tally): void {
    this.early.set(batch, tally);
    for (let next = this.early.get(this.done); next; next = this.early.get(this.done)) {
      this.merge(next, this.done * BATCH_CELLS);
      this.early.delete(this.done++);
    }
  }

  private merge(part: Tally, firstCell: number): void {
    const { sum } = this;
    part.lost.forEach((lost, set) => {
      sum.lost[set] = (sum.lost[set] as number) + lost;
      noteWorst(sum, set, part.mostFailures[set] as number, part.worstCell[set] as number);
    });
    sum.byCell.set(part.byCell, firstCell);
    sum.meanInView += part.meanInView;
    if (sum.distributions && part.distributions)
      mergeDistributions(sum.distributions, part.distributions, firstCell);
  }

  result(): StudyResult {
    const { orbits, cells } = this.study;
    const { lost, mostFailures, worstCell, byCell, meanInView, distributions } = this.sum;
    const steps = stepsOf(this.study);
    const [baseline, ...outages] = this.sets.map((members, set): Availability => {
      const worst = (steps - (mostFailures[set] as number)) / steps;
      return {
        out: members.map((index) => (orbits[index] as Orbit).satellite),
        // Rounding in the weights must not put the mean under the worst point.
        mean: Math.max(worst, 1 - (lost[set] as number)),
        worst,
        worstCell: cells[worstCell[set] as number] as Cell,
      };
    });
    return { steps, baseline: baseline as Availability, outages, byCell, meanInView, distributions };
  }
}
