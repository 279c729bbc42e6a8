import { entryOf } from '../../../gnss/maps.ts';
import { median } from '../../../gnss/statistics.ts';
import { DAY_S, type GpsTime, HOUR_S } from '../../../gnss/time.ts';
import type { Ionosphere } from '../../../navigation/data.ts';
import { commonest } from '../../../navigation/held-ionosphere.ts';
import { labelOf, weekLagS } from '../fields.ts';
import { ionospheres } from './corrections.ts';
import { cubicAt } from './header.ts';
import type { NavigationRecord } from './record.ts';

/** IONOSPHERIC CORR may end with the hour of transmission, from A for 00h to X for 23h, and the satellite. */
const MARK_COLUMN = 54;
const MARKS = 'ABCDEFGHIJKLMNOPQRSTUVWX';
const KINDS = [
  { system: 'G', alpha: 'GPSA', beta: 'GPSB' },
  { system: 'E', alpha: 'GAL', beta: 'GAL' },
  { system: 'C', alpha: 'BDSA', beta: 'BDSB' },
] as const;

/** Of the header's marked coefficients, each system's earliest set, and the later ones as records of their hours. */
export function hourlyIonospheres(
  headerLines: readonly string[],
  records: readonly NavigationRecord[],
): { first: Ionosphere[]; later: NavigationRecord[] } {
  const [first, later]: [Ionosphere[], NavigationRecord[]] = [[], []];
  const end = records.at(-1)?.broadcastAt;
  const lines = headerLines.filter(
    (line) => labelOf(line) === 'IONOSPHERIC CORR' && MARKS.includes(line.charAt(MARK_COLUMN)),
  );
  if (end === undefined || lines.length === 0) return { first, later };
  const midnight = Math.floor(median(records.map(({ broadcastAt }) => broadcastAt)) / DAY_S) * DAY_S;

  for (const { system, alpha, beta } of KINDS) {
    const byHour = new Map<number, Ionosphere[]>();
    const betas = lines.filter((line) => line.startsWith(beta));
    for (const line of lines.filter((line) => line.startsWith(alpha))) {
      const at = betas.findIndex((other) => other.slice(MARK_COLUMN) === line.slice(MARK_COLUMN));
      const [set] = at < 0 ? [] : ionospheres(system, cubicAt(line, 5), cubicAt(betas.splice(at, 1)[0], 5));
      const hour = midnight + MARKS.indexOf(line.charAt(MARK_COLUMN)) * HOUR_S + weekLagS(system);
      // An hour that the file does not reach is of the day before. Its last record may be an hour or two old.
      if (set) entryOf(byHour, hour > end + 2 * HOUR_S ? hour - DAY_S : hour, () => []).push(set);
    }
    for (const [index, [hour, sets]] of [...byHour].sort(([a], [b]) => a - b).entries()) {
      const set = commonest(sets);
      if (set && index === 0) first.push(set);
      else if (set) later.push({ broadcastAt: hour as GpsTime, data: [set] });
    }
  }
  return { first, later };
}
