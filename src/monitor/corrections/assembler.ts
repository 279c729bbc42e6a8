import type { Satellite, System } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Correction } from '../../protocols/events.ts';
import type { SsrSatellite } from '../../protocols/rtcm3/ssr.ts';
import type { Dialect } from '../../protocols/rtcm3/ssr-layouts.ts';
import type { Emit } from '../stage.ts';

/** Broadcast less precise, with the provider's clock datum still in it. */
export interface Terms {
  readonly issue: number;
  readonly radialM: number;
  readonly alongM: number;
  readonly crossM: number;
  readonly clockM: number;
}

/** One system's corrections at the time of their clocks. Null where a satellite's are not whole. */
export interface RawEpoch {
  readonly system: System;
  readonly time: GpsTime;
  readonly dialect: Dialect;
  readonly isRegional: boolean;
  readonly terms: ReadonlyMap<Satellite, Terms | null>;
}

interface Piece {
  readonly from: Correction;
  readonly row: SsrSatellite;
}

/** An orbit term serves for two of its intervals, and at least this long: streams understate their interval. */
const ORBIT_SERVES_S = 90;

/** Another solution is followed only when the present one has been silent for so long. */
const LOYAL_S = 60;

/** A step in time beyond this, either way, is believed when a second epoch follows it. */
const JUMP_S = 300;

const solutionOf = ({ source, message: { dialect, provider, solution } }: Correction): string =>
  `${source} ${dialect} ${provider} ${solution}`;

/** The terms are for the middle of their interval, save the shortest (IGS SSR, IDF004). */
const sinceS = ({ time, message: { intervalS } }: Correction, now: GpsTime): number =>
  now - time - (intervalS > 1 ? intervalS / 2 : 0);

function termsOf(orbit: Piece | undefined, clock: Piece): Terms | null {
  if (!orbit?.row.orbit || !clock.row.clock || orbit.row.issue === null) return null;
  const { time, message } = clock.from;
  const isOfOneSolution =
    solutionOf(orbit.from) === solutionOf(clock.from) &&
    orbit.from.message.solutionIssue === message.solutionIssue;
  const servesS = Math.max(ORBIT_SERVES_S, 2 * orbit.from.message.intervalS);
  if (!isOfOneSolution || Math.abs(time - orbit.from.time) > servesS) return null;
  const { radialM, alongM, crossM, radialMPerS, alongMPerS, crossMPerS } = orbit.row.orbit;
  const { c0M, c1MPerS, c2MPerS2 } = clock.row.clock;
  if (radialM === null || alongM === null || crossM === null || c0M === null) return null;
  const [orbitS, clockS] = [sinceS(orbit.from, time), sinceS(clock.from, time)];
  return {
    issue: orbit.row.issue,
    radialM: radialM + (radialMPerS ?? 0) * orbitS,
    alongM: alongM + (alongMPerS ?? 0) * orbitS,
    crossM: crossM + (crossMPerS ?? 0) * orbitS,
    clockM: -(c0M + ((c1MPerS ?? 0) + (c2MPerS2 ?? 0) * clockS) * clockS),
  };
}

/** Joins one system's orbit and clock messages into epochs, of one solution and in order of time. */
export class Assembler {
  readonly #emit: Emit<RawEpoch>;
  readonly #orbits = new Map<Satellite, Piece>();
  readonly #clocks = new Map<Satellite, Piece>();
  #last: Correction | null = null;
  #closedAt = 0;
  #jumpedTo = 0;

  constructor(emit: Emit<RawEpoch>) {
    this.#emit = emit;
  }

  add(correction: Correction): void {
    if (!this.#follows(correction)) return;
    const { time, message } = correction;
    const [open] = this.#clocks.values();
    const hasClocks = message.content !== 'orbit';
    if (open && (time > open.from.time || (hasClocks && time !== open.from.time))) this.close();
    for (const row of message.satellites) {
      if (row.orbit) this.#orbits.set(row.satellite, { from: correction, row });
      if (row.clock && time > this.#closedAt) this.#clocks.set(row.satellite, { from: correction, row });
    }
    // Clocks alone wait for the next epoch: the orbits that name their new data set may come just after them.
    if (message.content === 'combined' && !message.more) this.close();
  }

  close(): void {
    const [first] = this.#clocks.values();
    if (!first) return;
    const { time, message } = first.from;
    const terms = new Map<Satellite, Terms | null>();
    let [hasOrbits, isRegional] = [false, false];
    for (const [satellite, clock] of this.#clocks) {
      const orbit = this.#orbits.get(satellite);
      terms.set(satellite, termsOf(orbit, clock));
      hasOrbits ||= orbit !== undefined;
      isRegional ||= orbit?.from.message.isRegional ?? false;
    }
    this.#clocks.clear();
    this.#closedAt = time;
    if (hasOrbits) this.#emit({ system: message.system, time, dialect: message.dialect, isRegional, terms });
  }

  #follows(correction: Correction): boolean {
    const [last, { time, message }] = [this.#last, correction];
    const stepS = time - (last?.time ?? time);
    if (last && solutionOf(last) !== solutionOf(correction) && stepS < LOYAL_S && stepS > -JUMP_S)
      return false;
    if (Math.abs(stepS) > JUMP_S) {
      // Orbits alone may be of an earlier time, and their age is checked when they are used.
      if (message.content === 'orbit') return true;
      const isBorneOut = time > this.#jumpedTo && time - this.#jumpedTo <= JUMP_S;
      this.#jumpedTo = time;
      if (!isBorneOut) return false;
      this.close();
      this.#closedAt = 0;
    }
    if (message.content !== 'orbit') [this.#last, this.#jumpedTo] = [correction, 0];
    return true;
  }
}
