// The GPS satellite outage file, SOF (ICD-GPS-240, appendix 3): flat XML, with one element an outage.
import { SaxesParser } from 'saxes';
import { satelliteOf } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Warn } from '../content.ts';
import { quoted } from '../text.ts';
import { NANU_TYPES } from './nanu.ts';
import {
  checked,
  midnightOf,
  type Notice,
  NoticeError,
  type OutageFile,
  type Role,
  reject,
  timeOn,
  vehicleOf,
} from './notice.ts';

type Attributes = Readonly<Record<string, string>>;

const ROLES = new Map<string, Role>([
  ['PREDICTED', 'forecast'],
  ['CURRENT', 'outage'],
  ['HISTORICAL', 'summary'],
]);

function wholeOf(attributes: Attributes, name: string): number {
  const value = attributes[name] ?? reject(`has no ${name}`);
  return /^\s*\d{1,7}\s*$/.test(value) ? Number(value) : reject(`has ${quoted(value)} for ${name}`);
}

function momentOf(attributes: Attributes, prefix: string): GpsTime {
  const part = (name: string): number => wholeOf(attributes, prefix + name);
  const time = timeOn(midnightOf(part('YEAR'), part('DOY')), part('HR'), part('MIN'), part('SEC'));
  return time ?? reject(`has no such ${prefix}DOY or time`);
}

function entryOf(role: Role, attributes: Attributes): Notice {
  const type = attributes.TYPE?.trim().toUpperCase() ?? '';
  const [ownRole, kind = null] = NANU_TYPES.get(type) ?? reject(`has the unknown type ${quoted(type)}`);
  const prn = wholeOf(attributes, 'SVID');
  return checked({
    system: 'G',
    number: String(wholeOf(attributes, 'REFERENCE')),
    type,
    role: role === 'summary' && ownRole === 'recovered' ? ownRole : role,
    kind,
    issued: null,
    references: [],
    referenceIssued: null,
    satellite: satelliteOf('G', prn) ?? reject(`is of PRN ${prn}, which GPS does not have`),
    vehicle: vehicleOf('G', wholeOf(attributes, 'SVN')),
    signals: null,
    start: momentOf(attributes, 'START_'),
    end: attributes.END_YEAR ? momentOf(attributes, 'END_') : null,
  });
}

/** Each element is parsed alone, so that a damaged one costs only itself. */
function attributesOf(element: string): Attributes {
  let found: Attributes | undefined;
  const parser = new SaxesParser({ fragment: true, position: false });
  parser.on('opentag', ({ attributes }) => {
    found = attributes as Attributes;
  });
  parser.on('error', ({ message }) => reject(`is malformed XML: ${quoted(message)}`));
  parser.write(element);
  return found ?? reject('is cut short');
}

export function parseOutageFile(text: string, warn: Warn): OutageFile {
  const notices: Notice[] = [];
  const dates = new Map<string, GpsTime>();
  let isWhole = /<\/GPSISFILE\s*>/.test(text);
  if (!isWhole) warn('is cut short, so it cannot show that an event was unannounced');
  if (/>[^<>]*SVID=/.test(text)) {
    isWhole = false;
    warn('has an entry that lost its start, and is left out');
  }
  for (const [element, name = ''] of text.matchAll(/<(\w*)[^<>]*>?/g)) {
    if (name === 'GPSISFILE' || /^<[?!/]/.test(element)) continue;
    try {
      const attributes = attributesOf(element);
      if (name === 'CREATION' || name === 'REFERENCE') dates.set(name, momentOf(attributes, ''));
      else notices.push(entryOf(ROLES.get(name) ?? reject('is of no known kind'), attributes));
    } catch (error) {
      if (!(error instanceof NoticeError)) throw error;
      isWhole = false;
      warn(`the entry ${/REFERENCE="(\d{7})"/.exec(element)?.[1] ?? quoted(element)} ${error.message}`);
    }
  }
  const asOf = dates.get('REFERENCE') ?? dates.get('CREATION') ?? reject('has no CREATION date');
  return { asOf, isWhole, notices };
}
