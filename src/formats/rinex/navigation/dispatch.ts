import { isSystem, satelliteOf } from '../../../gnss/satellite.ts';
import type { Skipped } from '../../../protocols/events.ts';
import { LineError, quoted } from '../../text.ts';
import { CNAV_LINES, cnavRecord } from './cnav.ts';
import { ionosphereRecord, timeOffsetRecord } from './corrections.ts';
import { glonassRecord } from './glonass.ts';
import { keplerRecord } from './kepler.ts';
import { ephemerisIn, type NavigationRecord, type RecordText } from './record.ts';

const OTHER_SYSTEMS: Record<string, string> = { S: 'sbas', J: 'qzss', I: 'navic' };

/** RINEX 4's names of the messages that sismon follows, and of some that it does not. */
const FOLLOWED = ['LNAV', 'INAV', 'FNAV', 'IFNV', 'FDMA', 'D1', 'D2', 'D1D2'];
const OTHER_MESSAGES = ['CNAV', 'CNV1', 'CNV2', 'CNV3', 'CNVX'];

const [KEPLER_LINES, GLONASS_LINES] = [8, 4];

const skipped = (kind: string | undefined): Skipped => ({
  type: 'skipped',
  reason: 'unsupported',
  kind: `rinex-${kind?.toLowerCase() ?? 'other'}`,
});

export function startsRecord(line: string, version: number): boolean {
  if (version >= 4) return line[0] === '>';
  return line !== '' && !line.startsWith(version < 3 ? '  ' : ' ');
}

/** Throws a `LineError` for a record that cannot be used. `letter` is the system of a RINEX 2 file. */
export function parseRecord(
  lines: readonly string[],
  version: number,
  letter: string,
): NavigationRecord | Skipped {
  const [first = ''] = lines;
  if (version < 4) {
    const hasLetter = version >= 3 || /^[A-Z]/.test(first);
    return ephemerisRecord(hasLetter ? first : letter + first, { lines, indent: hasLetter ? 4 : 3 });
  }
  const [, type, name = '', message = ''] = first.split(/ +/);
  const system = name.charAt(0);
  const text = { lines: lines.slice(1), indent: 4 };
  if (type === 'EOP') return skipped(type);
  if (!isSystem(system)) return skipped(OTHER_SYSTEMS[system]);
  if (type === 'EPH' && system === 'G' && message === 'CNAV') return ephemerisRecord(name, text, message);
  if (!FOLLOWED.includes(message)) return skipped(OTHER_MESSAGES.find((other) => other === message));
  if (type === 'ION') return ionosphereRecord(system, text);
  if (type === 'STO') return timeOffsetRecord(system, text);
  return type === 'EPH' ? ephemerisRecord(name, text, message) : skipped(undefined);
}

/**
 * Where the body of another record follows this one's own lines, or null. Throws a `LineError` for any other
 * surplus: a line too many puts every value after it in the wrong field.
 */
export function strayLinesAt(
  lines: readonly string[],
  version: number,
  record: NavigationRecord,
): number | null {
  const ephemeris = ephemerisIn(record);
  if (!ephemeris) return null;
  const isGlonass = ephemeris.message === 'glonass-fdma';
  const filled = lines.slice(version < 4 ? 0 : 1).filter((line) => line !== '');
  const own = isGlonass ? GLONASS_LINES : ephemeris.message === 'gps-cnav' ? CNAV_LINES : KEPLER_LINES;
  // RINEX 3.05 gave GLONASS a fifth line, which writers add or omit whatever their version.
  const surplus = filled.length - own - Number(isGlonass);
  const isRepeated = filled.some((line, at) => at < own && line === filled[at + 1] && /[1-9]/.test(line));
  if (isRepeated || (surplus > 0 && filled.length - own < GLONASS_LINES - 1))
    throw new LineError('it has too many lines');
  return surplus > 0 ? lines.length - filled.length + own : null;
}

function ephemerisRecord(name: string, text: RecordText, message?: string): NavigationRecord | Skipped {
  if (!/^[A-Z][ \d]\d/.test(name))
    throw new LineError(`expected a satellite, found ${quoted(text.lines[0] ?? '')}`);
  const system = name.charAt(0);
  const satellite = isSystem(system) ? satelliteOf(system, Number(name.slice(1, 3))) : undefined;
  if (!satellite) return skipped(OTHER_SYSTEMS[system]);
  if (message === 'CNAV') return cnavRecord(satellite, text);
  return system === 'R' ? glonassRecord(satellite, text) : keplerRecord(satellite, text, message);
}
