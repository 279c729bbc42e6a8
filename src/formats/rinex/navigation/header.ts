import type { Cubic } from '../../../gnss/atmosphere/klobuchar.ts';
import type { System } from '../../../gnss/satellite.ts';
import {
  BEIDOU_FIRST_WEEK,
  DAY_S,
  GPS_EPOCH_POSIX_S,
  type GpsTime,
  gpsTime,
  nearestTime,
  type UtcTime,
  unwrap,
  WEEK_S,
  weekOf,
} from '../../../gnss/time.ts';
import type { Ionosphere, NavigationData } from '../../../navigation/data.ts';
import { labelOf, numberAt, weekLagS } from '../fields.ts';
import { ionospheres, timeOffsets } from './corrections.ts';

/** The system letter of every record in a RINEX 2 file, from the header's first line. */
export function rinex2Letter(line: string): string {
  const type = line.charAt(20).toUpperCase();
  if (type === 'N') return /^[ER]/.exec(line.slice(40))?.[0] ?? 'G';
  return { G: 'R', L: 'E', H: 'S' }[type] ?? type;
}

export const cubicAt = (line: string | undefined, start: number): Cubic | undefined => {
  if (!line) return undefined;
  const term = (index: number): number => numberAt(line, start + 12 * index, 12);
  return [term(0), term(1), term(2), term(3)];
};

/** What a header tells. `start` is that of the file's data, and settles which week is meant. A system's `marked` set outranks its first. */
export function headerData(
  lines: readonly string[],
  version: number,
  letter: string,
  start: GpsTime,
  marked: readonly Ionosphere[] = [],
): NavigationData[] {
  const find = (label: string, name = ''): string | undefined =>
    lines.find((line) => labelOf(line) === label && line.startsWith(name));
  const named = (name: string): Cubic | undefined => cubicAt(find('IONOSPHERIC CORR', name), 5);
  const isGalileo = letter === 'E';
  const firstListed = [
    ...ionospheres(isGalileo ? 'E' : 'G', cubicAt(find('ION ALPHA'), 2), cubicAt(find('ION BETA'), 2)),
    ...ionospheres('G', named('GPSA'), named('GPSB')),
    ...ionospheres('E', named('GAL'), undefined),
    ...ionospheres('C', named('BDSA'), named('BDSB')),
  ];
  return [
    ...firstListed.filter(({ system }) => !marked.some((set) => set.system === system)),
    ...marked,
    ...lines.flatMap((line): NavigationData[] => {
      const at = (column: number, width: number): number => numberAt(line, column, width);
      switch (labelOf(line)) {
        case 'DELTA-UTC: A0,A1,T,W':
          return timeOffsets(
            isGalileo ? 'GAUT' : 'GPUT',
            at(3, 19),
            at(22, 19),
            reference(at(50, 9), at(41, 9), start),
          );
        case 'CORR TO SYSTEM TIME':
          return timeOffsets('GLUT', at(21, 19), 0, () => start);
        case 'TIME SYSTEM CORR':
          // The sign of GLGP changed with the format's editions, so only the later one is trusted.
          if (line.startsWith('GLGP') && version < 3.04) return [];
          return timeOffsets(line.slice(0, 4), at(5, 17), at(22, 16), reference(at(45, 5), at(38, 7), start));
        case 'LEAP SECONDS':
          return announcedLeap(line);
        default:
          return [];
      }
    }),
  ];
}

/** The week may be whole, modulo 1024 or 256, or zero for none. */
const reference =
  (week: number, secondS: number, start: GpsTime) =>
  (system: System): GpsTime => {
    if (!week && !secondS) return start;
    const gpsWeek = unwrap(week + (system === 'C' ? BEIDOU_FIRST_WEEK : 0), 256, weekOf(start));
    const second = (secondS || 0) + weekLagS(system);
    return Math.abs(gpsWeek - weekOf(start)) < 26 ? gpsTime(gpsWeek, second) : nearestTime(second, start);
  };

/** A leap second falls at the end of the day named. GPS counts days from 1, and BeiDou from 0. */
function announcedLeap(line: string): NavigationData[] {
  const [nowS = 0, nextS = 0, week = 0, day = 0] = [0, 6, 12, 18].map((column) => numberAt(line, column, 6));
  if (Math.abs(nextS - nowS) !== 1 || Number.isNaN(week + day)) return [];
  const isBeidou = line.startsWith('BD', 24);
  const sinceS = isBeidou
    ? (week + BEIDOU_FIRST_WEEK) * WEEK_S + (day + 1) * DAY_S
    : week * WEEK_S + day * DAY_S;
  const offsetS = nextS + weekLagS(isBeidou ? 'C' : 'G');
  return [{ type: 'leap-second', from: (GPS_EPOCH_POSIX_S + sinceS) as UtcTime, offsetS }];
}
