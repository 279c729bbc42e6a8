export type Medium = 'terminal' | 'page';

export type Value = string | number | null | undefined;

interface ColumnStyle {
  readonly heading: string;
  /**
   * A `name` stays on one line, and `text` may wrap. A `verdict` is pass, fail or inconclusive.
   * A `reason` is sentences that many rows share, which a terminal makes into footnotes.
   */
  readonly kind: 'name' | 'text' | 'number' | 'verdict' | 'reason';
  /** How a reader sees a number. CSV has it in full. */
  readonly format?: (value: number) => string;
  readonly only?: Medium;
  /** It is left out where no row has a value. */
  readonly isOptional?: boolean;
}

export interface Column<Row> extends ColumnStyle {
  readonly of: (row: Row) => Value;
}

export interface Table {
  readonly kind: 'table';
  readonly columns: readonly ColumnStyle[];
  readonly rows: readonly (readonly Value[])[];
  /** A title for each row. A page gives the rows of one title a table of their own. */
  readonly groups?: readonly string[];
  /** A phone shows each row as a card. So it does, unless told, where a column has reasons. */
  readonly isProse?: boolean;
}

export const name = <Row>(heading: string, of: Column<Row>['of']): Column<Row> => ({
  heading,
  kind: 'name',
  of,
});

export const text = <Row>(heading: string, of: Column<Row>['of']): Column<Row> => ({
  heading,
  kind: 'text',
  of,
});

/** Where the unit differs from row to row, `of` may give the number as text. */
export const number = <Row>(
  heading: string,
  of: Column<Row>['of'],
  format: (value: number) => string = String,
): Column<Row> => ({ heading, kind: 'number', of, format });

export function table<Row>(
  rows: readonly Row[],
  columns: readonly Column<NoInfer<Row>>[],
  groupOf?: (row: Row) => string,
): Table {
  const values = rows.map((row) => columns.map(({ of }) => of(row)));
  return { kind: 'table', columns, rows: values, ...(groupOf && { groups: rows.map(groupOf) }) };
}

/** For CSV: rows whose values are named as the columns are. */
export const records = <Key extends string>(
  rows: readonly Partial<Record<NoInfer<Key>, Value>>[],
  keys: readonly Key[],
): Table =>
  table(
    rows,
    keys.map((key) => text(key, (row) => row[key])),
  );

export interface ShownColumn extends ColumnStyle {
  readonly cells: readonly string[];
}

function cellText(value: Value, { kind, format = String }: ColumnStyle): string {
  if (typeof value === 'number') return format(value);
  return value ?? (kind === 'number' ? '-' : '');
}

/** The columns that a medium shows, as text. One that is blank in every row is left out. */
export const columnsIn = (medium: Medium, { columns, rows }: Table): ShownColumn[] =>
  columns
    .map((column, at) => ({ ...column, cells: rows.map((row) => cellText(row[at], column)) }))
    .filter(
      ({ only = medium, isOptional, cells }) =>
        only === medium && cells.some((cell) => cell && !(isOptional && cell === '-')),
    );
