import type { MonitorEvent } from '../figures/event.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { Assessment, StatusChange } from '../monitor/epoch.ts';
import { samplesOf } from '../monitor/samples.ts';
import type { ExpectedSeconds } from '../settings/scenario/expectations.ts';
import type { ServiceName } from '../standards/services.ts';

/** Far more than any scenario raises. */
const MOST_NOTICES = 100_000;

export interface Told<Notice> {
  notice: Notice;
  /** The epoch with which the monitor first said it, in seconds after the start. */
  toldS: number;
}

/** What the monitor said during a run, and when. */
export class RunRecord {
  /** Null until the first epoch, where the scenario gives no start. */
  start: GpsTime | null;
  /** How long the run has lasted. */
  lengthS = 0;
  readonly events = new Map<string, Told<MonitorEvent>>();
  readonly statuses: Told<StatusChange>[] = [];
  readonly firstFixS = new Map<ServiceName, number>();
  /** For each expectation: the seconds as expected, and those that had a class other than missed. */
  readonly seconds: Map<ExpectedSeconds, { matching: number; assessed: number }>;
  #untimed: Told<unknown>[] = [];

  constructor(start: GpsTime | null, expected: readonly ExpectedSeconds[] = []) {
    this.start = start;
    this.seconds = new Map(expected.map((one) => [one, { matching: 0, assessed: 0 }]));
  }

  add(item: Assessment): void {
    if (item.type === 'epoch') this.#addEpoch(item);
    if (this.events.size + this.statuses.length >= MOST_NOTICES) return;
    if (item.type === 'status') this.statuses.push(this.#told(item));
    if (item.type !== 'event') return;
    const key = [item.start, item.kind, item.service, item.satellite].join();
    const known = this.events.get(key);
    if (known) known.notice = item;
    else this.events.set(key, this.#told(item));
  }

  /** A notice comes just before its epoch. */
  #told<Notice>(notice: Notice): Told<Notice> {
    const told = { notice, toldS: this.lengthS };
    this.#untimed.push(told);
    return told;
  }

  #addEpoch(epoch: Extract<Assessment, { type: 'epoch' }>): void {
    this.start ??= epoch.second;
    for (const told of this.#untimed.splice(0)) told.toldS = epoch.second - this.start;
    this.lengthS = epoch.second - this.start + epoch.durationS;
    for (const sample of samplesOf(epoch)) {
      const atS = sample.second - this.start;
      if (sample.class === 'good' && !this.firstFixS.has(sample.service))
        this.firstFixS.set(sample.service, atS);
      for (const [{ service, from, to, local, class: wanted }, counts] of this.seconds) {
        const seconds =
          service === sample.service
            ? Math.max(0, Math.min(to, atS + sample.durationS) - Math.max(from, atS))
            : 0;
        if (sample.class !== 'missed') counts.assessed += seconds;
        if (sample.class === wanted && sample.local === (local ?? sample.local)) counts.matching += seconds;
      }
    }
  }
}
