export type Cell = string | number | null | undefined;

/** A spreadsheet runs a cell that starts so, and may split cells at semicolons or tabs too. */
const FORMULA = /(^|[;\t])(?=[\s"]*[=+\-@])/g;
const NUMBER = /^-\d+(\.\d+)?(e[+-]?\d+)?$/i;

function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return Number.isFinite(cell) ? String(cell) : '';
  const line = cell.replace(/[\r\n]+/g, ' ');
  const text = NUMBER.test(line) ? line : line.replace(FORMULA, "$1'");
  return /[",;\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180 quoting, one line a row. An apostrophe keeps text that looks like a formula as text. */
export const csv = (rows: Iterable<readonly Cell[]>): string =>
  Array.from(rows, (row) => `${row.map(cellText).join()}\n`).join('');
