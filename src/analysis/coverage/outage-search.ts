import { leastFour, Variances } from './geometry.ts';
import { OpenSets } from './outage-sets.ts';
import type { Sky } from './sky.ts';
import type { Study } from './study.ts';

const NONE: readonly number[] = [];
/** Rounding must not hide a four that lies just on a bound. */
const SLACK = 1 + 1e-6;
/** An all-in-view witness is thinned only to this share of the limits, so that it lasts a while. */
const THINNING = 0.8;

/**
 * Settles all outage sets at a point together. A witness is a group of satellites that meets the criterion:
 * it serves every set that leaves it whole. A few witnesses settle nearly all sets, and most of them are sure
 * to hold for many steps. Only the sets that break every witness need a search.
 */
export class OutageSearch {
  readonly open: OpenSets;
  private readonly sky: Sky;
  private readonly sets: readonly (readonly number[])[];
  private readonly isAllInView: boolean;
  /** Another satellite never harms all in view, nor the least PDOP. It can raise the best four's HDOP or VDOP. */
  private readonly hasWitnesses: boolean;
  private readonly limits: { readonly pdop: number; readonly hdop: number; readonly vdop: number };
  private readonly variances = new Variances();
  private readonly witnesses: { readonly members: readonly number[]; until: number }[] = [];
  private lastFour = NONE;

  constructor({ orbits, solution, criterion }: Study, sky: Sky, sets: readonly (readonly number[])[]) {
    this.sky = sky;
    this.sets = sets;
    this.open = new OpenSets(sets, orbits.length);
    this.isAllInView = solution === 'all-in-view';
    this.hasWitnesses = this.isAllInView || (criterion.hdop === undefined && criterion.vdop === undefined);
    // "No limit" is finite, so that "no fix" still exceeds it.
    const squared = (limit = 1e100): number => limit * limit;
    this.limits = {
      pdop: squared(criterion.pdop),
      hdop: squared(criterion.hdop),
      vdop: squared(criterion.vdop),
    };
  }

  /** Counts each set's failures over all steps, in the sky's present cell. */
  countFailures(steps: number): void {
    const { open, sky, witnesses } = this;
    open.failures.fill(0);
    witnesses.length = 0;
    for (sky.step = 0; sky.step < steps; ) {
      open.reopen();
      this.hearWitnesses();
      const isAllServed = open.first() < 0 || this.search();
      let next = isAllServed ? steps : sky.step + 1;
      for (const { until } of witnesses) next = Math.min(next, until);
      sky.step = next;
    }
  }

  /** Settles what the witnesses can, and drops those that no longer hold or help. */
  private hearWitnesses(): void {
    const { open, sky, witnesses } = this;
    let kept = 0;
    for (const witness of witnesses) {
      if (witness.until <= sky.step && sky.lookAtAll(witness.members))
        witness.until = this.until(witness.members);
      if (witness.until > sky.step && open.settle(NONE, witness.members, true)) witnesses[kept++] = witness;
    }
    while (witnesses.length > kept) witnesses.pop();
  }

  /**
   * The first step at which a group may fail. If the matrix of its lines of sight changes by a norm of ε,
   * no singular value falls by more than ε, so no DOP grows by more than a factor of 1 / (1 − ε·PDOP).
   */
  private until(members: readonly number[]): number {
    if (!this.meets(members, 1)) return this.sky.step;
    const { east, north, up } = this.variances;
    const { pdop, hdop, vdop } = this.limits;
    const used = Math.sqrt(Math.max((east + north + up) / pdop, (east + north) / hdop, up / vdop));
    return this.sky.steadyUntil(members, (1 - used) / Math.sqrt(east + north + up));
  }

  /** The variances of the baseline's solution at the sky's present step. */
  baseline(): Variances {
    const inView = this.sky.inView();
    return this.variances.of(this.sky.lines, this.isAllInView ? inView : this.bestFour(inView));
  }

  /** Settles the open sets. Do witnesses now serve them all? */
  private search(): boolean {
    let isAllServed = this.hasWitnesses;
    const { open } = this;
    const inView = this.sky.inView();
    for (let index = open.first(); index >= 0; index = open.first()) {
      const set = this.sets[index] as readonly number[];
      const out = set.filter((satellite) => inView.includes(satellite));
      const left = out.length === 0 ? inView : inView.filter((satellite) => !out.includes(satellite));
      if (!this.hasWitnesses) {
        // The best four stay the best while only others are taken out.
        const four = this.bestFour(left);
        open.settle(out, four, this.meets(four, 1));
        continue;
      }
      const members = this.witnessAmong(left);
      if (members === null) {
        open.settle(out, NONE, false);
        isAllServed = false;
      } else {
        open.settle(NONE, members, true);
        this.witnesses.push({ members, until: this.until(members) });
      }
    }
    return isAllServed;
  }

  private witnessAmong(left: readonly number[]): readonly number[] | null {
    const { pdop } = this.limits;
    let members = this.isAllInView ? left : leastFour(this.sky.lines, left, pdop * SLACK, pdop / 4);
    if (!this.meets(members, 1)) return null;
    if (!this.isAllInView || !this.meets(members, THINNING)) return members;
    for (let index = members.length - 1; index >= 0 && members.length > 4; index--) {
      const fewer = members.toSpliced(index, 1);
      if (this.meets(fewer, THINNING)) members = fewer;
    }
    return members;
  }

  /** The last answer, if it is still among the candidates, bounds the search. */
  private bestFour(candidates: readonly number[]): readonly number[] {
    const isThere = this.lastFour.every((satellite) => candidates.includes(satellite));
    const { east, north, up } = this.variances.of(this.sky.lines, isThere ? this.lastFour : NONE);
    // Near a singular geometry, rounding outgrows the slack.
    const ceiling = east + north + up < 1e4 ? (east + north + up) * SLACK : Number.POSITIVE_INFINITY;
    this.lastFour = leastFour(this.sky.lines, candidates, ceiling);
    return this.lastFour;
  }

  private meets(members: readonly number[], share: number): boolean {
    const { east, north, up } = this.variances.of(this.sky.lines, members);
    const { pdop, hdop, vdop } = this.limits;
    const scale = share * share;
    return east + north + up <= pdop * scale && east + north <= hdop * scale && up <= vdop * scale;
  }
}
