import { DAY_S, dayOfYear, type GpsTime, HOUR_S, MINUTE_S } from '../../../gnss/time.ts';
import { ascii, calendarText } from './text.ts';

const UNITS = [
  [DAY_S, 'D'],
  [HOUR_S, 'H'],
  [MINUTE_S, 'M'],
  [1, 'S'],
] as const;

const twoDigits = (count: number): string => String(count).padStart(2, '0');

/** In the largest unit that divides it, or else the smallest that two digits can hold. */
function lengthCode(seconds: number, units: readonly (typeof UNITS)[number][]): string {
  const fitting = units.filter(([unitS]) => seconds / unitS <= 99);
  const [unitS, letter] = fitting.find(([unitS]) => seconds % unitS === 0) ?? fitting.at(-1) ?? [0, 'U'];
  return twoDigits(unitS && Math.ceil(seconds / unitS)) + letter;
}

function rateCode(intervalS: number | undefined): string {
  if (!intervalS) return '00U';
  if (intervalS >= 1) return lengthCode(Math.round(intervalS), UNITS);
  const hertz = Math.round(1 / intervalS);
  return hertz < 100 ? `${twoDigits(hertz)}Z` : `${twoDigits(Math.round(hertz / 100))}C`;
}

/** The long names of RINEX 3.05, table A1. A name that is no nine-character ID gives its first four characters. */
export function rinexNames(
  marker: string | undefined,
  { first, last, intervalS }: { first: GpsTime; last: GpsTime; intervalS: number | undefined },
): { observations: string; navigation: string } {
  const letters = ascii(marker ?? '')
    .toUpperCase()
    .replace(/[^A-Z0-9]/g, '');
  const id = /^\w{4}\d\d[A-Z]{3}$/.test(letters) ? letters : `${letters.slice(0, 4).padEnd(4, 'X')}00XXX`;
  const start = Math.round(first) as GpsTime;
  const [year, , , hour, minute] = calendarText(start).split(' ');
  const period = lengthCode(Math.max(1, Math.round(last - first + (intervalS ?? 0))), UNITS.slice(0, 3));
  const stem = `${id}_S_${year}${String(dayOfYear(start)).padStart(3, '0')}${hour}${minute}_${period}`;
  return { observations: `${stem}_${rateCode(intervalS)}_MO.rnx`, navigation: `${stem}_MN.rnx` };
}
