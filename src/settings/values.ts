import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError } from '../gnss/input-error.ts';
import { toGps } from '../gnss/leap-seconds.ts';
import { formatUtc, GPS_EPOCH_POSIX_S, type GpsTime, utcFromCalendar } from '../gnss/time.ts';

/**
 * Reads a flag's text, or a value of the TOML file in `folder`. Its `InputError` completes a sentence
 * that starts with the setting's name, and leaves the value out, which may be a secret.
 */
export type Parser<T> = (value: unknown, folder?: string) => T;

/** A parser for each setting, or a table of them. */
export type Keys<T> = { readonly [K in keyof T]-?: Parser<NonNullable<T[K]>> | Keys<NonNullable<T[K]>> };

export function refuse(cause: string): never {
  throw new InputError(cause);
}

export const text: Parser<string> = (value) => {
  if (typeof value !== 'string') refuse('must be text in quotes');
  const trimmed = value.trim();
  if (/\p{Cc}/u.test(trimmed)) refuse('holds a control character; in TOML, backslashes need single quotes');
  return trimmed || refuse('is empty');
};

/** Names that look like relative paths and are not: a serial port on Windows, SQLite's database in memory. */
const NOT_A_PATH = /^(COM\d+|:memory:)$/i;

export const filePath: Parser<string> = (value, folder) => {
  const path = text(value);
  if (path.startsWith('~/')) return join(homedir(), path.slice(2));
  return folder === undefined || NOT_A_PATH.test(path) ? path : resolve(folder, path);
};

export const wholeNumber =
  (least: number, most: number): Parser<number> =>
  (value) => {
    const number = typeof value === 'string' && /^\s*[+-]?\d+\s*$/.test(value) ? Number(value) : value;
    const fits = typeof number === 'number' && Number.isInteger(number) && number >= least && number <= most;
    return fits ? number : refuse(`must be a whole number from ${least} to ${most}`);
  };

export const oneOf =
  <const T extends string>(choices: readonly T[]): Parser<T> =>
  (value) => {
    const typed = typeof value === 'string' && value.trim().toLowerCase();
    const choice = choices.find((choice) => choice.toLowerCase() === typed);
    return choice ?? refuse(`can only be ${choices.map((choice) => `"${choice}"`).join(' or ')}`);
  };

/** An array, or text with commas. Repeats are dropped. */
export const listOf =
  <T>(parse: Parser<T>): Parser<T[]> =>
  (value, folder) => {
    const items = typeof value === 'string' ? value.split(',').filter((item) => item.trim()) : value;
    if (!Array.isArray(items)) refuse('must be a list');
    if (items.length === 0) refuse('is empty');
    return [...new Set(items.map((item: unknown) => parse(item, folder)))];
  };

/** Noon of a UTC day. Only a date that starts with its year is safe from the two readings of 01/02/2024. */
export const day: Parser<GpsTime> = (value) => {
  // A TOML date without quotes is a Date that prints as it was written.
  const typed = value instanceof Date ? value.toISOString() : String(value).trim();
  const match = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(typed) ?? refuse('must be a day as YYYY-MM-DD');
  const [year = 0, month = 0, dayOfMonth = 0] = match.slice(1).map(Number);
  const noon = utcFromCalendar(year, month, dayOfMonth, 12);
  if (year < 1980 || noon < GPS_EPOCH_POSIX_S) refuse('is before 1980-01-06, when GPS time began');
  if (Number(formatUtc(noon).slice(5, 7)) !== month) refuse('is not a day of the calendar (YYYY-MM-DD)');
  return toGps(noon);
};

export const decimal =
  (least: number, most: number): Parser<number> =>
  (value) => {
    const number = typeof value === 'string' && value.trim() ? Number(value) : value;
    return typeof number === 'number' && number >= least && number <= most
      ? number
      : refuse(`must be a number from ${least} to ${most}`);
  };

export const yesOrNo: Parser<boolean> = (value) =>
  typeof value === 'boolean' ? value : oneOf(['true', 'false'])(value) === 'true';

/** One file or several, taken as they are: a name may hold a comma or end with a space. */
export function fileList(name: string, value: unknown): string[] {
  const paths: unknown[] = [value].flat();
  const isList = paths.length > 0 && paths.every((path) => typeof path === 'string');
  return isList ? (paths as string[]) : refuse(`${name} must be a file's path, or a list of them`);
}
