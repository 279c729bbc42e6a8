import type { Ephemeris } from '../../../gnss/orbits/ephemeris.ts';
import type { GpsTime } from '../../../gnss/time.ts';
import type { NavigationData } from '../../../navigation/data.ts';
import { LineError } from '../../text.ts';
import { numberAt } from '../fields.ts';

/** What one record of a navigation file tells, and when the satellite began to send it. */
export interface NavigationRecord {
  readonly broadcastAt: GpsTime;
  readonly data: readonly NavigationData[];
  /** The accuracy field as written, whose unit only the whole file can tell. */
  readonly accuracy?: number;
  /** GLONASS's frame time. Writers disagree on which frame, so it counts only in sismon's own files. */
  readonly frameAt?: GpsTime;
  /** The station did not know this before `broadcastAt`, so neither must a replay. */
  readonly isAsHeard?: true;
}

export const ephemerisIn = ({ data }: NavigationRecord): Ephemeris | undefined =>
  data.find((one) => one.type === 'ephemeris')?.ephemeris;

export const withEphemeris = (record: NavigationRecord, ephemeris: Ephemeris): NavigationRecord => ({
  ...record,
  data: record.data.map((one) => (one.type === 'ephemeris' ? { type: one.type, ephemeris } : one)),
});

const FIELD_WIDTH = 19;

/** The names of a record's fields, four to a line. The first is the record's time. */
type Layout<Name extends string> = readonly (readonly Name[])[];

export interface RecordText {
  readonly lines: readonly string[];
  /** The column of each line's first field: 3 in RINEX 2, and 4 since. */
  readonly indent: number;
}

export const timeText = ({ lines, indent }: RecordText): string =>
  lines[0]?.slice(indent, indent + FIELD_WIDTH) ?? '';

/** A record's numbers by name. One that is blank, cut short or garbled is NaN. */
export function readFields<const Name extends string>(
  { lines, indent }: RecordText,
  layout: Layout<Name>,
  neededLines = layout.length,
): Record<Name, number> {
  if (lines.length < neededLines) throw new LineError('it is cut short');
  const fields: Partial<Record<Name, number>> = {};
  layout.forEach((names, row) => {
    const line = lines[row] ?? '';
    names.forEach((name, place) => {
      const start = indent + place * FIELD_WIDTH;
      const isWhole = name !== '_' && start + FIELD_WIDTH <= line.length;
      fields[name] = isWhole ? numberAt(line, start, FIELD_WIDTH) : Number.NaN;
    });
  });
  return fields as Record<Name, number>;
}

export function requireNumbers(values: readonly number[]): void {
  if (!values.every(Number.isFinite)) throw new LineError('a value is missing or is not a number');
}
