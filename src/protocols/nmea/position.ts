import { toEcef } from '../../gnss/geodesy.ts';
import { geoidSeparationM } from '../../gnss/geoid.ts';
import type { Fix } from '../events.ts';
import { angleRad, numberIn, type Sentence } from './sentence.ts';

/** Why a cycle says nothing about the service: neither where the antenna is, nor that there is no fix. */
export type Unusable = 'nmea-no-height' | 'nmea-not-measured';

type Quality = 'measured' | 'entered' | 'none';

/** Dead reckoning (6, E) is no fix by satellites. Manual (7, M) and simulated (8, S) positions are entered. */
function qualityOf({ kind, fields }: Sentence): Quality | undefined {
  if (kind === 'GGA') {
    return /^[1-59]$/.test(fields[6] ?? '')
      ? 'measured'
      : /^[78]$/.test(fields[6] ?? '')
        ? 'entered'
        : 'none';
  }
  if (kind !== 'GNS' && kind !== 'RMC') return undefined;
  const modes = kind === 'GNS' ? (fields[6] ?? '') : fields[12] || 'A';
  if (/[MS]/.test(modes)) return 'entered';
  return /[ADFPR]/.test(modes) && (kind === 'GNS' || fields[2] === 'A') ? 'measured' : 'none';
}

/** Whether the receiver claims a fix of any kind, and so has its time from the satellites. */
export const claimsFix = (sentences: readonly Sentence[]): boolean =>
  sentences.some((sentence) => qualityOf(sentence) === 'measured');

/** Fixed or float: quality 4 or 5 in GGA, mode R or F in GNS. */
const isRtk = ({ fields }: Sentence): boolean => /[45RF]/.test(fields[6] ?? '');

export function placeOf({ kind, fields }: Sentence): Pick<Fix, 'ecefM' | 'hasModelledHeight'> | Unusable {
  const latitudeRad = angleRad(fields[2], fields[3], 'NS');
  const longitudeRad = angleRad(fields[4], fields[5], 'EW');
  const altitudeM = numberIn(fields[9], -1e6, 1e6);
  const separationM = numberIn(fields[kind === 'GGA' ? 11 : 10], -200, 200);
  if (latitudeRad === null || longitudeRad === null || altitudeM === null) return 'nmea-no-height';
  const heightM = altitudeM + (separationM ?? geoidSeparationM(latitudeRad, longitudeRad));
  return {
    ecefM: toEcef({ latitudeRad, longitudeRad, heightM }),
    ...(separationM === null && { hasModelledHeight: true }),
  };
}

/** A cycle's fix, less its time. `used` counts the satellites in its GSAs. */
export function readPosition(
  sentences: readonly Sentence[],
  used: number,
): Omit<Fix, 'type' | 'time'> | Unusable {
  const qualities = sentences.map(qualityOf);
  if (qualities.includes('entered')) return 'nmea-not-measured';
  const positions = sentences.filter(({ kind }) => kind === 'GGA' || kind === 'GNS');
  const gsas = sentences.filter(({ kind }) => kind === 'GSA');
  // GGA often counts GPS alone, or stops at 12.
  const counts = positions.flatMap(({ fields }) => numberIn(fields[7], 0, 255) ?? []);
  const satellites = counts.length > 0 || gsas.length > 0 ? Math.max(used, ...counts) : null;
  const none = { ecefM: null, satellites, pdop: null };

  const measured = positions.filter((sentence) => qualityOf(sentence) === 'measured');
  const [position] = measured;
  if (!position) {
    const hasNoFix = positions.length > 0 || qualities.includes('none');
    return hasNoFix ? none : 'nmea-no-height';
  }
  const isVoid = sentences.some((sentence) => sentence.kind === 'RMC' && qualityOf(sentence) === 'none');
  const solid = gsas.find(({ fields }) => fields[2] === '3');
  const isFlat = gsas.length > 0 ? !solid : satellites !== null && satellites < 4;
  if (isVoid || isFlat) return none;
  const place = placeOf(position);
  return typeof place === 'string'
    ? place
    : {
        ...place,
        satellites,
        pdop: numberIn(solid?.fields[15], 0.01, 99),
        ...(isRtk(position) && { isRtk: true }),
      };
}
