// Y. Hatanaka, "A Compression Format and Tools for GNSS Observation Data", Bulletin of the GSI 55, 2008.
import { LineError, quoted } from '../../text.ts';
import { emptyRow, type Row } from './columns.ts';

/** Room for a value and its differences, up to the highest order that one digit can name. */
const TERMS = 10;
const NO_ARC = -1;

const [SPACE, AMPERSAND, MINUS, ZERO] = [0x20, 0x26, 0x2d, 0x30];

/** Text is written as its changes: a blank keeps the old character, and `&` makes a blank. */
export function patched(old: string, changes: string): string {
  let text = '';
  let kept = 0;
  const base = old.padEnd(changes.length);
  for (let at = 0; at < changes.length; at++) {
    if (changes[at] === ' ') continue;
    text += base.slice(kept, at) + (changes[at] === '&' ? ' ' : changes[at]);
    kept = at + 1;
  }
  return text + base.slice(kept);
}

/** One satellite's observations, each an arc that is written as differences of thousandths. */
export class Arcs {
  private readonly row: Row;
  private readonly wanted: readonly boolean[];
  private readonly terms: Float64Array;
  /** The order of the latest difference, and the order that the arc grows to. */
  private readonly orders: Int8Array;
  private readonly fullOrders: Int8Array;
  /** In CRINEX 1 a missing value blanks its flags without saying so. */
  private readonly blanksFlags: boolean;

  private isAbandoned = false;

  constructor(wanted: readonly boolean[], blanksFlags: boolean) {
    this.wanted = wanted;
    this.blanksFlags = blanksFlags;
    this.row = emptyRow(wanted.length);
    this.terms = new Float64Array(wanted.length * TERMS);
    this.orders = new Int8Array(wanted.length).fill(NO_ARC);
    this.fullOrders = new Int8Array(wanted.length);
  }

  /** A line holds one field for each column, each followed by a blank, and then the changes to the flags. */
  read(line: string): Row {
    const { wanted, row } = this;
    let at = 0;
    for (let column = 0; column < wanted.length; column++) {
      const start = at;
      while (at < line.length && line.charCodeAt(at) !== SPACE) at++;
      if (wanted[column]) row.values[column] = this.advance(column, line, start, at) / 1000;
      at++;
    }
    for (let column = 0; at < line.length && column < wanted.length; column++, at += 2) {
      const char = line.charCodeAt(at);
      if (char !== SPACE) row.locks[column] = char === AMPERSAND ? 0 : char - ZERO;
    }
    return row;
  }

  /** After damage, a difference means nothing until its arc starts anew. */
  abandon(): void {
    this.orders.fill(NO_ARC);
    this.isAbandoned = true;
  }

  private advance(column: number, line: string, start: number, end: number): number {
    const { terms, orders, fullOrders } = this;
    const base = column * TERMS;
    if (start === end) {
      orders[column] = NO_ARC;
      if (this.blanksFlags) this.row.locks[column] = 0;
      return 0;
    }
    if (end - start > 2 && line.charCodeAt(start + 1) === AMPERSAND) {
      fullOrders[column] = integer(line, start, start + 1);
      orders[column] = 0;
      terms[base] = integer(line, start + 2, end);
      return terms[base];
    }
    const previous = orders[column] ?? NO_ARC;
    if (previous === NO_ARC && this.isAbandoned) return 0;
    if (previous === NO_ARC) throw new LineError('a Hatanaka difference has no value to start from');
    const order = Math.min(previous + 1, fullOrders[column] ?? 0);
    orders[column] = order;
    let sum = integer(line, start, end);
    terms[base + order] = sum;
    for (let term = base + order - 1; term >= base; term--) {
      sum += terms[term] ?? 0;
      terms[term] = sum;
    }
    return sum;
  }
}

function integer(line: string, start: number, end: number): number {
  const negative = line.charCodeAt(start) === MINUS && end - start > 1;
  let value = 0;
  for (let at = negative ? start + 1 : start; at < end; at++) {
    const digit = line.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) throw new LineError(`${quoted(line.slice(start, end))} is not a number`);
    value = value * 10 + digit;
  }
  return negative ? -value : value;
}
