import type { SiteReport } from '../../figures/report.ts';
import { DEGREE } from '../../gnss/constants.ts';
import { toGeodetic } from '../../gnss/geodesy.ts';
import { fixed } from '../kit/numbers.ts';

/** In the form that `--site` takes, and then its origin. */
export function siteText({ ecef, origin }: SiteReport): string {
  const { latitudeRad, longitudeRad, heightM } = toGeodetic(ecef);
  return `${fixed(latitudeRad / DEGREE, 7)},${fixed(longitudeRad / DEGREE, 7)},${fixed(heightM)} (${origin})`;
}

/** `sides` is the letter for a positive angle, then the one for a negative. */
export const angleText = (degrees: number, sides: 'NS' | 'EW', decimals: number): string =>
  `${fixed(Math.abs(degrees), decimals)}°${sides[degrees < 0 ? 1 : 0]}`;
