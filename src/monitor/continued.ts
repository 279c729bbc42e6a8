import type { MonoTypeOperatorFunction } from 'rxjs';
import type { MonitorEvent } from '../figures/event.ts';
import { DAY_S, type GpsTime, MINUTE_S } from '../gnss/time.ts';
import { linkDownFrom } from './alerts/time.ts';
import type { Assessment, StatusChange } from './epoch.ts';
import { type Emit, type Stage, stage } from './stage.ts';

/** How an earlier run left the record. */
export interface LeftOff {
  /** The end of its data. Null if there is none. */
  readonly end: GpsTime | null;
  readonly open: readonly MonitorEvent[];
}

/** After a longer break, nothing shows that a fault is still the same one. An upgrade or a reboot takes less. */
const LONGEST_BREAK_S = 15 * MINUTE_S;

/** The slowest watches need data sets and then five minutes. A flagged satellite may have set for hours. */
const searchOf = ({ kind }: MonitorEvent): number => (kind === 'status-change' ? DAY_S : 10 * MINUTE_S);

/** Which service first shows a fault may differ from run to run. */
const faultOf = ({ kind, satellite, service }: MonitorEvent): string =>
  `${kind} ${satellite ?? service?.split('-')[0]}`;

/** Keeps an earlier run's open events open, and gives their identity to the same faults when this run finds them. */
export const continued = (leftOff: LeftOff, hasReceiver = true): MonoTypeOperatorFunction<Assessment> =>
  stage((emit) => new Continuation(leftOff, emit, hasReceiver));

class Continuation implements Stage<Assessment> {
  readonly #emit: Emit<Assessment>;
  readonly #end: GpsTime | null;
  /** Those not yet found again, and the others with the start that this run gave them. */
  readonly #sought = new Set<MonitorEvent>();
  readonly #found = new Map<string, { readonly earlier: MonitorEvent; readonly start: GpsTime }>();
  readonly #hasReceiver: boolean;
  #observedS = 0;
  #correctedAt = 0;

  constructor({ end, open }: LeftOff, emit: Emit<Assessment>, hasReceiver: boolean) {
    this.#hasReceiver = hasReceiver;
    this.#emit = emit;
    this.#end = end;
    for (const event of open) this.#seek(event);
  }

  next(item: Assessment): void {
    if (item.type === 'silence') this.#silence();
    if (item.type === 'status') this.#status(item);
    if (item.type === 'epoch') this.#epoch(item.second, item.durationS);
    // Without a receiver, corrections are all that passes the time.
    if (item.type === 'corrections' && !this.#hasReceiver && item.time > this.#correctedAt) {
      this.#epoch(item.time, Math.min(MINUTE_S, item.time - this.#correctedAt));
      this.#correctedAt = item.time;
    }
    this.#emit(item.type === 'event' ? this.#joined(item) : item);
  }

  #seek(event: MonitorEvent): void {
    this.#sought.add(event);
    this.#emit(event);
  }

  /** A receiver that is dead from the start has been so since the data ended. */
  #silence(): void {
    const isTold = [...this.#sought].some(({ kind }) => kind === 'link-down');
    if (this.#observedS === 0 && this.#end !== null && !isTold) this.#seek(linkDownFrom(this.#end));
  }

  #status({ service, satellite, status, heard }: StatusChange): void {
    if (!heard || status !== 'healthy') return;
    for (const event of this.#sought)
      if (event.kind === 'status-change' && event.satellite === satellite && event.service === service)
        this.#close(event);
  }

  #epoch(second: GpsTime, durationS: number): void {
    const isTooLate = this.#observedS === 0 && this.#isLongAfter(second);
    this.#observedS += durationS;
    for (const event of this.#sought) {
      if (event.kind === 'link-down') this.#close(event, second);
      else if (isTooLate || this.#observedS > searchOf(event)) this.#close(event);
    }
  }

  #isLongAfter(time: GpsTime): boolean {
    return Math.abs(time - (this.#end ?? 0)) > LONGEST_BREAK_S;
  }

  /** A fault that is not found again was last seen when the earlier data ended. */
  #close(event: MonitorEvent, end: GpsTime | null = this.#end): void {
    this.#sought.delete(event);
    this.#emit({ ...event, end: Math.max(event.start, end ?? 0) as GpsTime });
  }

  #joined(event: MonitorEvent): MonitorEvent {
    const fault = faultOf(event);
    const sought = [...this.#sought].find((one) => faultOf(one) === fault);
    // The first epoch's own events come ahead of it.
    if (sought && !(this.#observedS === 0 && this.#isLongAfter(event.start))) {
      this.#sought.delete(sought);
      this.#found.set(fault, { earlier: sought, start: event.start });
    }
    const found = this.#found.get(fault);
    if (found?.start !== event.start) return event;
    const { earlier } = found;
    // An event keeps its surest cause, and the words of its worst moment.
    const isNoWorse =
      event.cause === earlier.cause
        ? Math.abs(event.sizeM ?? 0) < Math.abs(earlier.sizeM ?? 0)
        : event.cause === 'unknown';
    const end = event.end === null ? null : (Math.max(event.end, earlier.start) as GpsTime);
    return { ...(isNoWorse ? earlier : event), start: earlier.start, service: earlier.service, end };
  }
}
