// Which outage an event belongs to, and what follows where there is none.
import { type System, systemOf } from '../../gnss/satellite.ts';
import { DAY_S, type GpsTime, HOUR_S, MINUTE_S } from '../../gnss/time.ts';
import { SERVICES } from '../../standards/services.ts';
import type { EventKind, MonitorEvent } from '../event.ts';
import type { Span } from '../seconds.ts';
import type { Cover } from './board.ts';
import type { Outage } from './outages.ts';

/** An outage, with the time for which it is taken to hold. */
export interface Placed extends Span {
  readonly outage: Outage;
}

/** Notices give minutes, and a flag takes some to reach a station. */
export const SLACK_S = 15 * MINUTE_S;

/** A navigation file may date a flag only by its data set, which serves from 2 h before its toe. */
const FLAG_SLACK_S = 2 * HOUR_S;

/** Galileo promises a notice within 15 h of an unplanned event (OS SDD 1.3, table 30). GPS names no time. */
const LATEST_NOTICE_S = 15 * HOUR_S;

/** Forecasts go out about a week ahead. This is twice that. */
const EARLIEST_NOTICE_S = 14 * DAY_S;

export const systemOfEvent = ({ satellite, service }: MonitorEvent): System | null =>
  satellite ? systemOf(satellite) : service && service !== 'receiver' ? SERVICES[service].system : null;

/** What a notice about a whole system may explain, beside its satellites' events. */
const SYSTEM_KINDS: readonly EventKind[] = ['data-sets-stopped', 'loss-of-availability'];

export const isAnnounceable = ({ satellite, kind, cause }: MonitorEvent): boolean =>
  cause !== 'local' && (satellite !== null || SYSTEM_KINDS.includes(kind));

function fits(event: MonitorEvent, seenUntil: GpsTime, { outage, start, end }: Placed): boolean {
  if (outage.state === 'cancelled' || outage.system !== systemOfEvent(event)) return false;
  if (outage.satellite !== null && outage.satellite !== event.satellite) return false;
  const isFlag = event.kind === 'status-change';
  const eventEnd = event.end ?? seenUntil;
  if (event.start > end + SLACK_S || eventEnd < start - SLACK_S) return false;
  // A range error counts against a satellite that is flagged healthy, and so is in service.
  if (outage.kind === 'not-in-service' && event.kind === 'range-error') return false;
  if (outage.start === null) return isFlag;
  // A fault comes first, and the operator's flag after. Planned work explains nothing that began before it.
  if (outage.kind === 'unplanned' && !isFlag) return true;
  return event.start >= start - (isFlag ? FLAG_SLACK_S : SLACK_S);
}

/** Of several, the one that holds the event's start; then the one that was told first. */
export function outageOf(
  event: MonitorEvent,
  seenUntil: GpsTime,
  placed: readonly Placed[],
): Placed | undefined {
  const distanceS = ({ start, end }: Span): number =>
    Math.floor(Math.max(0, start - event.start, event.start - end) / MINUTE_S);
  return placed
    .filter((one) => fits(event, seenUntil, one))
    .sort(
      (a, b) =>
        distanceS(a) - distanceS(b) || Number(a.outage.notice.number) - Number(b.outage.notice.number),
    )[0];
}

/**
 * Whether a notice of this event would be among those given. A run of notices must hold either the one that
 * would have closed it, or the one that would have opened it, which takes an event whose onset was seen.
 */
export function isCovered(
  event: MonitorEvent,
  covers: readonly Cover[],
  isOnsetSeen: () => boolean,
): boolean {
  return covers.some(({ system, start, end, isCumulative }) => {
    if (system !== systemOfEvent(event) || event.start < start || event.start + LATEST_NOTICE_S > end)
      return false;
    const isFlag = event.kind === 'status-change';
    if (isCumulative || (event.end !== null && event.end + LATEST_NOTICE_S <= end)) return true;
    return event.start - EARLIEST_NOTICE_S >= start && (!isFlag || isOnsetSeen());
  });
}

const nameOf = ({ system, number }: Outage['notice']): string =>
  `${system === 'G' ? 'NANU' : 'NAGU'} ${number}`;

/** One epoch is too little to blame a satellite on, but a reader should know if it failed just then. */
export function queried(event: MonitorEvent, placed: readonly Placed[]): MonitorEvent {
  if (event.kind !== 'tracking-glitch') return event;
  const { outage } =
    placed.find(
      ({ outage, start }) =>
        outage.satellite === event.satellite &&
        outage.kind === 'unplanned' &&
        Math.abs(start - event.start) <= SLACK_S,
    ) ?? {};
  if (!outage || outage.state === 'cancelled') return event;
  const hint = `The operator reports a failure from about this time, in ${nameOf(outage.notice)}, so this may have been the satellite's.`;
  return { ...event, evidence: [...(event.evidence ?? []), hint] };
}

const SUSPECTED = /The satellite is suspected, until a second station agrees\.|The cause is not known\./;

/** An operator's notice turns a suspicion into a confirmation. */
export function confirmed(event: MonitorEvent, { state, notice }: Outage): MonitorEvent {
  const { kind, cause, message, evidence = [] } = event;
  const isSuspicion = kind === 'range-error' || (cause === 'unknown' && kind !== 'data-set-jump');
  // A forecast does not say that anything happened, and a spoofer can strike during an outage too.
  const isDoubtful =
    (state === 'forecast' && kind !== 'silent-satellite') ||
    evidence.some((line) => line.includes('interference'));
  if (!isSuspicion || (cause === 'unknown' && isDoubtful)) return event;
  const name = nameOf(notice);
  const said = `${name} confirms it.`;
  return {
    ...event,
    cause: 'satellite',
    message: SUSPECTED.test(message) ? message.replace(SUSPECTED, said) : `${message} ${said}`,
    evidence: [
      ...evidence,
      `The operator ${state === 'forecast' ? 'forecast' : 'reports'} an outage at this time, in ${name}.`,
    ],
  };
}
