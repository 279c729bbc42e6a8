// What a later release lacks of an earlier one's data. It may add tables, columns, rows and JSON keys.

const isNested = (value) => typeof value === 'object' && value !== null;

/** Each value of `old` that `now` does not have in the same place. */
export function lostValues(old, now, path = '') {
  if (!isNested(old) || !isNested(now) || Array.isArray(old) !== Array.isArray(now)) {
    return old === now ? [] : [`${path}: was ${JSON.stringify(old)}, is ${JSON.stringify(now)}`];
  }
  // A new standard's verdicts come after the old ones, each of which keeps its place.
  const mayGrow = path.endsWith('.verdicts');
  if (Array.isArray(old) && (mayGrow ? old.length > now.length : old.length !== now.length)) {
    return [`${path}: had ${old.length} items, has ${now.length}`];
  }
  return Object.keys(old).flatMap((key) => lostValues(old[key], now[key], `${path}.${key}`));
}

const isJson = (value) => typeof value === 'string' && /^[[{]/.test(value);

const cellOf = (value) => (Buffer.isBuffer(value) ? `x'${value.toString('hex')}'` : value);

function holdsJson(old, now) {
  return old === now || (isJson(now) && lostValues(JSON.parse(old), JSON.parse(now)).length === 0);
}

/** The rows of `old` that have no row of their own in `now`. Columns that `isFree` names may differ. */
function lostRows(old, now, columns, isFree) {
  const indexes = new Map();
  const taken = new Set();
  function alike(row, plain) {
    const keyOf = (one) => JSON.stringify(plain.map((column) => cellOf(one[column])));
    if (!indexes.has(plain.join())) {
      const index = new Map();
      for (const other of now) index.set(keyOf(other), [...(index.get(keyOf(other)) ?? []), other]);
      indexes.set(plain.join(), index);
    }
    return indexes.get(plain.join()).get(keyOf(row)) ?? [];
  }
  return old.filter((row) => {
    const kept = columns.filter((column) => !isFree(column, row));
    const texts = kept.filter((column) => isJson(row[column]));
    const plain = kept.filter((column) => !texts.includes(column));
    const match = alike(row, plain).find(
      (other) => !taken.has(other) && texts.every((column) => holdsJson(row[column], other[column])),
    );
    taken.add(match);
    return !match;
  });
}

/** Compares two results of `contentsOf`. `mayChange` has a test of the old row for some `table.column`. */
export function lostContents(old, now, mayChange = {}) {
  return Object.entries(old).flatMap(([table, { columns, rows }]) => {
    if (!now[table]) return `${table}: the table is gone`;
    const gone = columns.filter((column) => !now[table].columns.includes(column));
    if (gone.length > 0) return gone.map((column) => `${table}.${column}: the column is gone`);
    const isFree = (column, row) => mayChange[`${table}.${column}`]?.(row);
    const lost = lostRows(rows, now[table].rows, columns, isFree);
    if (lost.length === 0) return [];
    const example = JSON.stringify(columns.map((column) => cellOf(lost[0][column]))).slice(0, 300);
    return `${table}: ${lost.length} of ${rows.length} rows are gone or changed, such as ${example}`;
  });
}
