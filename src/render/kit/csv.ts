import type { Table, Value } from './table.ts';

/** A spreadsheet runs a cell that starts so, and may split cells at semicolons or tabs too. */
const FORMULA = /(^|[;\t])(?=[\s"]*[=+\-@])/g;
const NUMBER = /^-\d+(\.\d+)?(e[+-]?\d+)?$/i;
/** Nearly every cell, and a day of residuals has millions. */
const PLAIN = /^(?:\w[\w:.-]*|-\d+\.\d+)$/;

function cellText(cell: Value): string {
  if (typeof cell !== 'string') return Number.isFinite(cell) ? String(cell) : '';
  if (PLAIN.test(cell)) return cell;
  const line = cell.replace(/[\r\n]+/g, ' ');
  const text = NUMBER.test(line) ? line : line.replace(FORMULA, "$1'");
  return /[",;\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180 quoting. An apostrophe keeps text that looks like a formula as text. */
export const csvLine = (values: readonly Value[]): string => `${values.map(cellText).join()}\n`;

export const toCsv = ({ columns, rows }: Table): string =>
  csvLine(columns.map(({ heading }) => heading)) + rows.map(csvLine).join('');
