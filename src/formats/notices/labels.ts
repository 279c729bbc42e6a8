// NANUs and NAGUs are both runs of "LABEL: value". Mail rewraps and quotes them, so lines count for nothing.
import { quoted } from '../text.ts';
import { reject } from './notice.ts';

export type Family = 'NANU' | 'NAGU';

/** One notice, still as text. The number in its title has the label `TITLE`. */
export interface Labelled {
  readonly family: Family;
  readonly values: Map<string, string>;
}

const MOMENT = '(?:UNUSABLE START|DECOMMISSIONING START|START|STOP|LAUNCH) (?:JDAY|TIME ZULU|CALENDAR DATE)';
const LABEL = new RegExp(
  `NOTICE ADVISORY TO \\w{1,10} USERS \\((NA[NG]U)\\)|\\b(${[
    'REFERENCE NANU|REF NANU DTG|NA[NG]U (?:TYPE|NUMBER|DTG|SUBJECT|REFERENCED TO)|SUBJ|SVN|PRN|CONDITION',
    MOMENT,
    '(?:DATE GENERATED|START DATE EVENT|END DATE EVENT) ?\\(UTC\\)',
    'SATELLITES? AFFECTED|SPACE VEHICLE ID|SIGNAL\\(S\\) AFFECTED|EVENT DESCRIPTION',
  ].join('|')}) ?:`,
  'g',
);

/** Free text follows these, and may quote any label. */
const PROSE = ['CONDITION', 'EVENT DESCRIPTION'];

/** What a notice opens with, if its title was left behind. */
const OPENING: Readonly<Record<string, Family>> = {
  'NANU TYPE': 'NANU',
  'NAGU TYPE': 'NAGU',
  'DATE GENERATED': 'NAGU',
};

/** Room for every satellite of a system in one list. */
const LONGEST_VALUE = 500;

/** Undoes quoted-printable, HTML, the marks of a quoted reply and typographic blanks and dashes. Takes Latin-1. */
function plain(text: string): string {
  const decoded = /quoted-printable|=$|=20/im.test(text)
    ? text
        .replace(/=\n/g, '')
        .replace(/=([0-9A-F]{2})/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))
    : text;
  return decoded
    .replace(/<\/?[a-z][^<>]{0,500}>|&(?:nbsp|gt|#160);|\xc2\xa0|\xe2\x80[\x80-\x8b\xaf]|[>|*"]/gi, ' ')
    .replace(/\xe2\x80[\x90-\x94]|[\u2010-\u2014]/g, '-')
    .replace(/\s+/g, ' ')
    .toUpperCase();
}

/** Every notice in a text, whatever stands around them. */
export function* labelledIn(text: string): Generator<Labelled> {
  const flat = plain(text);
  let current: Labelled | undefined;
  const labels = flat.matchAll(LABEL);
  for (let next = labels.next().value; next; ) {
    const match = next;
    next = labels.next().value;
    const label = match[2]?.replace(/ ?\(UTC\)/, '').replace('SATELLITES', 'SATELLITE') ?? 'TITLE';
    const family = (match[1] as Family | undefined) ?? OPENING[label];
    const isProse = PROSE.some((name) => current?.values.has(name));
    if (family && (label === 'TITLE' || isProse || family !== current?.family || current.values.has(label))) {
      if (current) yield current;
      current = { family, values: new Map() };
    } else if (isProse || current?.values.has(label)) continue;
    const from = match.index + match[0].length;
    current?.values.set(
      label,
      flat.slice(from, Math.min(next?.index ?? Infinity, from + LONGEST_VALUE)).trim(),
    );
  }
  if (current) yield current;
}

const NONE = /^(N\/A|NA\b|UFN|UNTIL FURTHER|CANCEL|TBD|TBC|NONE)/;

/** The groups of `form` at the start of a value. Null where the label is missing or says that there is none. */
export function partsOf({ values }: Labelled, label: string, form: RegExp): string[] | null {
  const value = values.get(label);
  if (value === undefined || NONE.test(value)) return null;
  return form.exec(value)?.slice(1) ?? reject(`has ${quoted(value)} for ${label}`);
}

export const numberOf = ({ family, values }: Labelled): string | undefined =>
  /^(\d{4}) ?-?(\d{3})\b/
    .exec(values.get(`${family} NUMBER`) ?? values.get('TITLE') ?? '')
    ?.slice(1)
    .join('');

export const referencesOf = ({ values }: Labelled, label: string): string[] =>
  values.get(label)?.match(/\b\d{7}\b/g) ?? [];
