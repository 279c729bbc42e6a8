import { InputError } from '../gnss/input-error.ts';
import type { Content } from './content.ts';
import { textSample } from './text.ts';

export type AlmanacKind = 'yuma' | 'sem' | 'galileo-xml' | 'agl';

export type FileKind =
  | AlmanacKind
  | 'rinex-observations'
  | 'rinex-navigation'
  | 'rinex-meteorological'
  | 'rinex-other'
  | 'sp3'
  | 'antex'
  | 'ionex'
  | 'notices'
  | 'web-page'
  | 'unknown';

/** The first that fits decides. */
const SIGNATURES: readonly (readonly [FileKind, RegExp])[] = [
  ['rinex-observations', /^.{60}CRINEX VERS/m],
  ['rinex-observations', /^.{20}O.{39}RINEX VERSION \/ TYPE/im],
  ['rinex-meteorological', /^.{20}M.{39}RINEX VERSION \/ TYPE/im],
  ['rinex-navigation', /^.{20}[NGELHJ].{39}RINEX VERSION \/ TYPE/im],
  ['rinex-other', /RINEX VERSION \/ TYPE/],
  ['antex', /ANTEX VERSION/],
  ['ionex', /IONEX VERSION/],
  ['sp3', /^\s*#[a-d ][PV ]\d{4} /],
  ['web-page', /^\s*<(!doctype html|html)/i],
  ['notices', /<GPSISFILE\b|\bNA[NG]U TYPE ?:/],
  ['yuma', /^[ \t]*ID[ \t]*:.*\s+Health[ \t]*:/im],
  ['galileo-xml', /<(\w+:)?(signalData|svAlmanac)[\s>]/],
  // The count and a title; week and toa; PRN, SVN and URA; the eccentricity.
  ['sem', /^[ \t]*\d+([ \t].*)?[\r\n]\s*\d+[ \t]+\d+([ \t]*[\r\n]\s*\d+){3}\s+\d?[.,]\d/m],
  // The date and second of receipt; slot, channel, health and date.
  ['agl', /^[ \t]*(\d\d?[ \t]+){2}\d{4}[ \t]+\d+.*[\r\n]\s*(-?\d\d?[ \t]+){5}\d{4}[ \t]/m],
];

/** What an editor did to a file, and cannot be undone with certainty. */
const MISSHAPEN: readonly (readonly [cause: string, RegExp])[] = [
  ['has tabs in place of blanks, but is read by columns', /^.{0,60}\t.{0,60}(RINEX VERS|ANTEX VERS)/m],
  [
    'has its labels in lower case, but RINEX needs capitals',
    /^.{60}([Rr]inex [Vv]ersion \/|[Cc]rinex [Vv]ers)/m,
  ],
];

/** What an unpacked file is, by its first lines. */
export async function kindOf(content: Content): Promise<FileKind> {
  const sample = await textSample(content);
  const misshapen = MISSHAPEN.find(([, signature]) => signature.test(sample));
  if (misshapen) throw new InputError(`${content.name}: ${misshapen[0]}; use the file as it was published`);
  return SIGNATURES.find(([, signature]) => signature.test(sample))?.[0] ?? 'unknown';
}
