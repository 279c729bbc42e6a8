// The block SATELLITE/PRN of the IGS satellite metadata file, which is SINEX.
import { isSystem, satelliteOf } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { type Assignment, midnightOf, reject, timeOn } from './notice.ts';

const ROW = /^[ \t]*([A-Z]\d{3})[ \t]+(\d{4}:\d{3}:\d{5})[ \t]+(\d{4}:\d{3}:\d{5})[ \t]+([A-Z])(\d\d)\b/;

/** `0000:000:00000` is no end. */
function epochOf(text: string): GpsTime | null {
  const [year = 0, day = 0, second = 0] = text.split(':').map(Number);
  return timeOn(midnightOf(year, day), Math.floor(second / 3600), Math.floor(second / 60) % 60, second % 60);
}

export function parseAssignments(text: string): Assignment[] {
  const [from, to] = [text.search(/^\+SATELLITE\/PRN\b/m), text.search(/^-SATELLITE\/PRN\b/m)];
  if (from < 0 || to < from) reject('is a SINEX file without a whole SATELLITE/PRN block');
  return text
    .slice(from, to)
    .split('\n')
    .flatMap((line) => {
      const [, vehicle = '', first = '', last = '', system = '', prn] = ROW.exec(line) ?? [];
      const satellite = isSystem(system) && satelliteOf(system, Number(prn));
      const start = satellite ? epochOf(first) : null;
      return satellite && start !== null ? [{ vehicle, satellite, start, end: epochOf(last) }] : [];
    });
}
