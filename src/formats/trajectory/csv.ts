import { DEGREE } from '../../gnss/constants.ts';
import { displaced, isOnEarth, placeAt, toEcef } from '../../gnss/geodesy.ts';
import { geoidSeparationM } from '../../gnss/geoid.ts';
import type { Vector } from '../../gnss/vector.ts';
import { LineError, quoted } from '../text.ts';
import { cellsOf, Row, timeOf } from './cells.ts';
import {
  type Column,
  type Columns,
  columnsOf,
  FRAMES,
  isAboveSea,
  isEllipsoidal,
  isHeadingRow,
} from './headings.ts';
import { METRES_PER_DEGREE, Rounding } from './rounding.ts';
import type { RouteBuilder } from './route.ts';

const SEPARATORS = ['\t', ';', '|', ','];

export const WANTED = 'positions under a row of headings such as time,latitude,longitude,height';

type Three = readonly [Column, Column, Column];

interface Table {
  readonly headings: readonly string[];
  readonly columns: Columns;
  readonly coordinates: Three;
  readonly position: (row: Row) => Vector;
}

function geodetic([latitude, longitude, height]: Three, builder: RouteBuilder): Table['position'] {
  if (/\b(agl|ground|rel|relative|baro\w*|pressure)\b/.test(height.words))
    throw new LineError(
      `has ${quoted(height.heading)}, but heights must be above the ellipsoid or sea level`,
    );
  const isSea = isAboveSea(height);
  if (isSea) builder.notes.add('its heights above sea level were raised to the ellipsoid by EGM96.');
  else if (!isEllipsoidal(height) && /alt|ele/.test(height.words))
    builder.notes.add(
      `${quoted(height.heading)} is taken as height above the ellipsoid. Head it height if so, or height_msl if it is above sea level.`,
    );
  return (row) => {
    const latitudeRad = DEGREE * row.degrees(latitude, 'NS', -90, 90);
    const longitudeRad = DEGREE * row.degrees(longitude, 'EW', -180, 360);
    const heightM = row.number(height) + (isSea ? geoidSeparationM(latitudeRad, longitudeRad) : 0);
    return toEcef({ latitudeRad, longitudeRad, heightM });
  };
}

function tableOf(headings: readonly string[], siteM: Vector | undefined, builder: RouteBuilder): Table {
  const columns = columnsOf(headings);
  if (!(columns.time ?? columns.date ?? (columns.week && columns.secondOfWeek)))
    throw new LineError(
      columns.secondOfWeek
        ? 'has seconds of the week, but no column headed week'
        : 'has no column headed time',
    );
  const frame = FRAMES.find((roles) => roles.every((role) => columns[role]));
  if (!frame) throw new LineError('has no column headed height, z or up');
  const coordinates = frame.map((role) => columns[role]) as unknown as Three;
  const numbers = (row: Row): Vector => coordinates.map((column) => row.number(column)) as unknown as Vector;
  const table = { headings, columns, coordinates };
  if (frame[0] === 'latitude') return { ...table, position: geodetic(coordinates, builder) };
  if (frame[0] === 'x') return { ...table, position: numbers };
  if (!siteM) throw new LineError('has east, north and up, which count from a site; give one');
  const origin = placeAt(siteM);
  return { ...table, position: (row) => displaced(origin, numbers(row)) };
}

/** Seconds and ECEF, as software generators take them. No other four numbers could be these. */
function isBareEcef(line: string): boolean {
  const [timeS, ...ecefM] = line.split(',').map(Number);
  return Number.isFinite(timeS) && ecefM.length === 3 && isOnEarth(ecefM as unknown as Vector);
}

/** Reads the lines of a table in turn, as a program or a spreadsheet saves it. Titles above the headings are skipped. */
export function csvReader(siteM: Vector | undefined, builder: RouteBuilder): (line: string) => void {
  let table: Table | null = null;
  let separator = ',';
  let mark: string | undefined;
  let hasRows = false;
  const rounding = new Rounding();
  return (line) => {
    if (!table) {
      const found = SEPARATORS.find((one) => isHeadingRow(cellsOf(line, one)));
      separator = found ?? ',';
      if (found) table = tableOf(cellsOf(line, found), siteM, builder);
      if (found || !isBareEcef(line)) return;
      table = tableOf(['time', 'x', 'y', 'z'], siteM, builder);
    }
    const { headings, columns, coordinates, position } = table;
    const cells = cellsOf(line, separator);
    if (/^\s*(#|%|\/\/)/.test(line) || cells.every((cell) => !cell) || cells.join() === headings.join())
      return;
    if (!hasRows && !/\d/.test(line)) {
      // A row of units.
      table = tableOf(
        headings.map((heading, index) => `${heading} ${cells[index] ?? ''}`.trim()),
        siteM,
        builder,
      );
      return;
    }
    hasRows = true;
    if (cells.slice(headings.length).some(Boolean))
      throw new LineError(
        `has ${cells.length} values under ${headings.length} headings. Are decimal commas also its separators?`,
      );
    const texts = coordinates.map(({ index }) => cells[index] ?? '');
    // A logger leaves the position empty while it has none.
    if (texts.every((text) => /^(nan|n\/?a|#n\/a|null|-)?$/i.test(text))) return;
    // A latitude has no thousands. Other numbers show the mark where it is not followed by three digits.
    const telling = columns.latitude === coordinates[0] ? texts.slice(0, 2).join(' ').match(/[.,]/) : null;
    mark ??= (telling ?? texts.join(' ').match(/[.,](?=\d)(?!\d{3}(?!\d))/))?.[0];
    const row = new Row(cells, mark ?? (separator === ';' ? ',' : '.'));
    const [time, ecefM] = [timeOf(row, columns), position(row)];
    const metresPerUnit = columns.latitude === coordinates[0] ? METRES_PER_DEGREE : 1;
    builder.coarseM = rounding.add(row, coordinates.slice(0, 2), metresPerUnit);
    builder.add(...time, ecefM);
  };
}
