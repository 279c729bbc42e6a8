import type { Satellite } from '../../gnss/satellite.ts';
import { DAY_S, type GpsTime, HOUR_S } from '../../gnss/time.ts';
import { cellOf } from '../antenna.ts';
import type { Range } from '../epoch.ts';
import type { Keepable } from '../memory.ts';
import type { History } from './evidence.ts';

/** GPS repeats its tracks each day, so a wall shows again within this time. */
const MEMORY_S = 3 * DAY_S;

interface Reflection {
  readonly satellite: Satellite;
  readonly second: GpsTime;
}

/** The last reflection in each cell of the sky. */
export class Reflections implements Keepable<[number, Reflection][]> {
  readonly #cells = new Map<number, Reflection>();

  add(range: Range, second: GpsTime): void {
    this.#cells.set(cellOf(range), { satellite: range.satellite, second });
  }

  save(): [number, Reflection][] {
    return [...this.#cells];
  }

  restore(cells: [number, Reflection][]): void {
    for (const [cell, { satellite, second }] of cells) this.#cells.set(cell, { satellite, second });
  }

  /** A satellite's own past is no witness against it. */
  around(range: Range, now: GpsTime): Pick<History, 'isPoorSite' | 'isMarkedSky'> {
    const isWithin = (spanS: number, last?: Reflection): boolean =>
      !!last && last.satellite !== range.satellite && Math.abs(now - last.second) < spanS;
    return {
      isPoorSite: [...this.#cells.values()].some((last) => isWithin(HOUR_S, last)),
      isMarkedSky: isWithin(MEMORY_S, this.#cells.get(cellOf(range))),
    };
  }
}
