// Follows each outage through its notices: forecast, rescheduled, extended, then summed up or cancelled.
import type { Notice, OutageKind } from '../../formats/notices/notice.ts';
import type { Satellite, System } from '../../gnss/satellite.ts';
import { DAY_S, type GpsTime, HOUR_S } from '../../gnss/time.ts';

/** A `forecast` may not have happened. An `open` outage has begun, and no notice has closed it. */
export type OutageState = 'forecast' | 'open' | 'ended' | 'cancelled';

export interface Outage {
  readonly system: System;
  /** Null for the whole system. */
  readonly satellite: Satellite | null;
  readonly vehicle: string | null;
  readonly signals: string | null;
  /** Null where the notice that would tell was not given. So is `start`. */
  kind: OutageKind | null;
  state: OutageState;
  start: GpsTime | null;
  end: GpsTime | null;
  /** Its notices in order, and of them the first whose times still stand. */
  readonly notices: Notice[];
  notice: Notice;
}

function opened(notice: Notice, state: OutageState): Outage {
  const { system, satellite, vehicle, signals, kind, start, end } = notice;
  return { system, satellite, vehicle, signals, kind, state, start, end, notices: [notice], notice };
}

/** Beyond the notices' cover, the one that closed an outage may be missing. 94% of GPS's failures have been shorter. */
export const LONGEST_OPEN_S = 30 * DAY_S;

/** Forecast windows are 12 h long, and the work starts anywhere in them. */
const SAME_START_S = 12 * HOUR_S;

const isPending = ({ state }: Outage): boolean => state === 'forecast' || state === 'open';

/** Whether a notice is about this outage, where the reference that would say so is missing. */
function continues({ role, kind, vehicle, start, end }: Notice, outage: Outage): boolean {
  if (!isPending(outage) || start === null || outage.start === null) return false;
  if (vehicle && outage.vehicle && vehicle !== outage.vehicle) return false;
  if (role === 'cancellation') return start === outage.start;
  // The outage file calls a new satellite's first months unusable.
  if (kind && outage.kind && kind !== outage.kind && outage.kind !== 'not-in-service') return false;
  if (outage.end !== null) return start <= outage.end && (end ?? start) >= outage.start;
  // An open outage whose closing notice is missing must not swallow a later one.
  return role === 'usable' || role === 'decommission'
    ? start >= outage.start
    : start <= outage.start + SAME_START_S && (end ?? Infinity) >= outage.start;
}

function follow(outage: Outage, notice: Notice): void {
  const { role, start, end } = notice;
  outage.notices.push(notice);
  outage.kind ??= notice.kind;
  if (role === 'cancellation') outage.state = 'cancelled';
  else if (role === 'reschedule') Object.assign(outage, { state: 'forecast', start, end, notice });
  else if (role === 'extension') Object.assign(outage, { state: 'open', start: outage.start ?? start, end });
  else if (role === 'usable') {
    // Usable again before the forecast began: it never did.
    const isVoid = start !== null && outage.start !== null && start < outage.start;
    Object.assign(outage, isVoid ? { state: 'cancelled' } : { state: 'ended', end: start });
  } else if (role === 'decommission')
    Object.assign(outage, { state: 'ended', start: Math.min(outage.start ?? Infinity, start ?? 0), end });
  else Object.assign(outage, { state: 'ended', start, end });
}

const FIRST_STATE: Readonly<Record<Notice['role'], OutageState | null>> = {
  forecast: 'forecast',
  reschedule: 'forecast',
  extension: 'open',
  cancellation: 'cancelled',
  outage: 'open',
  summary: 'ended',
  recovered: 'ended',
  usable: 'ended',
  launch: 'open',
  decommission: 'ended',
  general: null,
};

const OPENING: readonly Notice['role'][] = ['forecast', 'outage', 'recovered', 'launch'];

/** `notices` are of one satellite, in order of number. */
export function outagesOf(notices: readonly Notice[]): Outage[] {
  const outages: Outage[] = [];
  const byNumber = new Map<string, Outage>();
  const withdrawn = new Set(notices.flatMap((one) => (one.role === 'cancellation' ? one.references : [])));
  for (const notice of notices) {
    const { role, number, references, start, end } = notice;
    const state = FIRST_STATE[role];
    if (state === null || (role === 'usable' && withdrawn.has(number))) continue;
    const named = new Set(references.flatMap((reference) => byNumber.get(reference) ?? []));
    // "Usable" gives no start to go by, and so closes no other outage than the one that it names.
    const mayGuess = named.size === 0 && (role !== 'usable' || references.length === 0);
    const meant = mayGuess ? outages.filter((one) => continues(notice, one)).slice(-1) : [...named];
    const followed = OPENING.includes(role) ? [] : meant;
    for (const outage of followed) follow(outage, notice);
    const outage = followed[0] ?? {
      ...opened(notice, state),
      ...(role === 'usable' && { start: null, end: start }),
    };
    if (followed.length === 0 && (role !== 'decommission' || start !== end)) outages.push(outage);
    byNumber.set(number, outage);
    if (role === 'decommission')
      outages.push({ ...opened(notice, 'open'), kind: 'not-in-service', start: end, end: null });
  }
  return outages;
}

/** The notice that first told of an outage at these times, even if only a later one was given that names it. */
export function firstWord({ notice, kind }: Outage): { number: string; issued: GpsTime | null } {
  const { role, references, referenceIssued } = notice;
  if (OPENING.includes(role) || role === 'reschedule') return notice;
  if (role === 'decommission' && kind === 'not-in-service') return notice;
  return { number: references[0] ?? notice.number, issued: referenceIssued };
}
