import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseTime } from '../gnss/dates.ts';
import { InputError } from '../gnss/input-error.ts';
import { toGps } from '../gnss/leap-seconds.ts';
import { DAY_S, GPS_EPOCH_POSIX_S, type GpsTime, type UtcTime } from '../gnss/time.ts';
import { plain, splitNumber } from './numbers.ts';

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

/** A TOML date without quotes is a Date that prints as it was written. */
const timeOf = (value: unknown): ReturnType<typeof parseTime> =>
  parseTime(value instanceof Date ? value.toISOString() : plain(value));

/** Noon of a UTC day. */
export const day: Parser<GpsTime> = (value) => {
  const typed = timeOf(value);
  if (typed === 'impossible') refuse('is not a day of the calendar (YYYY-MM-DD)');
  if (!typed?.isDay) refuse('must be a day as YYYY-MM-DD, or as YYYY-DDD with the day of the year');
  if (typed.time < GPS_EPOCH_POSIX_S) refuse('is before 1980-01-06, when GPS time began');
  return toGps((typed.time + DAY_S / 2) as UtcTime);
};

export const instant: Parser<GpsTime> = (value) => {
  const typed = timeOf(value);
  return typed && typed !== 'impossible'
    ? toGps(typed.time)
    : refuse('must be a UTC time such as 2025-01-15T12:00:00Z or 2025-015 12:00');
};

export const decimal =
  (least: number, most: number): Parser<number> =>
  (value) => {
    const fits = (number: number): boolean => number >= least && number <= most;
    const [number, rest] = splitNumber(plain(value), fits) ?? [Number.NaN, ''];
    return fits(number) && !rest ? number : refuse(`must be a number from ${least} to ${most}`);
  };

export const yesOrNo: Parser<boolean> = (value) =>
  typeof value === 'boolean' ? value : oneOf(['true', 'false'])(value) === 'true';

/** One file or several, taken as they are: a name may hold a comma or end with a space. */
export function fileList(name: string, value: unknown): string[] {
  const paths: unknown[] = [value].flat();
  const isList = paths.length > 0 && paths.every((path) => typeof path === 'string');
  return isList ? (paths as string[]) : refuse(`${name} must be a file's path, or a list of them`);
}
