import { parseTime } from '../../gnss/dates.ts';
import { toGps } from '../../gnss/leap-seconds.ts';
import { GPS_EPOCH_POSIX_S, gpsTime, HOUR_S, MINUTE_S, type UtcTime, WEEK_S } from '../../gnss/time.ts';
import { LineError, quoted } from '../text.ts';
import type { Column, Columns } from './headings.ts';
import type { Clock } from './route.ts';

export function cellsOf(line: string, separator: string): string[] {
  const cells = [''];
  for (const piece of line.split(/("(?:[^"]|"")*")/)) {
    const [first = '', ...others] = piece.startsWith('"')
      ? [piece.replace(/^"|"$/g, '')]
      : piece.split(separator);
    cells.push(`${cells.pop()}${first}`, ...others);
  }
  // A spreadsheet marks text with ' or =.
  return cells.map((cell) => cell.trim().replace(/^['=]/, ''));
}

/** One row's values. `mark` is the file's decimal mark, which settles what 1,234 means. */
export class Row {
  readonly #cells: readonly string[];
  readonly #mark: string;

  constructor(cells: readonly string[], mark: string) {
    this.#cells = cells;
    this.#mark = mark;
  }

  text({ index }: Column): string {
    return this.#cells[index] ?? '';
  }

  refuse(column: Column, cause: string): never {
    throw new LineError(`has ${quoted(this.text(column))} under ${quoted(column.heading)}, ${cause}`);
  }

  number(column: Column, text = this.text(column)): number {
    let digits = text.replace(/[−–]/g, '-').replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, '');
    if (/^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(digits) && !digits.includes(this.#mark))
      this.refuse(column, 'where the mark may be for thousands or decimals; save it without thousands marks');
    const [, group] =
      /^[+-]?[1-9]\d{0,2}([.,])\d{3}(?=[.,])(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/.exec(digits) ?? [];
    digits = (group ? digits.replaceAll(group, '') : digits).replace(',', '.');
    if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(digits)) this.refuse(column, 'which is not a number');
    return Number(digits) * column.factor;
  }

  /** Decimal degrees, with a sign or a compass letter. */
  degrees(column: Column, [positive, negative]: string, least: number, most: number): number {
    const form = new RegExp(`^(.*?) ?°? ?(?:${positive}|(${negative}))?$`, 'i');
    const [, text, isNegative] = form.exec(this.text(column)) ?? [];
    const value = this.number(column, text) * (isNegative ? -1 : 1);
    if (value < least || value > most)
      this.refuse(column, `which is not in decimal degrees from ${least} to ${most}`);
    return value;
  }
}

/** More seconds than this, ten years, count from an epoch and not from the start of a run. */
const LONGEST_RUN_S = 3e8;

const CLOCK = /^(\d\d?):([0-5]\d):([0-5]\d(?:[.,]\d+)?)(?: ?(?:z|utc))?$/i;

export function timeOf(row: Row, { week, secondOfWeek, date, time }: Columns): [Clock, number] {
  const ofWeek = secondOfWeek ?? time;
  if (week && ofWeek && (secondOfWeek || !row.text(ofWeek).includes(':'))) {
    const seconds = row.number(ofWeek);
    if (seconds < 0 || seconds > WEEK_S) row.refuse(ofWeek, 'which is not a second of the week');
    return ['gps', gpsTime(row.number(week), seconds)];
  }
  const column = (time ?? date) as Column;
  const isGps = /gps/.test(column.words) && !/utc/.test(column.words);
  const text = row.text(column);
  if (!/:|\dT\d/i.test(text) && column !== date) {
    const seconds = row.number(column);
    if (seconds < LONGEST_RUN_S) {
      if (/utc|gps/.test(column.words))
        row.refuse(column, 'which has no date. Add a week column, or give the time as 2025-01-15T12:00:00Z');
      return ['run', seconds];
    }
    if (isGps) return ['gps', seconds];
    if (
      !/unix|posix|utc|epoch|timestamp/.test(column.words.replace(' ', '')) ||
      seconds > 100 * LONGEST_RUN_S
    )
      row.refuse(column, 'which may count from 1970 or 1980. Head it unix_s, unix_ms or gps_seconds');
    return ['gps', toGps(seconds as UtcTime)];
  }
  if (/^\d\d?:\d\d[.,]\d+$/.test(text))
    row.refuse(column, 'which has lost its hour, as in a spreadsheet. Format the column as hh:mm:ss.000');
  const clock = CLOCK.exec(text);
  if (/local/.test(column.words) && !/[+-]\d\d:?\d\d$/.test(text))
    row.refuse(column, 'which names no zone; give UTC');
  if (clock && !date) {
    if (isGps) row.refuse(column, 'which has no date; add a date column');
    const [hours = 0, minutes = 0, seconds = 0] = clock
      .slice(1)
      .map((part) => Number(part.replace(',', '.')));
    return [/elapsed/.test(column.words) ? 'run' : 'day', hours * HOUR_S + minutes * MINUTE_S + seconds];
  }
  const whole = clock && date ? `${row.text(date)} ${text}` : text;
  // The calendar knows neither fractions nor a leap second.
  const [, head = whole, second = '', tail = ''] =
    /^(.*?\d:\d\d:)((?:[0-5]\d|60)(?:[.,]\d+)?)(.*)$/.exec(whole) ?? [];
  const typed = parseTime(second ? `${head}00${tail}` : whole);
  if (!typed || typed === 'impossible' || typed.isDay)
    return row.refuse(
      clock && date ? date : column,
      'which is not a time such as 2025-01-15T12:00:00.5Z, with the year first',
    );
  const minute = isGps && !/z|utc/i.test(tail) ? typed.time - GPS_EPOCH_POSIX_S : toGps(typed.time);
  return ['gps', minute + Number(second.replace(',', '.'))];
}
