import type { EventReport } from '../../figures/event.ts';
import { STALE_AFTER_S } from '../../figures/signal-in-space/epoch.ts';
import type { System } from '../../gnss/satellite.ts';
import type {
  CorrectionsMessage,
  EpochMessage,
  LiveMessage,
  SnapshotMessage,
} from '../../server/messages.ts';
import { eventKey } from '../common/events.ts';

const MOST_EVENTS = 200;

/** As for /healthz: data is stale after this long, or after three intervals of a slower input. */
const FRESH_S = 5;

/** The snapshot, kept up to date. Events are newest first. */
export interface Station extends SnapshotMessage {
  /** When the monitor had the epoch, by the page's own clock. Null before the first. */
  readonly epochAtMs: number | null;
  /** The same for each system's corrections. */
  readonly correctedAtMs?: Partial<Record<System, number>>;
}

/** Ended events are forgotten first. */
function bounded(events: readonly EventReport[]): EventReport[] {
  const sorted = events.toSorted((a, b) => b.time.localeCompare(a.time));
  if (sorted.length <= MOST_EVENTS) return sorted;
  return sorted.toSpliced(
    sorted.findLastIndex(({ end }) => end !== null),
    1,
  );
}

/** The heartbeat tells how old the snapshot's data is: its epoch, or its corrections where there is no receiver. */
function opened(snapshot: SnapshotMessage): Station {
  const { age, time } = snapshot.heartbeat;
  const station = { ...snapshot, events: bounded(snapshot.events), epochAtMs: null };
  if (age === null || time === null) return station;
  const atMs = performance.now() - 1000 * age;
  const correctedAtMs = Object.fromEntries(
    Object.values(snapshot.corrections ?? {}).map((one) => [
      one.system,
      atMs - Math.abs(Date.parse(time) - Date.parse(one.time)),
    ]),
  );
  return { ...station, epochAtMs: snapshot.withoutReceiver ? null : atMs, correctedAtMs };
}

export function updated(station: Station | null, message: LiveMessage): Station | null {
  if (message.type === 'snapshot') return opened(message);
  if (!station) return null;
  switch (message.type) {
    case 'epoch':
      return { ...station, epoch: message, epochAtMs: performance.now() };
    case 'event': {
      const others = station.events.filter((event) => eventKey(event) !== eventKey(message));
      return { ...station, events: bounded([message, ...others]) };
    }
    case 'status': {
      const { service, satellite, status, reason } = message;
      const statuses = { ...station.statuses[service], [satellite]: { status, reason } };
      return { ...station, statuses: { ...station.statuses, [service]: statuses } };
    }
    case 'corrections':
      return {
        ...station,
        corrections: { ...station.corrections, [message.system]: message },
        correctedAtMs: { ...station.correctedAtMs, [message.system]: performance.now() },
      };
    case 'link':
      return { ...station, link: message };
    case 'advice': {
      const { [message.topic]: _, ...others } = station.advice;
      return {
        ...station,
        advice: message.message ? { ...others, [message.topic]: message.message } : others,
      };
    }
    default:
      return station;
  }
}

/** The epoch, if it still stands for the present. */
export function freshEpoch({ epoch, epochAtMs }: Station): EpochMessage | null {
  if (!epoch || epochAtMs === null) return null;
  return performance.now() - epochAtMs <= 1000 * Math.max(FRESH_S, 3 * epoch.interval) ? epoch : null;
}

export const freshCorrections = ({ corrections = {}, correctedAtMs }: Station): CorrectionsMessage[] =>
  Object.values(corrections).filter(
    ({ system }) => performance.now() - (correctedAtMs?.[system] ?? -Infinity) <= 1000 * STALE_AFTER_S,
  );
