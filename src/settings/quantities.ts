import { DAY_S } from '../gnss/time.ts';
import { durationS, plain, splitNumber, tidy } from './numbers.ts';
import { type Parser, refuse } from './values.ts';

const LENGTHS = { m: 1, mm: 1e-3, cm: 1e-2, dm: 0.1, km: 1e3 };

const per = (...suffixes: string[]): Record<string, number> =>
  Object.fromEntries(
    suffixes.flatMap((suffix) => Object.entries(LENGTHS).map(([name, m]) => [name + suffix, m])),
  );

/** For each unit that a setting is kept in: what else may be typed, in terms of it. */
const UNITS = {
  m: LENGTHS,
  'm/s': per('/s', 's-1'),
  'm/s²': per('/s2', '/s/s', 's-2'),
  ns: { ns: 1, ps: 1e-3, μs: 1e3, us: 1e3, ms: 1e6, s: 1e9 },
  '°': { '°': 1, deg: 1, degree: 1, degrees: 1 },
} satisfies Record<string, Record<string, number>>;

const OFFERED: Record<keyof typeof UNITS, string> = {
  m: 'mm, cm, m or km',
  'm/s': 'mm/s, cm/s or m/s',
  'm/s²': 'mm/s², cm/s² or m/s²',
  ns: 'ps, ns, µs or ms',
  '°': 'degrees',
};

const PREFIXES: Record<string, string> = {
  milli: 'm',
  centi: 'c',
  deci: 'd',
  kilo: 'k',
  micro: 'u',
  nano: 'n',
  pico: 'p',
};

/** `Millimetres per second^2` is `mm/s2`. */
const symbolOf = (unit: string): string =>
  unit
    .toLowerCase()
    .replace(/milli|centi|deci|kilo|micro|nano|pico/, (prefix) => PREFIXES[prefix] ?? '')
    .replace(/met(re|er)s?/, 'm')
    .replace(/sec(ond)?s?/g, 's')
    .replace(/ per /g, '/')
    .replace(/ squared/, '2')
    .replace(/[ ^*·]/g, '');

/** A number in `unit`, or text with any unit of that kind. */
export const quantity =
  (unit: keyof typeof UNITS, least: number, most: number): Parser<number> =>
  (value) => {
    const factors = new Map<string, number>([['', 1], ...Object.entries(UNITS[unit])]);
    const inUnit = (number: number, typed: string): number =>
      typed ? tidy(number * (factors.get(symbolOf(typed)) ?? Number.NaN)) : number;
    const fits = (number: number, typed: string): boolean =>
      inUnit(number, typed) >= least && inUnit(number, typed) <= most;
    const [number, typed] = splitNumber(plain(value), fits) ?? [Number.NaN, ''];
    if (!factors.has(symbolOf(typed))) refuse(`must be a number in ${OFFERED[unit]}`);
    return fits(number, typed)
      ? inUnit(number, typed)
      : refuse(`must be a number from ${least} to ${most}${unit === '°' ? '' : ' '}${unit}`);
  };

/** From 0 to 1, or text with a percent sign. */
export const ratio: Parser<number> = (value) => {
  const [number, unit] = splitNumber(plain(value), () => false) ?? [Number.NaN, ''];
  const share = /^(%|per ?cent)$/i.test(unit) ? tidy(number / 100) : unit ? Number.NaN : number;
  return share >= 0 && share <= 1
    ? share
    : refuse('must be a ratio from 0 to 1, or a percentage such as "99.5%"');
};

/** Seconds, or a time with its units. */
export const timeSpan =
  (leastS: number, mostS: number): Parser<number> =>
  (value) => {
    const totalS = durationS(value, 1);
    return totalS >= leastS && totalS <= mostS
      ? totalS
      : refuse(`must be a number from ${leastS} to ${mostS}, in seconds, or a time such as "2 min"`);
  };

/** Whole days, or a time such as "6 weeks". */
export const wholeDays =
  (least: number, most: number): Parser<number> =>
  (value) => {
    const days = durationS(value, DAY_S) / DAY_S;
    return Number.isInteger(days) && days >= least && days <= most
      ? days
      : refuse(
          `must be a whole number from ${least} to ${most}, in days, or a time such as "6 weeks" or "2 y"`,
        );
  };
