import type { Cause, MonitorEvent } from '../../figures/event.ts';
import { entryOf } from '../../gnss/maps.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { ServiceName } from '../../standards/services.ts';
import type { StatusChange } from '../epoch.ts';
import type { Emit } from '../stage.ts';
import { isPreOperational } from '../status/l5-health.ts';
import { RELAPSE_S } from './lingering.ts';

/** One event for each spell in which a satellite is not healthy, whatever signals and reasons it goes through. */
export class StatusWatch {
  readonly #emit: Emit<MonitorEvent>;
  readonly #latest = new Map<Satellite, MonitorEvent>();
  readonly #warned = new Map<Satellite, Set<ServiceName>>();

  constructor(emit: Emit<MonitorEvent>) {
    this.#emit = emit;
  }

  add({ time, service, satellite, status, reason, heard }: StatusChange, cause: Cause): void {
    const before = this.#latest.get(satellite);
    const warned = entryOf(this.#warned, satellite, () => new Set<ServiceName>());
    let event: MonitorEvent;
    // The almanac is days old, so what it says of a satellite that is not heard is no event.
    if (status === 'healthy' || status === 'unknown' || !heard || isPreOperational({ reason })) {
      warned.delete(service);
      if (!before || before.end !== null || warned.size > 0) return;
      event = { ...before, end: Math.max(time, before.start) as GpsTime };
    } else {
      const message = `${satellite} is ${status}: ${reason}.`;
      warned.add(service);
      if (before?.end === null && before.message === message) return;
      const goesOn = before && time >= before.start && time - (before.end ?? time) <= RELAPSE_S;
      event = goesOn
        ? { ...before, end: null, message }
        : {
            type: 'event',
            kind: 'status-change',
            start: time,
            end: null,
            service,
            satellite,
            cause,
            message,
          };
    }
    this.#latest.set(satellite, event);
    this.#emit(event);
  }
}
