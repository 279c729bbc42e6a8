import { midnightOn } from '../../gnss/dates.ts';
import { toGps } from '../../gnss/leap-seconds.ts';
import type { Satellite, System } from '../../gnss/satellite.ts';
import { DAY_S, type GpsTime, type UtcTime } from '../../gnss/time.ts';

/** What a notice does to the record of a satellite's outages. */
export type Role =
  | 'forecast'
  | 'reschedule'
  | 'extension'
  | 'cancellation'
  /** An outage has begun, and its end is not known. */
  | 'outage'
  /** The real times of an outage that an earlier notice told of. */
  | 'summary'
  /** The same for one that was over before a notice could go out. */
  | 'recovered'
  | 'usable'
  | 'launch'
  | 'decommission'
  | 'general';

/** Before it is first usable and after its retirement, a satellite is `not-in-service`. */
export type OutageKind = 'planned' | 'unplanned' | 'not-in-service';

/** Without a kind, the notice that it refers to tells. */
export type Meaning = readonly [role: Role, kind?: OutageKind];

/** What one notice says of one satellite. */
export interface Notice {
  readonly system: System;
  /** The year and a count within it: `2022006`. */
  readonly number: string;
  readonly type: string;
  readonly role: Role;
  readonly kind: OutageKind | null;
  readonly issued: GpsTime | null;
  readonly references: readonly string[];
  /** When the notice that it refers to was issued. */
  readonly referenceIssued: GpsTime | null;
  /** Null for the whole system. */
  readonly satellite: Satellite | null;
  /** As the IGS names it: `G062` is SVN 62, and `E219` is GSAT0219. */
  readonly vehicle: string | null;
  /** Null for all of them. */
  readonly signals: string | null;
  readonly start: GpsTime | null;
  readonly end: GpsTime | null;
}

/** The GPS satellite outage file: every outage on record at `asOf`. */
export interface OutageFile {
  readonly asOf: GpsTime;
  /** False if an entry is damaged or the file is cut, so that its silence proves nothing. */
  readonly isWhole: boolean;
  readonly notices: readonly Notice[];
}

/** A vehicle's time under one PRN. */
export interface Assignment {
  readonly vehicle: string;
  readonly satellite: Satellite;
  readonly start: GpsTime;
  readonly end: GpsTime | null;
}

/** All that some files hold. */
export interface NoticeContents {
  readonly notices: readonly Notice[];
  readonly outageFiles: readonly OutageFile[];
  readonly assignments: readonly Assignment[];
}

/** A fault in one notice or entry. Whoever reads the file adds which. */
export class NoticeError extends Error {}

export function reject(cause: string): never {
  throw new NoticeError(cause);
}

/** Null for a day that the calendar does not have, or in a year without satellites to tell of. */
export const midnightOf = (year: number, day: number, month?: number): UtcTime | null =>
  year >= 1978 && year < 2200 ? midnightOn(year, day, month) : null;

/** 24:00 is the day's end. */
export function timeOn(midnight: UtcTime | null, hour: number, minute: number, second = 0): GpsTime | null {
  const sinceS = (hour * 60 + minute) * 60 + second;
  const fits = midnight !== null && minute < 60 && second <= 60 && sinceS <= DAY_S;
  return fits ? toGps((midnight + sinceS) as UtcTime) : null;
}

export const vehicleOf = (system: System, number: number): string =>
  `${system}${String(number).padStart(3, '0')}`;

/** Refuses times that do not suit what the notice does. */
export function checked(notice: Notice): Notice {
  const { role, start, end } = notice;
  if (role === 'general' || role === 'cancellation') return notice;
  if (start === null && role !== 'extension') reject('has no start');
  if (end === null && (role === 'summary' || role === 'recovered')) reject('has no end');
  if (start !== null && end !== null && end < start) reject('ends before it starts');
  return notice;
}
