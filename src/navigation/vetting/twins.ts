import { entryOf } from '../../gnss/maps.ts';
import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import { DAY_S } from '../../gnss/time.ts';
import { AGREE_M, misfitM, neighboursOf } from './neighbours.ts';
import { hasUsualEpoch } from './record.ts';

// Two records of one data set that disagree: one of them is a bad copy.

/** Copies that differ by less raise no alarm, and their neighbours could not tell them apart. */
const LEAST_QUARREL_M = 10;

/** A file may repeat itself by the week; an epoch slips by far less. */
const TWINS_WITHIN_S = DAY_S;

/** Elements that never recur, rounded so that every writer gives the same. */
const elementsOf = (set: Ephemeris): string =>
  set.message === 'glonass-fdma'
    ? set.positionM.map((metres) => Math.round(Math.abs(metres))).join()
    : [set.meanAnomalyRad, set.nodeRad, set.perigeeRad].map((angle) => Math.round(1e7 * angle)).join();

const issueOf = (set: Ephemeris): string => `${set.satellite} ${set.toe} ${'issue' in set ? set.issue : ''}`;

export const sourceOf = ({ message, satellite }: Ephemeris): string => `${message} ${satellite}`;

/** The same elements under two epochs. No upload does that: the satellite would have stood still. */
export const isRedatedCopy = (a: Ephemeris, b: Ephemeris): boolean =>
  a.toe !== b.toe && Math.abs(a.toe - b.toe) <= TWINS_WITHIN_S && elementsOf(a) === elementsOf(b);

/** How far twins disagree. Zero for sets that are no twins. */
function quarrelM(a: Ephemeris, b: Ephemeris): number {
  if (a === b || Math.abs(a.toe - b.toe) > TWINS_WITHIN_S) return 0;
  return a.satellite !== b.satellite || a.toe !== b.toe ? Number.POSITIVE_INFINITY : misfitM(a, b);
}

/** Groups are this small unless a file repeats itself, and then the rest add nothing. */
const MOST_TWINS = 64;

/** For each set in dispute, the twins that it disagrees with. */
function rivalsAmong(sets: readonly Ephemeris[]): Map<Ephemeris, Ephemeris[]> {
  const rivals = new Map<Ephemeris, Ephemeris[]>();
  const groups = new Map<string, Ephemeris[]>();
  for (const set of sets) {
    for (const key of [elementsOf(set), issueOf(set)]) {
      const twins = entryOf(groups, `${set.message} ${key}`, () => []);
      for (const twin of twins.filter((other) => quarrelM(set, other) > LEAST_QUARREL_M)) {
        entryOf(rivals, set, () => []).push(twin);
        entryOf(rivals, twin, () => []).push(set);
      }
      if (twins.push(set) > MOST_TWINS) twins.shift();
    }
  }
  return rivals;
}

/** The bad copies among these sets, whichever comes first. Sets that no one disputes are the judges. */
export function falseTwinsAmong(sets: readonly Ephemeris[]): [Ephemeris, 'twin' | 'misfiled'][] {
  const rivals = rivalsAmong(sets);
  const judges = new Map<string, Ephemeris[]>();
  const trust = (set: Ephemeris): number => entryOf(judges, sourceOf(set), () => []).push(set);
  const judgesOf = (set: Ephemeris): Ephemeris[] => neighboursOf(set, judges.get(sourceOf(set)) ?? []);
  for (const set of sets) if (!rivals.has(set)) trust(set);

  // A set that is borne out becomes a judge in turn, since a receiver may confuse two satellites for hours.
  const open = new Map(rivals);
  for (const inOrder of [sets, sets.toReversed()]) {
    for (const set of inOrder) {
      const quarrels = open.get(set)?.map((rival) => quarrelM(set, rival));
      if (!quarrels) continue;
      const withinM = Math.min(AGREE_M, Math.min(...quarrels) / 2);
      if (!judgesOf(set).some((judge) => misfitM(set, judge) < withinM)) continue;
      open.delete(set);
      trust(set);
    }
  }

  const isRefuted = (set: Ephemeris): boolean => open.has(set) && judgesOf(set).length > 0;
  const losesTo = (set: Ephemeris, rival: Ephemeris): boolean => {
    if (!open.has(rival)) return true;
    if (isRefuted(rival) || set.toe === rival.toe) return false;
    // With no judge for either, only a usual epoch speaks for one of them.
    return !hasUsualEpoch(set) || hasUsualEpoch(rival);
  };
  return [...open]
    .filter(([set, others]) => isRefuted(set) || others.some((rival) => losesTo(set, rival)))
    .map(([set, others]) => [
      set,
      others.some(({ satellite }) => satellite !== set.satellite) ? 'misfiled' : 'twin',
    ]);
}
