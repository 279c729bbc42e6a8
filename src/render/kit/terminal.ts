export { fixed, percent } from './numbers.ts';

export type Row = readonly string[];

/** Columns padded to line up. Those that `leftColumns` names hold text; the rest hold numbers. */
export function table(rows: readonly Row[], leftColumns: readonly number[] = [0]): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const padded = (cell: string, column: number): string =>
    leftColumns.includes(column) ? cell.padEnd(widths[column] ?? 0) : cell.padStart(widths[column] ?? 0);
  return rows.map((row) => row.map(padded).join('  ').trimEnd()).join('\n');
}

/** Users' text may not steer the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');
