import { monthNamed, parseTime } from '../gnss/dates.ts';
import { InputError } from '../gnss/input-error.ts';
import { type LeapSeconds, toGps } from '../gnss/leap-seconds.ts';
import { DAY_S, type GpsTime, type UtcTime } from '../gnss/time.ts';
import { ALL_TIME, type Span } from './seconds.ts';

/** A user's choice of period. `from` and `to` are days, both included, or instants. */
export interface WindowChoice {
  /** For a report also `yesterday` or `today`. */
  readonly day?: string | undefined;
  /** Such as `2024-09`, or `last`. */
  readonly month?: string | undefined;
  /** Such as `2024-Q3`, or `last`. */
  readonly quarter?: string | undefined;
  readonly from?: string | undefined;
  readonly to?: string | undefined;
}

export const WINDOW_NAMES = ['day', 'month', 'quarter', 'from', 'to'] as const;

export const choiceBy = (read: (name: keyof WindowChoice) => unknown): WindowChoice =>
  Object.fromEntries(WINDOW_NAMES.map((name) => [name, read(name)?.toString()]));

export const isChosen = (choice: WindowChoice): boolean =>
  WINDOW_NAMES.some((name) => choice[name] !== undefined);

function parse(name: string, text: string, edge: 'start' | 'end'): UtcTime {
  const typed = parseTime(text);
  if (typed === null || typed === 'impossible' || (name === 'day' && !typed.isDay)) {
    const form = name === 'day' ? '2024-09-12 or 2024-256' : '2024-09-12, 2024-256 or 2024-09-12T10:30:00Z';
    throw new InputError(
      `"${name}" must be a UTC date such as ${form}, not ${JSON.stringify(text.slice(0, 40))}.`,
    );
  }
  return (typed.time + (edge === 'end' && typed.isDay ? DAY_S : 0)) as UtcTime;
}

const MONTHS = {
  month: { length: 1, number: '(?<number>0?[1-9]|1[0-2])', apart: '[-/. ]', example: '2024-09' },
  quarter: { length: 3, number: 'Q(?<number>[1-4])', apart: '[-/. ]?', example: '2024-Q3' },
} as const;

/** The year may come first or last. */
function monthsOf(name: keyof typeof MONTHS, text: string, now: UtcTime | undefined): [UtcTime, UtcTime] {
  const { length, number, apart, example } = MONTHS[name];
  const year = '(?<year>(?:19[89]|2\\d\\d)\\d)';
  const typed = text.trim().replace(/[a-z]{3,}/i, (word) => String(monthNamed(word) || word));
  const match = (form: string): RegExpExecArray | null => new RegExp(`^${form}$`, 'i').exec(typed);
  const groups = (match(year + apart + number) ?? match(number + apart + year))?.groups;
  const from = (year: number, index: number): [UtcTime, UtcTime] =>
    [index, index + 1].map((at) => Date.UTC(year, at * length) / 1000) as [UtcTime, UtcTime];
  if (groups) return from(Number(groups.year), Number(groups.number) - 1);
  if (now !== undefined && /^last$/i.test(text.trim())) {
    const today = new Date(now * 1000);
    return from(today.getUTCFullYear(), Math.floor(today.getUTCMonth() / length) - 1);
  }
  throw new InputError(
    `"${name}" must be a ${name} such as ${example}, not ${JSON.stringify(text.slice(0, 40))}.`,
  );
}

/** Words such as `yesterday` need `now`, which is the computer's clock. */
export function windowOf(choice: WindowChoice, leaps: LeapSeconds, now?: UtcTime): Span {
  const [day, from, to] = [choice.day, choice.from, choice.to].map((text) => {
    const ago = ['today', 'yesterday'].indexOf(text?.trim().toLowerCase() ?? '');
    return now === undefined || ago < 0
      ? text
      : new Date((now - ago * DAY_S) * 1000).toISOString().slice(0, 10);
  });
  for (const name of ['month', 'quarter'] as const) {
    const text = choice[name];
    if (text === undefined) continue;
    const other = WINDOW_NAMES.find((one) => one !== name && choice[one] !== undefined);
    if (other) throw new InputError(`Give either "${name}" or "${other}".`);
    const [start, end] = monthsOf(name, text, now);
    return { start: toGps(start, leaps), end: toGps(end, leaps) };
  }
  if (day !== undefined && (from ?? to) !== undefined) {
    throw new InputError('Give either "day", or "from" and "to".');
  }
  const edge = (name: string, text: string | undefined, which: 'start' | 'end'): GpsTime =>
    text === undefined ? ALL_TIME[which] : toGps(parse(day === undefined ? name : 'day', text, which), leaps);
  const window = { start: edge('from', day ?? from, 'start'), end: edge('to', day ?? to, 'end') };
  if (window.end <= window.start) throw new InputError('"to" must be later than "from".');
  return window;
}
