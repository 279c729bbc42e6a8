import { entryOf } from '../../../gnss/maps.ts';
import type { KeplerEphemeris } from '../../../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../../../gnss/satellite.ts';
import { healthReport } from '../../../navigation/data.ts';
import { gpsHealth, URA_BOUNDS_M } from '../../../navigation/gps/health.ts';
import { ephemerisIn, type NavigationRecord, withEphemeris } from './record.ts';

// RINEX asks for GPS's accuracy in metres. Many old writers gave the URA index, and merged files have both.

/** Numbers that no URA in metres comes to. 7 is the index under Selective Availability. */
const SURE_INDICES = [0, 1, 7];

/** Under this share of sure indices, a file is in metres, but for a few blank fields. */
const LEAST_SHARE = 0.02;

export const uraIndexOf = (accuracyM: number): number =>
  accuracyM < 0 ? URA_BOUNDS_M.length : URA_BOUNDS_M.filter((limitM) => accuracyM > limitM + 1e-3).length;

const mayBeIndex = (accuracy: number): boolean =>
  Number.isInteger(accuracy) && accuracy >= 0 && accuracy <= URA_BOUNDS_M.length;

interface Written {
  readonly record: NavigationRecord;
  readonly set: KeplerEphemeris;
  readonly accuracy: number;
}

/** The index, where only one reading is possible. */
function sureIndexOf({ accuracy }: Written): number | undefined {
  if (SURE_INDICES.includes(accuracy)) return accuracy;
  return mayBeIndex(accuracy) ? undefined : uraIndexOf(accuracy);
}

/** The reading nearer to the satellite's nearest sure one. A tie takes the index: too low a limit blames satellites. */
function likelierIndexOf({ set, accuracy }: Written, sure: readonly Written[]): number {
  const apartS = (other: Written): number => Math.abs(other.set.toe - set.toe);
  const [first] = sure;
  if (!first) return uraIndexOf(accuracy);
  const usual = sureIndexOf(sure.reduce((a, b) => (apartS(b) < apartS(a) ? b : a), first)) ?? 0;
  return Math.abs(accuracy - usual) <= Math.abs(uraIndexOf(accuracy) - usual)
    ? accuracy
    : uraIndexOf(accuracy);
}

/** The records of one file, with each GPS accuracy read in the unit that its writer meant. */
export function withUraIndices(records: readonly NavigationRecord[]): NavigationRecord[] {
  const written = records.flatMap((record): Written | [] => {
    const [set, { accuracy }] = [ephemerisIn(record), record];
    return set?.message === 'gps-lnav' && accuracy !== undefined ? { record, set, accuracy } : [];
  });
  const indices = written.filter(({ accuracy }) => SURE_INDICES.includes(accuracy)).length;
  const hasIndices = indices > LEAST_SHARE * written.length;
  const hasMetres = written.some(({ accuracy }) => !mayBeIndex(accuracy));
  const sure = new Map<Satellite, Written[]>();
  for (const one of written)
    if (sureIndexOf(one) !== undefined) entryOf(sure, one.set.satellite, () => []).push(one);

  const indexOf = (one: Written): number => {
    if (!hasIndices) return uraIndexOf(one.accuracy);
    return hasMetres ? likelierIndexOf(one, sure.get(one.set.satellite) ?? []) : one.accuracy;
  };
  const reread = new Map(
    written.map((one) => [one.record, withIndex(one, sureIndexOf(one) ?? indexOf(one))]),
  );
  return records.map((record) => reread.get(record) ?? record);
}

function withIndex({ record, set }: Written, uraIndex: number): NavigationRecord {
  if (uraIndex === set.uraIndex) return record;
  const health = healthReport(set.satellite, 'gps', gpsHealth({ health: 0, uraIndex, alert: false }));
  const data = record.data.map((one) => (one.type === 'health' && one.status === 'healthy' ? health : one));
  return withEphemeris({ ...record, data }, { ...set, uraIndex });
}
