import Sqlite from 'better-sqlite3';

// Databases as a user's own SQL sees them.

export function select(path, sql, ...values) {
  const database = new Sqlite(path, { readonly: true });
  try {
    return database.prepare(sql).all(...values);
  } finally {
    database.close();
  }
}

/** The columns of each table and view. */
export const columnsOf = (path) =>
  select(
    path,
    `SELECT own.name AS "table", own.type, info.name AS "column"
     FROM sqlite_schema AS own, pragma_table_xinfo(own.name) AS info WHERE own.type IN ('table', 'view')`,
  );

/** The statement that made each table, view, index and trigger, without its comments and spacing. */
export const schemaOf = (path) =>
  Object.fromEntries(
    select(path, 'SELECT name, sql FROM sqlite_schema WHERE sql IS NOT NULL').map(({ name, sql }) => [
      name,
      sql
        .replace(/--.*/g, '')
        .match(/\w+|\S/g)
        .join(' '),
    ]),
  );

/** Each table's and view's columns and rows. */
export function contentsOf(path) {
  const tables = {};
  for (const { table, column } of columnsOf(path)) {
    tables[table] ??= { columns: [], rows: select(path, `SELECT * FROM "${table}"`) };
    tables[table].columns.push(column);
  }
  return tables;
}
