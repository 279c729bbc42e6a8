import type { LeapSeconds } from '../../gnss/leap-seconds.ts';
import { entryOf } from '../../gnss/maps.ts';
import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import { isSameValue } from '../../gnss/records.ts';
import type { Flaw } from './flaws.ts';
import { AGREE_M, misfitM, neighboursOf, slipOf } from './neighbours.ts';
import { flawOf, hasUsualEpoch } from './record.ts';
import { isRedatedCopy, sourceOf } from './twins.ts';

const KEPT_SETS = 4;

/** Vets data sets as a receiver gives them, against those that came before. */
export class StreamVetter {
  readonly #passed = new Map<string, Ephemeris[]>();

  /** Why this set is to be left out. Null if it may be used. */
  vet(set: Ephemeris, leaps: LeapSeconds): Flaw | null {
    const passed = entryOf(this.#passed, sourceOf(set), () => []);
    if (passed.some((other) => isSameValue(other, set))) return null;
    const twin = passed.find((other) => isRedatedCopy(other, set));
    const others = passed.filter((other) => other !== twin);
    const neighbours = neighboursOf(set, others);
    const flaw =
      flawOf(set, leaps) ??
      (twin && !beats(set, twin, neighbours, leaps) ? 'twin' : slipOf(set, neighbours, leaps));
    if (!flaw) this.#passed.set(sourceOf(set), [...others, set].slice(-KEPT_SETS));
    return flaw;
  }
}

/** With no neighbour to judge by, the later twin wins if it alone has a usual epoch. */
function beats(
  set: Ephemeris,
  twin: Ephemeris,
  neighbours: readonly Ephemeris[],
  leaps: LeapSeconds,
): boolean {
  if (neighbours.length > 0) return neighbours.some((other) => misfitM(set, other) < AGREE_M);
  return hasUsualEpoch(set, leaps) && !hasUsualEpoch(twin, leaps);
}
