import { toGps } from '../../gnss/leap-seconds.ts';
import { DAY_S, type UtcTime } from '../../gnss/time.ts';
import { placeOf } from '../../protocols/nmea/position.ts';
import { midnightOf, type Sentence, secondOfDay } from '../../protocols/nmea/sentence.ts';
import type { RouteBuilder } from './route.ts';

/** A logger may put its own time before a sentence. */
const SENTENCE = /\$((?!P[^Q])[A-Z]{2}(GGA|GNS|RMC|ZDA),[^*$]*)(?:\*([\dA-Fa-f]{2}))?/;

export const isNmea = (line: string): boolean => SENTENCE.test(line);

/** Null for other lines. A checksum may be left out only where `mayLackSum`, as some generators write none. */
function sentenceIn(line: string, mayLackSum: boolean): Sentence | 'damaged' | null {
  const [, body, kind, sum] = SENTENCE.exec(line) ?? [];
  if (!body) return null;
  const actual = [...body].reduce((all, letter) => all ^ letter.charCodeAt(0), 0);
  if (sum ? Number.parseInt(sum, 16) !== actual : !mayLackSum) return 'damaged';
  return { talker: body.slice(0, 2), kind: kind as Sentence['kind'], fields: body.split(',') };
}

/** A truth may be simulated, entered or reckoned, unlike a fix that is under test. */
const hasPosition = ({ kind, fields }: Sentence): boolean =>
  (kind === 'GGA' ? /^[1-9]$/ : /[ADEFMPRS]/).test(fields[6] ?? '');

function dateIn(sentence: Sentence | 'damaged' | null): { midnight: UtcTime; ofDayS: number } | null {
  if (!sentence || sentence === 'damaged') return null;
  // Before its first fix, a receiver's date may be a factory default.
  if (sentence.kind === 'RMC' && sentence.fields[2] !== 'A') return null;
  const [midnight, ofDayS] = [midnightOf(sentence), secondOfDay(sentence)];
  return midnight === undefined || ofDayS === undefined ? null : { midnight, ofDayS };
}

/** Reads the lines of an NMEA log in turn: positions from GGA or GNS, dates from RMC or else ZDA. */
export function nmeaReader(lines: readonly string[], builder: RouteBuilder): (line: string) => void {
  const mayLackSum = !lines.some((line) => SENTENCE.exec(line)?.[3]);
  const firstDate = (kind: string): ReturnType<typeof dateIn> =>
    dateIn(
      sentenceIn(
        lines.find((line) => line.includes(kind) && dateIn(sentenceIn(line, mayLackSum))) ?? '',
        true,
      ),
    );
  const dating = firstDate('RMC') ? 'RMC' : 'ZDA';
  let date = firstDate(dating);
  let lastS: number | undefined;
  return (line) => {
    const sentence = sentenceIn(line, mayLackSum);
    if (sentence === 'damaged') builder.notes.add('sentences that fail their checksum are left out.');
    if (!sentence || sentence === 'damaged') return;
    if (sentence.kind === dating) date = dateIn(sentence) ?? date;
    if (sentence.kind === 'RMC' || sentence.kind === 'ZDA' || !hasPosition(sentence)) return;
    const [ofDayS, place] = [secondOfDay(sentence), placeOf(sentence)];
    if (ofDayS === undefined || ofDayS === lastS || typeof place === 'string' || !place.ecefM) return;
    lastS = ofDayS;
    if (place.hasModelledHeight)
      builder.notes.add('has no geoid separation, so its altitudes were raised to the ellipsoid by EGM96.');
    if (date) {
      const midnight = (date.midnight + DAY_S * Math.round((date.ofDayS - ofDayS) / DAY_S)) as UtcTime;
      date = { midnight, ofDayS };
    }
    builder.add(date ? 'gps' : 'day', (date ? toGps(date.midnight) : 0) + ofDayS, place.ecefM);
  };
}
