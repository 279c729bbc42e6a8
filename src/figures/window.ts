import { InputError } from '../gnss/input-error.ts';
import { type LeapSeconds, toGps } from '../gnss/leap-seconds.ts';
import { DAY_S, type GpsTime, type UtcTime } from '../gnss/time.ts';
import { ALL_TIME, type Span } from './seconds.ts';

/** A user's choice of period. `from` and `to` are days, both included, or instants. */
export interface WindowChoice {
  readonly day?: string | undefined;
  readonly from?: string | undefined;
  readonly to?: string | undefined;
}

const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:\.0+)?(Z|[+-]\d\d:\d\d)?)?$/i;

/** A date, or a date and time, in ISO 8601. Without a zone it is UTC. Null for anything else. */
export function parseUtc(text: string): UtcTime | null {
  const [, date, time, zone = 'Z'] = ISO.exec(text.trim()) ?? [];
  const milliseconds = Date.parse(`${date}T${time ?? '00:00'}${zone.toUpperCase()}`);
  // Date.parse takes 30 February for 2 March.
  const isReal = !Number.isNaN(milliseconds) && new Date(`${date}`).toISOString().startsWith(`${date}`);
  return isReal ? ((milliseconds / 1000) as UtcTime) : null;
}

function parse(name: string, text: string, edge: 'start' | 'end'): UtcTime {
  const [time, isDay] = [parseUtc(text), !text.includes(':')];
  if (time === null || (name === 'day' && !isDay)) {
    const form = name === 'day' ? '2024-09-12' : '2024-09-12 or 2024-09-12T10:30:00Z';
    throw new InputError(
      `"${name}" must be a UTC date such as ${form}, not ${JSON.stringify(text.slice(0, 40))}.`,
    );
  }
  return (time + (edge === 'end' && isDay ? DAY_S : 0)) as UtcTime;
}

export function windowOf({ day, from, to }: WindowChoice, leaps: LeapSeconds): Span {
  if (day !== undefined && (from ?? to) !== undefined) {
    throw new InputError('Give either "day", or "from" and "to".');
  }
  const edge = (name: string, text: string | undefined, which: 'start' | 'end'): GpsTime =>
    text === undefined ? ALL_TIME[which] : toGps(parse(day === undefined ? name : 'day', text, which), leaps);
  const window = { start: edge('from', day ?? from, 'start'), end: edge('to', day ?? to, 'end') };
  if (window.end <= window.start) throw new InputError('"to" must be later than "from".');
  return window;
}
