import type { MonitorEvent } from '../../figures/event.ts';
import type { Site } from '../../figures/sample.ts';
import { LONGEST_INTERVAL_S } from '../../figures/seconds.ts';
import { add, scale, type Vector } from '../../gnss/vector.ts';
import type { AssessedEpoch, Assessment } from '../../monitor/epoch.ts';
import { Demultiplexer, type Frame } from '../../protocols/demultiplexer.ts';
import type { ReceiverEvent } from '../../protocols/events.ts';
import type { LinkEvent } from '../../sources/link/link.ts';
import type { Service } from '../../standards/services.ts';

export class Mean {
  count = 0;
  #sum: Vector = [0, 0, 0];

  add(value: Vector): void {
    this.count++;
    this.#sum = add(this.#sum, value);
  }

  get value(): Vector | null {
    return this.count > 0 ? scale(this.#sum, 1 / this.count) : null;
  }
}

/** The most satellites that a service had at once, and for how long it had any. */
export interface Tracking {
  tracked: number;
  withEphemeris: number;
  seconds: number;
}

/** All that a short run of the monitor has shown. Seconds are the receiver's. */
export class Hearing {
  link: Extract<LinkEvent, { type: 'link' }> | null = null;
  receiver: string | null = null;
  bytes = 0;
  seconds = 0;
  hasMeasurements = false;
  hasStopped = false;
  site: Site | null = null;
  /** The advice and the events that still stand. */
  readonly advice = new Map<string, string>();
  readonly events = new Map<MonitorEvent['kind'], MonitorEvent>();
  readonly services = new Map<Service, Tracking>();
  /** The receiver's own fixes in ECEF, and the all-in-view errors in east, north and up. */
  readonly fixesM = new Mean();
  readonly errorsM = new Mean();
  /** For how long there has been a position error. */
  positionedS = 0;
  readonly #protocols = new Set<Frame['protocol']>();
  readonly #demultiplexer = new Demultiplexer();
  #time: number | null = null;

  /** Its ephemerides come when the sender chooses, not as the satellites broadcast them. */
  get isRtcm(): boolean {
    return this.#protocols.has('rtcm3') && !this.#protocols.has('ubx') && !this.#protocols.has('sbf');
  }

  addLink(event: LinkEvent): void {
    if (event.type === 'bytes') {
      this.bytes += event.bytes.length;
      for (const { protocol } of this.#demultiplexer.push(event.bytes)) this.#protocols.add(protocol);
    }
    if (event.type === 'link') this.link = event;
    if (event.type === 'receiver') this.receiver = event.description;
    if (event.type === 'advice') this.add(event);
  }

  addDecoded(event: ReceiverEvent): void {
    if (event.type === 'silence') this.hasStopped = true;
    if (event.type === 'measurements') this.hasMeasurements = true;
    if (event.type === 'fix' && event.ecefM) this.fixesM.add(event.ecefM);
    if (event.type !== 'measurements' && event.type !== 'fix') return;
    const stepS = event.time - (this.#time ?? event.time);
    // One kind of message may lag another, and a receiver that learns the date jumps: neither is time heard.
    if (stepS < 0 && stepS >= -LONGEST_INTERVAL_S) return;
    if (Math.abs(Math.round(stepS)) <= LONGEST_INTERVAL_S) this.seconds += stepS;
    this.#time = event.time;
  }

  add(item: Assessment): void {
    if (item.type === 'epoch') this.#addEpoch(item);
    if (item.type === 'advice') {
      if (item.message === null) this.advice.delete(item.topic);
      else this.advice.set(item.topic, item.message);
    }
    if (item.type === 'event') {
      if (item.end === null || item.end === item.start) this.events.set(item.kind, item);
      else this.events.delete(item.kind);
    }
  }

  #addEpoch({ site, services, durationS }: AssessedEpoch): void {
    this.site = site;
    for (const { service, tracks } of services) {
      const tracking = this.services.get(service) ?? { tracked: 0, withEphemeris: 0, seconds: 0 };
      this.services.set(service, {
        tracked: Math.max(tracking.tracked, tracks.length),
        withEphemeris: Math.max(tracking.withEphemeris, tracks.filter((track) => track.ephemeris).length),
        seconds: tracking.seconds + (tracks.length > 0 ? durationS : 0),
      });
    }
    const errors = services.flatMap(({ allInView }) => allInView ?? []);
    for (const { eastM, northM, upM } of errors) this.errorsM.add([eastM, northM, upM]);
    if (errors.length > 0) this.positionedS += durationS;
  }
}
