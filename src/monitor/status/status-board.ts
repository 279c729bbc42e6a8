import { entryOf } from '../../gnss/maps.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import type { AlmanacHealth, Health, HealthFlags, HealthReport, Status } from '../../navigation/data.ts';
import { isWarned } from '../../navigation/data.ts';
import type { Service } from '../../standards/services.ts';

const UNKNOWN: Health = { status: 'unknown', reason: 'not heard' };

/** Ends the reason of a status that came from a second source. */
export const NOT_HEARD_HERE = 'not heard here';

export const markedAsRelayed = (report: HealthReport): HealthReport => ({
  ...report,
  reason: report.reason ? `${report.reason}, ${NOT_HEARD_HERE}` : NOT_HEARD_HERE,
});

const SEVERITY: Record<Status, number> = { healthy: 0, unknown: 1, marginal: 2, unhealthy: 3 };

export const isSameHealth = (a: Health | undefined, b: Health): boolean =>
  a?.status === b.status && a.reason === b.reason;

interface Flagged extends Health {
  /** The turn at which these flags last came back to healthy. */
  readonly recovered: number;
}

type Heard = Partial<Record<HealthFlags | 'almanac', Flagged>>;

/** The last flags heard from and about each satellite, and the status that they give each service. */
export class StatusBoard {
  readonly #heard = new Map<Satellite, Heard>();

  /** Returns whether this was news. `turn` is its place among all that has been heard. */
  add(report: HealthReport | AlmanacHealth, turn: number): boolean {
    const heard = entryOf(this.#heard, report.satellite, (): Heard => ({}));
    const source = report.type === 'health' ? report.flags : 'almanac';
    const before = heard[source];
    if (isSameHealth(before, report)) return false;
    const { status, reason } = report;
    // A change of source alone is no return to health.
    const recovered = before?.status === 'healthy' ? before.recovered : before ? turn : 0;
    heard[source] = { status, reason, recovered: status === 'healthy' ? recovered : 0 };
    return true;
  }

  /**
   * A satellite's own message outranks the almanac, which is days old and only ever warns.
   * But GLONASS users must heed Cn as well (ICD table 5.1).
   */
  healthOf(service: Service, satellite: Satellite): Health {
    const heard = this.#heard.get(satellite);
    if (!heard) return UNKNOWN;
    let worst: Health | undefined;
    for (const flags of service.flags) {
      const health = heard[flags] ?? UNKNOWN;
      if (!worst || SEVERITY[health.status] > SEVERITY[worst.status]) worst = health;
    }
    const own = worst ?? UNKNOWN;
    const other = service.warnedBy && heard[service.warnedBy];
    if (other) return isWarned(other) && SEVERITY[other.status] >= SEVERITY[own.status] ? other : own;
    const heeded = own.status === 'unknown' || service.system === 'R' ? heard.almanac : undefined;
    return heeded && SEVERITY[heeded.status] > SEVERITY[own.status] ? heeded : own;
  }

  isHeard(service: Service, satellite: Satellite): boolean {
    return service.flags.some((flags) => this.#heard.get(satellite)?.[flags]);
  }

  /** After a return to healthy, Galileo's data and CNAV must be heard anew: from this turn on. */
  freshFrom(service: Service, satellite: Satellite): number {
    const heard = (service.system === 'E' || service.message === 'gps-cnav') && this.#heard.get(satellite);
    let turn = 0;
    if (heard) for (const flags of service.flags) turn = Math.max(turn, heard[flags]?.recovered ?? 0);
    return turn;
  }
}
