import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import { type GpsTime, MINUTE_S } from '../../gnss/time.ts';
import type { MatchedError } from './errors.ts';

/** A satellite's error at one epoch, where the corrections can bear witness. */
export interface Testimony extends Pick<MatchedError, 'worstM' | 'clockM' | 'distanceM'> {
  readonly time: GpsTime;
  readonly ephemeris: Ephemeris;
  readonly limitM: number;
  /** The clock as it was sent, which a provider that has lost the satellite repeats. */
  readonly sentM: number;
}

/** A run of corrections beyond the limit. */
export interface SisFault {
  readonly start: GpsTime;
  end: GpsTime | null;
  last: GpsTime;
  worst: Testimony;
  /** It has lasted long enough to be told without the station. */
  isDue: boolean;
}

/** Clocks that are used without their code biases are off by about this: 0.8 m RMS for GPS in a real stream. */
const MARGIN_M = 1;

/** A stream repeats a satellite's flags every 30 s, so for that long an alert may not have reached us. */
const OPENS_AFTER_S = 30;

/** A fault ends when the error has been well inside the limit for a minute. */
const CLOSES = { ofLimit: 0.8, afterS: MINUTE_S } as const;

/** A satellite that is left out has not recovered. After this long its fault ends where it was last seen. */
const UNOBSERVED_S = 10 * MINUTE_S;

/** A stream and a station may be this far apart in time, and still be compared. */
export const REMEMBERED_S = 10 * MINUTE_S;

/** What the corrections have lately said of one satellite. */
export class SatelliteRecord {
  readonly recent: Testimony[] = [];
  /** The latest. */
  fault: SisFault | null = null;
  /** When the provider lately dropped it or had no value for it, or it was flagged. Each may be a fault's doing. */
  readonly #withdrawals: GpsTime[] = [];
  #quietFrom: GpsTime | null = null;

  withdraw(time: GpsTime): void {
    this.#withdrawals.push(time);
    // Longer than a case is kept, or a refutation would come back.
    while (Math.abs(time - (this.#withdrawals[0] ?? time)) > 2 * REMEMBERED_S) this.#withdrawals.shift();
  }

  wasWithdrawn(from: number, until: number): boolean {
    return this.#withdrawals.some((time) => time >= from && time <= until);
  }

  add(testimony: Testimony): void {
    const { time, worstM, limitM } = testimony;
    this.pass(time);
    this.recent.push(testimony);
    while (Math.abs(time - (this.recent[0]?.time ?? time)) > REMEMBERED_S) this.recent.shift();
    const open = this.fault?.end === null ? this.fault : null;
    if (worstM > (open?.isDue ? CLOSES.ofLimit * limitM : limitM + MARGIN_M)) {
      const fault = open ?? { start: time, end: null, last: time, worst: testimony, isDue: false };
      if (worstM > fault.worst.worstM) fault.worst = testimony;
      fault.last = time;
      fault.isDue ||= time - fault.start >= OPENS_AFTER_S;
      [this.fault, this.#quietFrom] = [fault, null];
    } else if (open) {
      this.#quietFrom ??= time;
      if (!open.isDue || time - this.#quietFrom >= CLOSES.afterS) this.close(time);
    }
  }

  /** A satellite that is flagged misleads nobody. */
  close(time: GpsTime): void {
    if (this.fault) this.fault.end ??= this.#quietFrom ?? time;
  }

  pass(now: GpsTime): void {
    const { fault } = this;
    // What has not lasted yet must not be joined across a gap to another stray epoch.
    const patienceS = fault?.isDue ? UNOBSERVED_S : CLOSES.afterS;
    if (fault && Math.abs(now - fault.last) > patienceS) this.close(fault.last);
  }
}
