import { refuse } from './values.ts';

const MAX_LENGTH = 200;

const NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)`;
const GAP = '(?: ?[,;] ?| )';
const METRES = `([+-]?${NUMBER}(?:E[+-]?\\d+)?)(?: ?M)?`;
/** 69.2757, 69°16'32.7" or 69:16:32.7 */
const MARKED = `[+-]?${NUMBER}(?: ?°(?: ?${NUMBER} ?'(?: ?${NUMBER} ?")?)?|(?::${NUMBER}){0,2})`;
/** 69 16 32.7, which only a compass letter sets apart from its neighbours. */
const SPACED = `${NUMBER}(?: ${NUMBER}){1,2}`;

const PLAIN = new RegExp(`^${METRES}${GAP}${METRES}(?:${GAP}${METRES})?$`);
const WITH_ANGLES = [
  `${MARKED}(?: ?[NSEW])?`,
  `(?:[NSEW] ?)?${MARKED}`,
  `${SPACED} ?[NSEW]`,
  `[NSEW] ?${SPACED}`,
].map((angle) => new RegExp(`^(${angle})${GAP}(${angle})(?:${GAP}${METRES})?$`));

/** Undoes what word processors, maps and keyboards do to signs and marks. */
const tidy = (typed: string): string =>
  typed
    .replace(/[−‐‑‒–—]/g, '-')
    .replace(/[º˚]/g, '°')
    .replace(/[′’‘´]/g, "'")
    .replace(/[″”“]|''/g, '"')
    .normalize('NFKC')
    .replace(/^\s*[([](.*)[)\]]\s*$/, '$1')
    .replace(/\s+/g, ' ')
    .trim()
    .toUpperCase();

/** `30,95,0` is three numbers, but `69,27 15,96` may be two. */
const hasDecimalComma = (text: string): boolean =>
  /(?<![\d.])\d+,\d+(?![\d.])/.test(text) && !/^[^ ,;]+(,[^ ,;]+){1,2}$/.test(text);

/** The two or three numbers of a typed position. Angles come in degrees, latitude first. */
export function readCoordinates(typed: string): number[] {
  if (typed.length > MAX_LENGTH) refuse('is too long for a position');
  const text = tidy(typed);
  if (hasDecimalComma(text)) {
    refuse('seems to have decimal commas, which are ambiguous; use points, as in 69.2757,15.9680,29');
  }
  const match = [PLAIN, ...WITH_ANGLES].map((form) => form.exec(text)).find(Boolean);
  if (!match && /^[^ ,;]*\d[^ ,;]*[,;]?$/.test(text))
    refuse('is only one number: give lat,lon,height, in quotes if it has spaces');
  if (!match) refuse('must be lat,lon,height in degrees and metres, or X,Y,Z in metres');
  const [, first = '', second = '', third] = match;
  const pair = PLAIN.test(text) ? [first, second].map(Number) : latitudeAndLongitude(first, second);
  return third === undefined ? pair : [...pair, Number(third)];
}

const partsOf = (angle: string): number[] => (angle.match(/[\d.]+/g) ?? []).map(Number);

function latitudeAndLongitude(first: string, second: string): number[] {
  const [latitude, longitude] = /[EW]/.test(first) || /[NS]/.test(second) ? [second, first] : [first, second];
  if (/[EW]/.test(latitude) || /[NS]/.test(longitude)) refuse('needs one of N and S, and one of E and W');
  // Otherwise the seconds of a longitude could pass for a height.
  if (partsOf(latitude).length !== partsOf(longitude).length) {
    refuse('must have latitude and longitude in the same form, and then a height');
  }
  return [degrees(latitude), degrees(longitude)];
}

function degrees(angle: string): number {
  if (/-/.test(angle) && /[NSEW]/.test(angle)) refuse('has both a minus sign and a compass letter; keep one');
  const parts = partsOf(angle);
  const [whole = 0, minutes = 0, seconds = 0] = parts;
  if (minutes >= 60 || seconds >= 60) refuse('has minutes or seconds of 60 or more');
  if (!parts.slice(0, -1).every(Number.isInteger)) refuse('has a fraction before the last part of an angle');
  return (/[-SW]/.test(angle) ? -1 : 1) * (whole + minutes / 60 + seconds / 3600);
}
