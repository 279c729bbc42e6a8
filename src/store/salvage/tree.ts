import type { Value } from '../queries.ts';
import { PAGE_BYTES, type Pages } from './pages.ts';
import { Cursor, valuesIn } from './record.ts';

// SQLite stops at a bad page, and cannot reach the sound ones beneath it. This reader goes round it.
// It follows SQLite's "Database File Format", section 1.6.

const KIND = { indexInterior: 2, tableInterior: 5, indexLeaf: 10, tableLeaf: 13 } as const;
const FILE_HEADER_BYTES = 100;
const POINTER_BYTES = 4;

/** How much of a record stays on its own page. */
const LOCAL_BYTES = {
  least: Math.floor(((PAGE_BYTES - 12) * 32) / 255) - 23,
  mostInIndex: Math.floor(((PAGE_BYTES - 12) * 64) / 255) - 23,
  mostInTable: PAGE_BYTES - 35,
} as const;

/** Far over a day's summary, which is the longest record. */
const LONGEST_RECORD_BYTES = 16e6;

export interface StoredRow {
  /** Null in a table WITHOUT ROWID. */
  readonly rowid: number | null;
  readonly values: Value[];
}

/** Reads the b-trees of one file, and notes the pages that it could not read. */
export class TreeReader {
  readonly lostPages = new Set<number>();
  readonly #pages: Pages;
  /** Each page is read once, so that a spoilt pointer cannot lead in a circle. */
  readonly #isSeen: Uint8Array;

  constructor(pages: Pages) {
    this.#pages = pages;
    this.#isSeen = new Uint8Array(pages.count + 1);
  }

  /** The rows of each page of a tree, the last keys first. */
  *rowsUnder(root: number): Generator<StoredRow[]> {
    const ahead = [root];
    for (let page = ahead.pop(); page !== undefined; page = ahead.pop()) {
      if (this.#isSeen[page] !== 0) continue;
      this.#isSeen[page] = 1;
      const { children, rows } = this.#contentsOf(page);
      ahead.push(...children);
      yield rows;
    }
  }

  #contentsOf(page: number): { children: number[]; rows: StoredRow[] } {
    try {
      return this.#parse(page);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.lostPages.add(page);
      return { children: this.#pages.childrenOf(page), rows: [] };
    }
  }

  #parse(page: number): { children: number[]; rows: StoredRow[] } {
    const bytes = this.#pages.read(page);
    const header = page === 1 ? FILE_HEADER_BYTES : 0;
    const kind = bytes.readUInt8(header);
    if (!Object.values<number>(KIND).includes(kind)) throw new RangeError('not a page of a tree');
    const isInterior = kind === KIND.indexInterior || kind === KIND.tableInterior;
    const pointers = header + (isInterior ? 12 : 8);
    const children: number[] = [];
    const rows: StoredRow[] = [];
    for (let index = 0; index < bytes.readUInt16BE(header + 3); index++) {
      const cell = new Cursor(bytes, bytes.readUInt16BE(pointers + 2 * index));
      if (isInterior) children.push(cell.take(POINTER_BYTES).readUInt32BE());
      const row = kind === KIND.tableInterior ? null : this.#rowIn(cell, kind === KIND.tableLeaf, page);
      if (row) rows.push(row);
    }
    if (isInterior) children.push(bytes.readUInt32BE(header + 8));
    return { children, rows };
  }

  #rowIn(cell: Cursor, hasRowid: boolean, page: number): StoredRow | null {
    try {
      const length = cell.varint();
      const rowid = hasRowid ? cell.varint() : null;
      const mostLocal = hasRowid ? LOCAL_BYTES.mostInTable : LOCAL_BYTES.mostInIndex;
      const record = length <= mostLocal ? cell.take(length) : this.#longRecord(cell, length, mostLocal);
      return { rowid, values: valuesIn(record) };
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.lostPages.add(page);
      return null;
    }
  }

  /** What does not fit goes on in a chain of pages, each of which names the next. */
  #longRecord(cell: Cursor, length: number, mostLocal: number): Buffer {
    if (length > LONGEST_RECORD_BYTES) throw new RangeError('too long');
    const roomBytes = PAGE_BYTES - POINTER_BYTES;
    const fitted = LOCAL_BYTES.least + ((length - LOCAL_BYTES.least) % roomBytes);
    const local = cell.take(fitted <= mostLocal ? fitted : LOCAL_BYTES.least);
    const parts = [local];
    let next = cell.take(POINTER_BYTES).readUInt32BE();
    for (let left = length - local.length; left > 0; left -= roomBytes) {
      const bytes = next === 0 ? null : this.#pages.read(next);
      if (!bytes?.some((byte) => byte !== 0)) throw new RangeError('the chain is broken');
      parts.push(bytes.subarray(POINTER_BYTES));
      next = bytes.readUInt32BE();
    }
    return Buffer.concat(parts, length);
  }
}
