import type { Satellite } from '../../gnss/satellite.ts';
import { type Health, type HealthReport, isWarned } from '../../navigation/data.ts';
import { L5_BIT_SET } from '../../navigation/gps/cnav/health.ts';

const PRE_OPERATIONAL = 'L5 is pre-operational';

/** A warning that is no fault of the satellite, and no event. */
export const isPreOperational = ({ reason }: Pick<Health, 'reason'>): boolean =>
  reason?.includes(PRE_OPERATIONAL) ?? false;

/** Whether that warning is all that stands against it. */
export const isMerelyPreOperational = ({ reason }: Pick<Health, 'reason'>): boolean =>
  reason?.startsWith(`${L5_BIT_SET}; ${PRE_OPERATIONAL}`) ?? false;

const FLAGGED =
  'GPS flags L5 as unhealthy while the signal is pre-operational. That is no fault, and no event.';

const ADVICE = {
  heeded: `${FLAGGED} gps-l1l5 leaves the flagged satellites out: give --assess-l5, or assess_l5 = true, to assess them all the same.`,
  ignored: `${FLAGGED} gps-l1l5 is assessed in spite of the flag, as you chose, so its figures are of a signal that GPS does not yet offer for use.`,
} as const;

/** Tells the L5 health bit that stands until the signal is declared operational from one that reports a fault. */
export class L5Health {
  readonly #isAssessed: boolean;
  /** Those heard with the bit clear. Once they set it, they mean it. */
  readonly #operational = new Set<Satellite>();
  #isFlagged = false;
  #isTold = false;

  constructor(isAssessed: boolean) {
    this.#isAssessed = isAssessed;
  }

  /** The report as the station is to take it. */
  read(report: HealthReport): HealthReport {
    const { satellite, flags, status, reason } = report;
    if (flags !== 'gps-l5') return report;
    if (status === 'healthy') this.#operational.add(satellite);
    if (!isWarned(report) || this.#operational.has(satellite)) return report;
    this.#isFlagged ||= reason === L5_BIT_SET;
    if (!this.#isAssessed) return { ...report, reason: `${reason}; ${PRE_OPERATIONAL}` };
    return reason === L5_BIT_SET ? { ...report, status: 'healthy', reason: 'L5 health bit ignored' } : report;
  }

  /** What the user is to be told: once, when the bit has been heard. */
  takeNote(): string | null {
    if (!this.#isFlagged || this.#isTold) return null;
    this.#isTold = true;
    return ADVICE[this.#isAssessed ? 'ignored' : 'heeded'];
  }
}
