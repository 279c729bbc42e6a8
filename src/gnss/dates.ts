// Dates and times as people type them.
import { DAY_S, type UtcTime, utcFromCalendar } from './time.ts';

export interface TypedTime {
  readonly time: UtcTime;
  /** No time of day was given, and `time` is the midnight that opens the day. */
  readonly isDay: boolean;
}

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);

/** Only a date that starts with its year, or names its month, is safe from the two readings of 01/02/2024. */
const DATES = [
  /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)/,
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)/,
  // Three digits, because 2020-06 is a month.
  /^(?<year>\d{4})[-/.:_ ]?(?<day>\d{3})/,
  /^(?<year>\d{4})[-/ ](?<month>[a-z]{3,9})[-/ ](?<day>\d\d?)/,
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(?<month>[a-z]{3,9})\.?,?[-/ ]?(?<year>\d{4})/,
  /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})/,
];

const TIME =
  /^(?:t|,? )(?:(\d\d?):(\d\d)(?::(\d\d)(?:[.,]0+)?)?|(\d\d)(\d\d)(\d\d)?) ?(?:z|utc|gmt)?(?:([+-])(\d\d):?(\d\d)?)?$/;

/** Null for a day that the year or month does not have. Without a month, `day` counts through the year. */
export function midnightOn(year: number, day: number, month?: number): UtcTime | null {
  const midnight = utcFromCalendar(year, month ?? 1, day);
  const date = new Date(midnight * 1000);
  const fits = date.getUTCFullYear() === year && (month === undefined || date.getUTCMonth() + 1 === month);
  return fits ? midnight : null;
}

/** From 1, or 0 for no month. */
export const monthNamed = (name: string): number =>
  name.length < 3 ? 0 : MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;

/** Seconds after midnight UTC. 24:00 is the day's end. */
function secondsOf(text: string): number | null {
  const match = TIME.exec(text);
  if (!match) return null;
  const [hour = 0, minute = 0, second = 0] = match
    .slice(...(match[1] ? [1, 4] : [4, 7]))
    .map((part) => Number(part ?? 0));
  const [zoneH = 0, zoneMin = 0] = match.slice(8).map((part) => Number(part ?? 0));
  const clockS = (hour * 60 + minute) * 60 + second;
  if (minute > 59 || second > 59 || clockS > DAY_S || zoneH > 23 || zoneMin > 59) return null;
  return clockS - (match[7] === '-' ? -60 : 60) * (zoneH * 60 + zoneMin);
}

/** A day, or a day and a time, which is UTC unless it names a zone. `impossible`: the calendar has no such day. */
export function parseTime(text: string): TypedTime | 'impossible' | null {
  const typed = text
    .normalize('NFKC')
    .replace(/\p{Pd}|−/gu, '-')
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase();
  for (const form of DATES) {
    const match = form.exec(typed);
    if (!match?.groups) continue;
    const { year, month, day } = match.groups;
    const rest = typed.slice(match[0].length);
    const isDay = /^ ?(z|utc)?$/.test(rest);
    const sinceS = isDay ? 0 : secondsOf(rest);
    if (sinceS === null) continue;
    const midnight = midnightOn(
      Number(year),
      Number(day),
      month === undefined ? month : Number(month) || monthNamed(month),
    );
    return midnight === null ? 'impossible' : { time: (midnight + sinceS) as UtcTime, isDay };
  }
  return null;
}
