import type { Place } from '../../gnss/geodesy.ts';
import { entryOf } from '../../gnss/maps.ts';
import type { Code } from '../../gnss/signal.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Vector } from '../../gnss/vector.ts';
import { Combination, type Noise, type Reading } from './combination.ts';
import { isMassFailure } from './mass-failure.ts';
import type { Path } from './paths.ts';

/** It takes three sound satellites to show that a fourth is the one at fault. */
export const LEAST_SATELLITES = 4;

/** Several times the scatter of Selective Availability. Beyond it, half the satellites or more are wrong. */
const CHAOS_M = 100;

/** A receiver's clocks for two systems can be a microsecond apart. */
const BETWEEN_SYSTEMS_M = 300;

/** One satellite as the test sees it. */
export interface Subject {
  /** In the best combination that it has, and on its first frequency alone. They may be one. */
  readonly best: Reading;
  readonly first: Reading;
  /** Those that it is held against, itself among them. */
  readonly peers: readonly Reading[];
  /** All of its system. */
  readonly system: readonly Reading[];
  /** Its own system is in chaos, so it is held against the clock of another. */
  readonly isBorrowed: boolean;
  /** How far the median of its system has moved against all other systems. */
  readonly shiftM: number;
}

export interface Noises {
  readonly single: Noise;
  readonly pairs: readonly (readonly [Code, Noise])[];
}

/** One system's satellites, each in the best combination that enough of them share. */
export class Constellation {
  readonly single = new Combination('single');
  /** Those that have enough satellites at this epoch. */
  pairs: Combination[] = [];
  readonly #pairs = new Map<Code, Combination>();
  #readings: { first: Reading; pair: Reading | null; peers: Combination | null }[] = [];

  get isJudged(): boolean {
    return this.single.readings.length >= LEAST_SATELLITES;
  }

  get isCalm(): boolean {
    return this.isJudged && this.single.scatterM < CHAOS_M;
  }

  save(): Noises {
    return { single: this.single.save(), pairs: [...this.#pairs].map(([code, pair]) => [code, pair.save()]) };
  }

  restore({ single, pairs }: Noises, now: GpsTime): void {
    this.single.restore(single, now);
    for (const [code, noise] of pairs)
      entryOf(this.#pairs, code, () => new Combination('pair')).restore(noise, now);
  }

  smooth(paths: readonly Path[], second: GpsTime): void {
    this.single.readings = [];
    for (const pair of this.#pairs.values()) pair.readings = [];
    this.#readings = paths.map((path) => {
      const partner = path.partner();
      const peers = partner && entryOf(this.#pairs, partner.code, () => new Combination('pair'));
      return { first: this.single.add(path, null), pair: peers?.add(path, partner) ?? null, peers };
    });
    this.pairs = [...this.#pairs.values()].filter(({ readings }) => readings.length >= LEAST_SATELLITES);
    if (this.isJudged) for (const combination of [this.single, ...this.pairs]) combination.smooth(second);
  }

  compare(offsetM: Vector, rangeAlertM: number | undefined): void {
    if (!this.isJudged) return;
    for (const combination of [this.single, ...this.pairs]) {
      combination.compare(offsetM);
      combination.setFloors(rangeAlertM);
    }
  }

  holdAgainst(all: readonly Constellation[]): void {
    if (!this.isCalm) return;
    const others = all.filter((other) => other !== this && other.isCalm);
    this.single.holdAgainst(others.map(({ single }) => single));
    for (const pair of this.pairs) pair.holdAgainst(others.flatMap(({ pairs }) => pairs[0] ?? []));
  }

  /** Those that can be judged. `donor` is a calm system, if there is one. */
  subjects(donor: Constellation | undefined, place: Place, second: GpsTime): Subject[] {
    if (!this.isJudged) return [];
    const system = this.single.readings;
    if (!this.isCalm) return donor && isMassFailure(this.single, place, second) ? this.#against(donor) : [];
    return this.#readings.map(({ first, pair, peers }) => {
      // Where the second frequency of many is badly tracked, the first alone shows more.
      const isPaired = pair && peers && this.pairs.includes(peers) && peers.scatterM < CHAOS_M;
      return isPaired
        ? { best: pair, first, peers: peers.readings, system, isBorrowed: false, shiftM: peers.shiftM }
        : { best: first, first, peers: system, system, isBorrowed: false, shiftM: this.single.shiftM };
    });
  }

  /** When most of a system fails at once, as GLONASS did in 2014, its own median is no clock. */
  #against(donor: Constellation): Subject[] {
    const system = this.single.readings;
    const shiftM = this.single.clockM - donor.single.clockM;
    return system.map((first) => {
      first.errorM += shiftM;
      first.rawErrorM += shiftM;
      first.floorM = first.limitM + 5 * BETWEEN_SYSTEMS_M;
      return { best: first, first, peers: donor.single.readings, system, isBorrowed: true, shiftM: 0 };
    });
  }
}
