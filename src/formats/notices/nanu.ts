// Notice Advisory to Navstar Users (ICD-GPS-240, appendix 1).
import { monthNamed } from '../../gnss/dates.ts';
import { toUtc } from '../../gnss/leap-seconds.ts';
import { satelliteOf } from '../../gnss/satellite.ts';
import type { GpsTime, UtcTime } from '../../gnss/time.ts';
import { quoted } from '../text.ts';
import { type Labelled, partsOf, referencesOf } from './labels.ts';
import { checked, type Meaning, midnightOf, type Notice, reject, timeOn, vehicleOf } from './notice.ts';

export const NANU_TYPES = new Map<string, Meaning>([
  ['FCSTDV', ['forecast', 'planned']],
  ['FCSTMX', ['forecast', 'planned']],
  ['FCSTUUFN', ['forecast', 'planned']],
  ['FCSTEXTD', ['extension', 'planned']],
  ['FCSTRESCD', ['reschedule', 'planned']],
  ['FCSTCANC', ['cancellation', 'planned']],
  ['FCSTSUMM', ['summary', 'planned']],
  ['UNUSUFN', ['outage', 'unplanned']],
  ['UNUSABLE', ['summary', 'unplanned']],
  ['UNUNOREF', ['recovered', 'unplanned']],
  ['USABINIT', ['usable', 'not-in-service']],
  ['LAUNCH', ['launch', 'not-in-service']],
  ['DECOM', ['decommission']],
  ['LEAPSEC', ['general']],
  ['GENERAL', ['general']],
]);

const dateOf = (day = '', month = '', year = ''): UtcTime | null =>
  midnightOf(Number(year), Number(day), monthNamed(month));

/** A date-time group: `162012Z FEB 2022`. */
function groupOf(text: Labelled, label: string): GpsTime | null {
  const parts = partsOf(text, label, /^(\d\d)(\d\d)(\d\d) ?Z ?([A-Z]{3})[A-Z]* (\d{4})\b/);
  if (!parts) return null;
  const [day, hour, minute, month, year] = parts;
  return timeOn(dateOf(day, month, year), Number(hour), Number(minute)) ?? reject(`has no such ${label}`);
}

/** From a day of the year, a time and a calendar date. Without the date, in the year that puts it nearest. */
function momentOf(text: Labelled, name: string, near: GpsTime): GpsTime | null {
  const [day] = partsOf(text, `${name} JDAY`, /^(\d{1,3})\b/) ?? [];
  if (day === undefined) return null;
  const [hour, minute] =
    partsOf(text, `${name} TIME ZULU`, /^(\d\d):?(\d\d)Z?\b/) ?? reject(`has no ${name} TIME ZULU`);
  const date = partsOf(text, `${name} CALENDAR DATE`, /^(\d\d?)[ -]?([A-Z]{3})[A-Z]*[ -]?(\d{4})\b/);
  const nearYear = new Date(toUtc(near) * 1000).getUTCFullYear();
  const [midnight = null] = (date ? [Number(date[2])] : [nearYear - 1, nearYear, nearYear + 1])
    .flatMap((year) => midnightOf(year, Number(day)) ?? [])
    .sort((a, b) => Math.abs(a - toUtc(near)) - Math.abs(b - toUtc(near)));
  if (date && dateOf(...date) !== midnight) reject(`has ${name} JDAY ${day}, which is not ${date.join(' ')}`);
  return timeOn(midnight, Number(hour), Number(minute)) ?? reject(`has no such ${name} day or time`);
}

function typeOf(text: Labelled): string {
  const [type] = partsOf(text, 'NANU TYPE', /^([A-Z]+)/) ?? [];
  if (type) return type;
  // Older general notices have only a subject.
  const subject = text.values.get('SUBJ') ?? text.values.get('TITLE') ?? '';
  if (subject.startsWith('LEAP SECOND')) return 'LEAPSEC';
  return subject.includes('GENERAL') ? 'GENERAL' : reject('has no NANU TYPE');
}

export function parseNanu(text: Labelled, number: string): Notice[] {
  const type = typeOf(text);
  const [role, kind = null] = NANU_TYPES.get(type) ?? reject(`has the unknown type ${quoted(type)}`);
  const issued = groupOf(text, 'NANU DTG');
  const references = referencesOf(text, 'REFERENCE NANU');
  const common = { system: 'G', number, type, role, kind, issued, references, signals: null } as const;
  if (role === 'general')
    return [{ ...common, referenceIssued: null, satellite: null, vehicle: null, start: null, end: null }];

  if (issued === null) reject('has no NANU DTG');
  const [prn] = partsOf(text, 'PRN', /^(\d\d?)\b/) ?? reject('has no PRN');
  const [svn] = partsOf(text, 'SVN', /^G?(\d{1,3})\b/) ?? [];
  const at = (name: string): GpsTime | null => momentOf(text, name, issued);
  const [start, end] =
    role === 'decommission'
      ? [at('UNUSABLE START'), at('DECOMMISSIONING START') ?? reject('has no DECOMMISSIONING START JDAY')]
      : [at('LAUNCH') ?? at('START'), at('STOP')];
  // One that is cut short must not pass for "until further notice".
  if (/^FCST(DV|MX|RESCD)$/.test(type) && !text.values.has('STOP JDAY')) reject('has no STOP JDAY');
  return [
    checked({
      ...common,
      referenceIssued: groupOf(text, 'REF NANU DTG'),
      satellite: satelliteOf('G', Number(prn)) ?? reject(`is of PRN ${prn}, which GPS does not have`),
      vehicle: svn === undefined ? null : vehicleOf('G', Number(svn)),
      start: start ?? (role === 'decommission' ? end : null),
      end,
    }),
  ];
}
