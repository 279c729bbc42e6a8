import { DEGREE } from '../../gnss/constants.ts';
import { LineError, quoted } from '../text.ts';

/** The first that fits decides. Each is held against a heading's words, in lower case. */
const ROLES = {
  week: /^(gps ?)?(week|wn)( (number|no))?$/,
  secondOfWeek: /\b(i?tow|sow|(sec(ond)?s?|time) of week)\b/,
  date: /^((utc|gps) )?(date|day)( utc)?$/,
  time: /\b((date|gps|utc|unix)?time(stamp)?|elapsed|utc|gpst|unix|posix|epoch)\b|^(gps )?(t|s|secs?|seconds)\b/,
  latitude: /\b(lat|latitude)\b/,
  longitude: /\b(lon|long|lng|longitude)\b/,
  height: /\b(height|hgt|alt|altitude|ele|elev|elevation|hae|h?a?msl)\b|^h\b/,
  x: /^(ecef |pos |position )?x\b/,
  y: /^(ecef |pos |position )?y\b/,
  z: /^(ecef |pos |position )?z\b/,
  east: /^east\b/,
  north: /^north\b/,
  up: /^up\b/,
} as const;

export type Role = keyof typeof ROLES;

/** Columns that only speak of a coordinate. */
const ABOUT = /\b(sd|std|dev|sigma|err|error|acc|accuracy|vel|velocity|speed|rate|dot|zone|geoid|m s|mps)\b/;

const LENGTHS = { ft: 0.3048, feet: 0.3048, km: 1_000, cm: 0.01, mm: 0.001 };
const ANGLES = { rad: 1 / DEGREE, radians: 1 / DEGREE };
const TIMES = {
  ms: 1e-3,
  msec: 1e-3,
  millis: 1e-3,
  milliseconds: 1e-3,
  us: 1e-6,
  ns: 1e-9,
  min: 60,
  minutes: 60,
  h: 3_600,
  hours: 3_600,
};

export interface Column {
  readonly index: number;
  readonly heading: string;
  readonly words: string;
  /** To metres, degrees or seconds. */
  readonly factor: number;
}

export type Columns = Partial<Record<Role, Column>>;

export const FRAMES = [
  ['latitude', 'longitude', 'height'],
  ['x', 'y', 'z'],
  ['east', 'north', 'up'],
] as const;

const wordsOf = (heading: string): string =>
  heading
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, ' ')
    .trim();

const roleOf = (words: string): Role | undefined =>
  ABOUT.test(words) ? undefined : (Object.keys(ROLES) as Role[]).find((role) => ROLES[role].test(words));

export function isHeadingRow(cells: readonly string[]): boolean {
  const roles = cells.map((cell) => roleOf(wordsOf(cell)));
  return (
    cells.length > 2 && FRAMES.some(([first, second]) => roles.includes(first) && roles.includes(second))
  );
}

export const isEllipsoidal = ({ words }: Column): boolean => /\b(ell|ellips\w*|hae|wgs ?84)\b/.test(words);
export const isAboveSea = ({ words }: Column): boolean => /\b(h?a?msl|asl|sea|ortho\w*|egm\d*)\b/.test(words);

function factorOf(role: Role, words: string): number {
  const isTime = role === 'time' || role === 'secondOfWeek';
  const units = isTime ? TIMES : role === 'latitude' || role === 'longitude' ? ANGLES : LENGTHS;
  const unit = Object.entries(units).find(([name]) => words.split(' ').includes(name));
  return unit?.[1] ?? (words === 'itow' || words === 'i tow' ? TIMES.ms : 1);
}

/** Of two columns for one thing, the one that says more is taken. */
function rankOf(role: Role, column: Column): number {
  if (role === 'height') return isEllipsoidal(column) ? 2 : Number(!isAboveSea(column));
  return Number(role === 'time' && /utc|gps|unix/.test(column.words));
}

export function columnsOf(headings: readonly string[]): Columns {
  const columns: Columns = {};
  for (const [index, heading] of headings.entries()) {
    const words = wordsOf(heading);
    const role = roleOf(words);
    if (!role) continue;
    const [column, rival] = [{ index, heading, words, factor: factorOf(role, words) }, columns[role]];
    const lead = rival ? rankOf(role, column) - rankOf(role, rival) : 1;
    if (rival && lead === 0)
      throw new LineError(
        `has two columns for one thing, ${quoted(rival.heading)} and ${quoted(heading)}; rename one`,
      );
    if (lead > 0) columns[role] = column;
  }
  return columns;
}
