import { SPEED_OF_LIGHT_M_PER_S } from '../../gnss/constants.ts';
import type { LeapSeconds } from '../../gnss/leap-seconds.ts';
import type { Ephemeris, GlonassEphemeris } from '../../gnss/orbits/ephemeris.ts';
import { orbitPositionM, satelliteState } from '../../gnss/orbits/state.ts';
import { type GpsTime, HOUR_S, later } from '../../gnss/time.ts';
import { distance, dot, subtract, type Vector } from '../../gnss/vector.ts';
import type { Flaw } from './flaws.ts';
import { epochUnitS, hasUsualEpoch } from './record.ts';

// What the satellite's other data sets show of a record. To disagree with them is no flaw: a bad upload does.

/** Halfway between two sets this far apart, both still hold to well under `AGREE_M`. */
const REACH_S = { kepler: 4.5 * HOUR_S, glonass: 1.5 * HOUR_S } as const;
export const AGREE_M = 200;

/** The least slip of an epoch, BeiDou's 8 s, moves a satellite by 24 km. */
const LEAST_SLIP_M = 10_000;

/** Moscow time taken for UTC. */
const LONGEST_SLIP_S = 3 * HOUR_S;

const MOST_NEIGHBOURS = 4;

const halfway = (a: Ephemeris, b: Ephemeris): GpsTime => ((a.toe + b.toe) / 2) as GpsTime;

/** How far two data sets disagree, in orbit and clock together. */
export function misfitM(a: Ephemeris, b: Ephemeris): number {
  const [one, other] = [satelliteState(a, halfway(a, b)), satelliteState(b, halfway(a, b))];
  return (
    distance(one.positionM, other.positionM) + SPEED_OF_LIGHT_M_PER_S * Math.abs(one.clockS - other.clockS)
  );
}

/** The nearest sets of other epochs, one of each, among those of the same satellite and message. */
export function neighboursOf(set: Ephemeris, sets: readonly Ephemeris[]): Ephemeris[] {
  const reachS = set.message === 'glonass-fdma' ? REACH_S.glonass : REACH_S.kepler;
  const apartS = ({ toe }: Ephemeris): number => Math.abs(toe - set.toe);
  const byEpoch = new Map<GpsTime, Ephemeris>();
  for (const other of sets) if (apartS(other) > 0 && apartS(other) <= reachS) byEpoch.set(other.toe, other);
  return [...byEpoch.values()].sort((a, b) => apartS(a) - apartS(b)).slice(0, MOST_NEIGHBOURS);
}

const shifted = (set: Ephemeris, byS: number): Ephemeris =>
  set.message === 'glonass-fdma'
    ? { ...set, toe: later(set.toe, byS) }
    : { ...set, toe: later(set.toe, byS), toc: later(set.toc, byS) };

/** The set at the epoch, among those that its message can carry, that puts it nearest to the neighbour. */
function redated(set: Ephemeris, neighbour: Ephemeris): Ephemeris {
  const time = halfway(set, neighbour);
  const targetM = orbitPositionM(neighbour, time);
  let shiftS = 0;
  for (let round = 0; round < 6; round++) {
    const atM = orbitPositionM(shifted(set, shiftS), time);
    const perSecondM = subtract(orbitPositionM(shifted(set, shiftS + 1), time), atM);
    shiftS += dot(subtract(targetM, atM), perSecondM) / dot(perSecondM, perSecondM);
    shiftS = Math.max(-LONGEST_SLIP_S, Math.min(LONGEST_SLIP_S, shiftS || 0));
  }
  const unitS = epochUnitS(set);
  return shifted(set, unitS * Math.round(shiftS / unitS));
}

/** GLONASS sends a sign and a magnitude, so one wrong bit mirrors one term. */
function mirrored(set: GlonassEphemeris): GlonassEphemeris[] {
  const flips = ([x, y, z]: Vector): Vector[] => [
    [-x, y, z],
    [x, -y, z],
    [x, y, -z],
  ];
  return [
    ...flips(set.positionM).map((positionM) => ({ ...set, positionM })),
    ...flips(set.velocityMPerS).map((velocityMPerS) => ({ ...set, velocityMPerS })),
    { ...set, tauS: -set.tauS },
  ];
}

/** A slip of the pen: the set is far from all its neighbours, and undoing one mistake brings it back to them. */
export function slipOf(set: Ephemeris, neighbours: readonly Ephemeris[], leaps?: LeapSeconds): Flaw | null {
  // A lone neighbour may be the misdated one.
  const witnesses = hasUsualEpoch(set, leaps) || set.message !== 'glonass-fdma' ? 2 : 1;
  if (neighbours.length < witnesses || neighbours.some((other) => misfitM(set, other) < LEAST_SLIP_M))
    return null;
  const fits = (repaired: Ephemeris): boolean =>
    neighbours.filter((other) => misfitM(repaired, other) < AGREE_M).length >= witnesses;
  if (neighbours.some((other) => fits(redated(set, other)))) return 'misdated';
  return set.message === 'glonass-fdma' && mirrored(set).some(fits) ? 'sign' : null;
}
