import type { MonitorEvent } from '../../figures/event.ts';
import { SYSTEM_NAMES, type System } from '../../gnss/satellite.ts';
import { type GpsTime, MINUTE_S } from '../../gnss/time.ts';
import type { Service } from '../../standards/services.ts';
import type { FlaggedEpoch } from '../epoch.ts';
import type { Keepable } from '../memory.ts';
import type { Emit } from '../stage.ts';

/** Two intervals of the slowest input. One system alone may be hidden for some minutes under a poor sky. */
const PATIENCE_S = { all: MINUTE_S, one: 5 * MINUTE_S } as const;

/** A system that never had enough satellites for a position was never really assessed. */
const LEAST_SATELLITES = 4;

interface Lapse {
  readonly start: GpsTime;
  observedS: number;
  event: MonitorEvent | null;
}

type Account = Pick<MonitorEvent, 'service' | 'cause' | 'message'>;

const ALL_STOPPED: Account = {
  service: null,
  cause: 'local',
  message:
    'The receiver still answers, but its measurements have stopped. Has UBX-RXM-RAWX, SBF MeasEpoch or RTCM MSM been turned off, or is the antenna disconnected?',
};

const accountOf = ({ name, system }: Service): Account => ({
  service: name,
  cause: 'unknown',
  message: `${SYSTEM_NAMES[system]} is no longer measured, while other systems are. Has it been turned off in the receiver?`,
});

/** One event when measurements stop while epochs go on: for all systems, or for one that was being assessed. */
export class StoppedMeasurementsWatch implements Keepable<System[]> {
  readonly #emit: Emit<MonitorEvent>;
  readonly #measured = new Set<System>();
  readonly #lapses = new Map<System | 'all', Lapse>();

  constructor(emit: Emit<MonitorEvent>) {
    this.#emit = emit;
  }

  add(epoch: FlaggedEpoch): void {
    const { services, measurements } = epoch;
    this.#follow('all', this.#measured.size > 0 && measurements.length === 0, ALL_STOPPED, epoch);
    if (measurements.length === 0) return;
    for (const [index, { service, tracks }] of services.entries()) {
      const { system } = service;
      if (tracks.length >= LEAST_SATELLITES) this.#measured.add(system);
      if (services.findIndex((one) => one.service.system === system) < index) continue;
      const isHeard = tracks.length > 0 || measurements.some(({ satellite }) => satellite[0] === system);
      this.#follow(system, this.#measured.has(system) && !isHeard, accountOf(service), epoch);
    }
  }

  save(): System[] {
    return [...this.#measured];
  }

  restore(systems: System[]): void {
    for (const system of systems) this.#measured.add(system);
  }

  #follow(key: System | 'all', isStopped: boolean, account: Account, epoch: FlaggedEpoch): void {
    const { second, durationS, interference } = epoch;
    if (!isStopped) {
      const event = this.#lapses.get(key)?.event;
      if (event) this.#emit({ ...event, end: Math.max(second, event.start) as GpsTime });
      this.#lapses.delete(key);
      return;
    }
    const lapse = this.#lapses.get(key) ?? { start: second, observedS: 0, event: null };
    this.#lapses.set(key, lapse);
    // Interference is one event, which stands for all that it causes.
    if (interference === null) lapse.observedS += durationS;
    if (lapse.event || lapse.observedS <= PATIENCE_S[key === 'all' ? 'all' : 'one']) return;
    const { start } = lapse;
    lapse.event = {
      type: 'event',
      kind: 'measurements-stopped',
      start,
      end: null,
      satellite: null,
      ...account,
    };
    this.#emit(lapse.event);
  }
}
