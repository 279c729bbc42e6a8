import { entryOf } from '../../gnss/maps.ts';
import { SYSTEM_NAMES, type System, systemOf } from '../../gnss/satellite.ts';
import { type GpsTime, MINUTE_S } from '../../gnss/time.ts';
import type { HealthReport } from '../../navigation/data.ts';
import type { Measurement } from '../../protocols/events.ts';
import type { Advice } from '../epoch.ts';
import type { Emit } from '../stage.ts';
import { NAVIGATION_PATIENCE_S } from './input-check.ts';

/** Twice the wait for a first page, so that a burst of bad parity is not taken for a stop. */
const PATIENCE_S = 2 * NAVIGATION_PATIENCE_S;

/** Flags that came so often and so long are repeated as broadcast. Some inputs send them only with a new data set. */
const STEADY = { times: 3, forS: MINUTE_S } as const;

/** One satellite may send nothing usable, and a receiver tracks weaker signals than it can read. */
const READABLE = { satellites: 3, cn0DbHz: 32 } as const;

interface Run {
  readonly first: GpsTime;
  last: GpsTime;
  times: number;
}

const messageFor = (systems: readonly System[]): string =>
  `The navigation data (subframes) of ${systems.map((one) => SYSTEM_NAMES[one]).join(', ')} has stopped, though the satellites are still tracked. Their health flags go unheard, and assessing ends when the ephemerides expire. Has UBX-RXM-SFRBX, an SBF raw navigation block or an RTCM ephemeris message been turned off?`;

/** Advises when a system's navigation data, which had been coming steadily, stops while its measurements go on. */
export class PageCheck {
  readonly #systems: readonly System[];
  readonly #emit: Emit<Advice>;
  readonly #runs = new Map<string, Run>();
  /** For each system that has sent steadily: how long it has been readable, and not heard. */
  readonly #unheardS = new Map<System, number>();
  #advised: string | null = null;

  constructor(systems: readonly System[], emit: Emit<Advice>) {
    this.#systems = [...new Set(systems)];
    this.#emit = emit;
  }

  hear({ satellite, flags }: HealthReport, now: GpsTime): void {
    const [key, system] = [satellite + flags, systemOf(satellite)];
    if (Math.abs(now - (this.#runs.get(key)?.last ?? now)) > NAVIGATION_PATIENCE_S) this.#runs.delete(key);
    const run = entryOf(this.#runs, key, () => ({ first: now, last: now, times: 1 }));
    if (now !== run.last) run.times++;
    run.last = now;
    const isSteady = run.times >= STEADY.times && now - run.first >= STEADY.forS;
    if (isSteady || this.#unheardS.has(system)) this.#unheardS.set(system, 0);
  }

  add(measurements: readonly Measurement[], durationS: number): void {
    for (const [system, unheardS] of this.#unheardS) {
      const readable = new Set<string>();
      for (const { satellite, cn0DbHz } of measurements)
        if (satellite[0] === system && (cn0DbHz ?? Infinity) >= READABLE.cn0DbHz) readable.add(satellite);
      if (readable.size >= READABLE.satellites) this.#unheardS.set(system, unheardS + durationS);
    }
    const stopped = this.#systems.filter((system) => (this.#unheardS.get(system) ?? 0) > PATIENCE_S);
    const message = stopped.length > 0 ? messageFor(stopped) : null;
    if (message !== this.#advised) this.#emit({ type: 'advice', topic: 'navigation-stopped', message });
    this.#advised = message;
  }
}
