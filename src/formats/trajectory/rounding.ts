import type { Row } from './cells.ts';
import type { Column } from './headings.ts';

/** Of latitude, and of longitude at most. */
export const METRES_PER_DEGREE = 111_000;

/** Whole metres are often exact. Five decimals of a degree are just coarser, and as large as a receiver's error. */
const FINE_M = 1;

/** A few round numbers are waypoints that somebody typed. */
const FEWEST_ROWS = 10;

/** A spreadsheet saves the digits that it shows, and drops trailing zeros, so only a whole column tells how many. */
export class Rounding {
  readonly #columns = new Map<number, { readonly first: string; stepM: number; moves: boolean }>();
  #rows = 0;

  /** The coarsest step so far of a coordinate that changes, if it is too coarse. */
  add(row: Row, columns: readonly Column[], metresPerUnit: number): number | null {
    let coarsestM = 0;
    for (const column of columns) {
      const text = row.text(column);
      const [, decimals = '', exponent = '0'] = /(?:[.,](\d+))?(?:e([+-]?\d+))?\D*$/i.exec(text) ?? [];
      const stepM = 10 ** (Number(exponent) - decimals.length) * column.factor * metresPerUnit;
      const seen = this.#columns.get(column.index) ?? { first: text, stepM, moves: false };
      this.#columns.set(column.index, seen);
      seen.stepM = Math.min(seen.stepM, stepM);
      seen.moves ||= text !== seen.first;
      if (seen.moves) coarsestM = Math.max(coarsestM, seen.stepM);
    }
    return ++this.#rows >= FEWEST_ROWS && coarsestM > FINE_M ? coarsestM : null;
  }
}
