import { entryOf } from '../../gnss/maps.ts';
import type { Ephemeris, KeplerEphemeris } from '../../gnss/orbits/ephemeris.ts';
import { type System, systemOf } from '../../gnss/satellite.ts';
import type { Flaw } from './flaws.ts';
import { neighboursOf, slipOf } from './neighbours.ts';
import { flawOf } from './record.ts';
import { followOn, inRadians, inSemicircles } from './semicircles.ts';
import { falseTwinsAmong, sourceOf } from './twins.ts';

/** For each set that cannot be used as it is: why it is left out, or the same set in radians. */
export type Verdicts = Map<Ephemeris, Flaw | Ephemeris>;

/** Merged files hold each set many times over, but never this many between two epochs. */
const NEARBY_SETS = 32;

/** Vets data sets that are all at hand, as those of a file are. */
export function vetArchive(sets: readonly Ephemeris[]): Verdicts {
  const verdicts: Verdicts = new Map();
  /** The sets still standing, each with the one that it was read as. */
  const standing = new Map(sets.map((set) => [set, set]));
  const leaveOut = (set: Ephemeris, flaw: Flaw | null): void => {
    if (!flaw) return;
    verdicts.set(standing.get(set) ?? set, flaw);
    standing.delete(set);
  };

  for (const suspects of keplerianBySystem(sets).map(inSemicircles)) {
    const converted = new Map(suspects.map((set) => [inRadians(set), set]));
    const isBeyondDoubt = followOn([...converted.keys()]);
    for (const [set, read] of converted) {
      standing.delete(read);
      verdicts.set(read, isBeyondDoubt ? set : 'semicircles');
      if (isBeyondDoubt) standing.set(set, read);
    }
  }
  for (const set of standing.keys()) leaveOut(set, flawOf(set));
  for (const [set, flaw] of falseTwinsAmong([...standing.keys()])) leaveOut(set, flaw);
  for (const own of bySource(standing.keys())) {
    own.forEach((set, at) => {
      const nearby = own.slice(Math.max(0, at - NEARBY_SETS), at + NEARBY_SETS);
      leaveOut(set, slipOf(set, neighboursOf(set, nearby)));
    });
  }
  return verdicts;
}

function keplerianBySystem(sets: readonly Ephemeris[]): KeplerEphemeris[][] {
  const systems = new Map<System, KeplerEphemeris[]>();
  for (const set of sets)
    if (set.message !== 'glonass-fdma' && set.message !== 'gps-cnav')
      entryOf(systems, systemOf(set.satellite), () => []).push(set);
  return [...systems.values()];
}

/** Each satellite's sets of one message, in order of toe. */
function bySource(sets: Iterable<Ephemeris>): Ephemeris[][] {
  const sources = new Map<string, Ephemeris[]>();
  for (const set of sets) entryOf(sources, sourceOf(set), () => []).push(set);
  return [...sources.values()].map((own) => own.sort((a, b) => a.toe - b.toe));
}
