import { GPS_EPOCH_POSIX_S } from '../../../gnss/time.ts';

/** The last edition that every common program reads. */
const VERSION = '3.05';

const HEADER_WIDTH = 60;

/** Who writes a file, and what its reader should know. */
export interface Origin {
  readonly program: string;
  readonly agency: string;
  /** POSIX seconds. */
  readonly createdAt: number;
  readonly comments: readonly string[];
}

/** RINEX counts columns in bytes, so users' text is cut down to printable ASCII. */
export const ascii = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/\s/g, ' ')
    .replace(/[^ -~]/gu, '?');

export const field = (text: string | undefined, width: number): string =>
  ascii(text ?? '')
    .slice(0, width)
    .padEnd(width);

export const whole = (value: number, width: number): string => String(value).padStart(width);

export const fixed = (value: number, width: number, decimals: number): string =>
  value.toFixed(decimals).padStart(width);

/** Fortran's form, with two digits of exponent. */
export const exponential = (value: number, width: number, decimals: number): string =>
  value
    .toExponential(decimals)
    .replace(/e([+-])(\d+)/, (_, sign: string, digits: string) => `E${sign}${digits.padStart(2, '0')}`)
    .padStart(width);

export const headerLine = (text: string, label: string): string => `${field(text, HEADER_WIDTH)}${label}\n`;

/** `2024 09 12 10 19 33`, from whole seconds since 1980-01-06 on any clock. */
export const calendarText = (seconds: number): string =>
  new Date((seconds + GPS_EPOCH_POSIX_S) * 1000).toISOString().slice(0, 19).replace(/\D/g, ' ');

export function opening(type: string, { program, agency, createdAt, comments }: Origin): string {
  const created = new Date(createdAt * 1000)
    .toISOString()
    .slice(0, 19)
    .replace(/[-:]/g, '')
    .replace('T', ' ');
  const wrapped = comments.flatMap((comment) => ascii(comment).match(/\S.{0,59}(?= |$)|\S{60}/g) ?? []);
  return [
    headerLine(`${VERSION.padStart(9).padEnd(20)}${field(type, 20)}M: MIXED`, 'RINEX VERSION / TYPE'),
    headerLine(`${field(program, 20)}${field(agency, 20)}${created} UTC`, 'PGM / RUN BY / DATE'),
    ...wrapped.map((line) => headerLine(line, 'COMMENT')),
  ].join('');
}

/** Items on as many header lines as they need. The lines after the first have blanks in place of `start`. */
export function listLines(start: string, items: readonly string[], perLine: number, label: string): string {
  return Array.from({ length: Math.ceil(items.length / perLine) }, (_, row) => {
    const shown = items.slice(row * perLine, (row + 1) * perLine).join('');
    return headerLine((row === 0 ? start : ' '.repeat(start.length)) + shown, label);
  }).join('');
}
