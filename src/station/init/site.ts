import { lengthOf } from '../../figures/event.ts';
import { DEGREE } from '../../gnss/constants.ts';
import { toGeodetic } from '../../gnss/geodesy.ts';
import { InputError } from '../../gnss/input-error.ts';
import { distance, type Vector } from '../../gnss/vector.ts';
import { paragraph } from '../../render/kit/document.ts';
import { site } from '../../settings/site.ts';
import type { Hearing } from '../doctor/hearing.ts';
import { askUntilRead, readAs, type User } from './user.ts';

/** The errors of a fix change over half an hour, so a mean of more would be little better. */
const ENOUGH_FIXES = 10;

export type SiteChoice =
  { readonly kind: 'none' | 'measured' } | { readonly kind: 'surveyed'; readonly text: string };

export const hasPosition = ({ fixesM, site }: Hearing): boolean =>
  Math.max(fixesM.count, site?.fixes ?? 0) >= ENOUGH_FIXES || site?.origin === 'rtcm';

/** The mean of the receiver's fixes, or else of sismon's own. */
export const measuredIn = ({ fixesM, site }: Hearing): Vector | null =>
  fixesM.value ?? (site?.origin === 'self-surveyed' ? site.ecefM : null);

/** To a decimetre, which is finer than any fix. */
export function positionText(ecefM: Vector): string {
  const { latitudeRad, longitudeRad, heightM } = toGeodetic(ecefM);
  return [(latitudeRad / DEGREE).toFixed(6), (longitudeRad / DEGREE).toFixed(6), heightM.toFixed(1)].join(
    ',',
  );
}

export function readSite(subject: string, answer: string): SiteChoice {
  const word = answer.trim().toLowerCase();
  if (/^(|n|no|none)$/.test(word)) return { kind: 'none' };
  if (/^(m|measured)$/.test(word)) return { kind: 'measured' };
  readAs(subject, site, answer);
  return { kind: 'surveyed', text: answer.trim() };
}

export function askSite(user: User, hearing: Hearing): Promise<SiteChoice> {
  const measuredM = measuredIn(hearing);
  const stated = hearing.site?.origin === 'rtcm' && positionText(hearing.site.ecefM);
  user.tell(
    paragraph(
      'Every error is measured from the position of the antenna. Give one of these:',
      '  its survey   lat,lon,height above the ellipsoid, or X,Y,Z, in ITRF or WGS-84',
      measuredM &&
        `  measured     ${positionText(measuredM)}. It is some metres off, and every accuracy figure and verdict will carry that error.`,
      stated
        ? `  none         sismon takes the position that the stream states, ${stated}, which is often a metre or more off.`
        : '  none         sismon averages its own fixes for a day, and gives no verdict on predictable accuracy.',
    ),
  );
  return askUntilRead(user, 'Site [none]:', (answer) => {
    const choice = readSite('The site', answer);
    if (choice.kind === 'measured' && !measuredM)
      throw new InputError('No position was measured. Give a survey, or none.');
    return choice;
  });
}

/** A slip of a digit, or a height above sea level, shows here at once. */
export const distanceNote = (text: string, measuredM: Vector): string =>
  `The site is ${lengthOf(distance(site(text), measuredM))} from the measured position, ${positionText(measuredM)}. A few metres is usual.`;
