// Numbers as people type them: with a decimal comma, with a unit, as a percentage, as a length of time.
import { InputError } from '../gnss/input-error.ts';
import { DAY_S, HOUR_S, MINUTE_S, WEEK_S } from '../gnss/time.ts';

/** The standards count a year as 8,760 h. */
const YEAR_S = 365 * DAY_S;

/** Turns ² into 2, and typographic blanks and minus signs into plain ones. */
export const plain = (value: unknown): string =>
  typeof value === 'string' || typeof value === 'number'
    ? String(value).slice(0, 200).normalize('NFKC').replace(/[−–⁻]/g, '-').replace(/\s+/g, ' ').trim()
    : '';

/** Takes off what a conversion adds in the last bits, so that 8 mm is 0.008 m exactly. */
export const tidy = (number: number): number => Number(number.toPrecision(14));

/** The number that a text starts with, and the rest. `fits` settles whether the comma of 1,500 is a decimal one. */
export function splitNumber(
  text: string,
  fits: (number: number, rest: string) => boolean,
): [number, string] | null {
  const [, digits, rest = ''] =
    /^([+-]?(?:\d{1,3}(?: \d{3})+|\d*)(?:[.,]\d+|\.)?(?:e[+-]?\d+)?) ?(.*)$/i.exec(text) ?? [];
  if (!digits || !/\d/.test(digits)) return null;
  const number = Number(digits.replaceAll(' ', '').replace(',', '.'));
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits) && fits(Number(digits.replace(',', '')), rest))
    throw new InputError('has a comma that may mark thousands or decimals; leave it out, or write a point');
  return [number, rest];
}

const TIME_UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(s|secs?|seconds?)$/, 1],
  [/^(m|mins?|minutes?)$/, MINUTE_S],
  [/^(h|hrs?|hours?)$/, HOUR_S],
  [/^(d|days?)$/, DAY_S],
  [/^(w|wks?|weeks?)$/, WEEK_S],
  [/^(y|yrs?|years?)$/, YEAR_S],
];

/** `90 s`, `1,5 h`, `1h30m`, `1h30`, `01:30:00` or `PT1H30M`, in seconds. A bare number counts `bareS`. Else NaN. */
export function durationS(value: unknown, bareS: number): number {
  const typed = plain(value).toLowerCase();
  const sign = typed.startsWith('-') ? -1 : 1;
  const unsigned = typed.replace(/^[+-]/, '');
  const [, hours, minutes, seconds] = /^(\d+):([0-5]\d):([0-5]\d)$/.exec(unsigned)?.map(Number) ?? [];
  if (hours !== undefined) return sign * (hours * HOUR_S + (minutes ?? 0) * MINUTE_S + (seconds ?? 0));
  // In ISO 8601 an M before the T is months, which have no fixed length.
  let rest = /^p[\d.ywd]*(t.+)?$/.test(unsigned) ? unsigned.slice(1).replace('t', '') : unsigned;
  let [totalS, lastS] = [0, Infinity];
  do {
    const [number, after] = (/^[\d.]/.test(rest) && splitNumber(rest, () => true)) || [Number.NaN, ''];
    const [whole = '', unit = ''] = /^([a-z]*)(?:,? (?:and )?)?/.exec(after) ?? [];
    const follows = lastS === HOUR_S || lastS === MINUTE_S ? lastS / 60 : Number.NaN;
    const unitS = unit
      ? TIME_UNITS.find(([form]) => form.test(unit))?.[1]
      : lastS === Infinity
        ? bareS
        : follows;
    rest = after.slice(whole.length);
    if (!unitS || unitS >= lastS || (!unit && rest)) return Number.NaN;
    [totalS, lastS] = [totalS + number * unitS, unitS];
  } while (rest);
  return tidy(sign * totalS) + 0;
}
