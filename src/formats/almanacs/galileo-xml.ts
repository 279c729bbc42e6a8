import { SaxesParser } from 'saxes';
import { SEMICIRCLE } from '../../gnss/constants.ts';
import { type GpsTime, gpsFromCalendar, gpsTime, unwrap, WEEK_S } from '../../gnss/time.ts';
import { ALMANAC_INCLINATION_RAD, ALMANAC_SQRT_A } from '../../navigation/galileo/parameters.ts';
import { quoted } from '../text.ts';
import {
  type AlmanacEntry,
  commonElements,
  type Field,
  FieldError,
  integerOf,
  numberOf,
  satelliteIn,
} from './entry.ts';

/** A tag, and the text up to the next. */
interface Tag extends Field {
  readonly name: string;
}

const STATUSES = ['statusE1B', 'statusE5a', 'statusE5b'];

/** The almanac's week has two bits. */
const WEEK_PERIOD = 4;

/** The format holds only numbers in elements of distinct names, so it needs no tree. */
function readTags(lines: readonly Field[], onTag: (tag: Tag) => void): void {
  // As a fragment and without their declarations, several almanacs may follow each other.
  const parser = new SaxesParser({ fragment: true, position: false });
  let line = 0;
  let open: { name: string; text: string; line: number } | undefined;
  const localName = (name: string): string => name.replace(/^\w+:/, '');
  const flush = (): void => {
    if (open) onTag({ ...open, text: open.text.trim() });
    open = undefined;
  };
  const addText = (text: string): void => {
    if (open) open.text += text;
  };
  parser.on('opentag', ({ name }) => {
    flush();
    open = { name: localName(name), text: '', line };
  });
  parser.on('closetag', ({ name }) => {
    flush();
    onTag({ name: `/${localName(name)}`, text: '', line });
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('error', ({ message }) => {
    throw new FieldError({ text: '', line }, `the XML is malformed: ${quoted(message.replace(/\.$/, ''))}`);
  });
  for (const one of lines) {
    line = one.line;
    parser.write(`${one.text.replace(/<\?xml\s[^<>]*>/g, '')}\n`);
  }
  flush();
}

function dateOf(field: Field): GpsTime {
  const [, year, month, day] = /^(\d{4})-(0[1-9]|1[0-2])-([0-3]\d)/.exec(field.text) ?? [];
  if (!year) throw new FieldError(field, `<issueDate> is ${quoted(field.text)}, not a date as YYYY-MM-DD`);
  return gpsFromCalendar(Number(year), Number(month), Number(day));
}

function entryOf(opening: Field, tags: ReadonlyMap<string, Field>, issued: GpsTime): AlmanacEntry {
  const tag = (name: string): Field => {
    const field = tags.get(name);
    if (!field) throw new FieldError(opening, `this <svAlmanac> has no <${name}>`);
    return field;
  };
  const satellite = satelliteIn(tag('SVID'), 'E');
  const toaS = numberOf(tag('t0a'), 'the time of applicability', 0, WEEK_S - 1);
  const week = unwrap(integerOf(tag('wna'), 'the week', 0, 9_999), WEEK_PERIOD, (issued - toaS) / WEEK_S);
  const elements = {
    eccentricity: tag('ecc'),
    nodeRate: tag('omegaDot'),
    node: tag('omega0'),
    perigee: tag('w'),
    meanAnomaly: tag('m0'),
  };
  return {
    almanac: {
      ...commonElements(elements, SEMICIRCLE),
      satellite,
      toe: gpsTime(week, toaS),
      sqrtA:
        ALMANAC_SQRT_A + numberOf(tag('aSqRoot'), 'the offset of the root of the semi-major axis', -200, 200),
      inclinationRad:
        ALMANAC_INCLINATION_RAD +
        SEMICIRCLE * numberOf(tag('deltai'), 'the inclination offset', -0.0625, 0.0625),
    },
    healthy: STATUSES.every((name) => integerOf(tag(name), `<${name}>`, 0, 3) === 0),
  };
}

/** The almanac of the European GNSS Service Centre: the broadcast's own terms, in semicircles. */
export function parseGalileoXml(lines: readonly Field[]): AlmanacEntry[] {
  const entries: AlmanacEntry[] = [];
  const tags = new Map<string, Field>();
  let issued: GpsTime | undefined;
  let last: Tag | undefined;
  readTags(lines, (tag) => {
    last = tag;
    if (tag.name === 'issueDate') issued = dateOf(tag);
    if (tag.name === 'svAlmanac' && tags.has(tag.name))
      throw new FieldError(tag, 'the <svAlmanac> before this is not closed');
    tags.set(tag.name, tag);
    if (tag.name !== '/svAlmanac') return;
    if (issued === undefined)
      throw new FieldError(tag, 'no <issueDate> comes before this, so the week is unknown');
    entries.push(entryOf(tags.get('svAlmanac') ?? tag, tags, issued));
    tags.clear();
  });
  if (last && last.name !== '/signalData') throw new FieldError(last, 'the file ends before </signalData>');
  return entries;
}
