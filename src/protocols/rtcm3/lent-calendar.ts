import { type GpsTime, HOUR_S, WEEK_S } from '../../gnss/time.ts';
import { type TimeTag, timeOf } from './time-tag.ts';

/** An epoch is within two hours of the toes in use, which are rounded to the hour here. */
const ON_AIR_S = 2.5 * HOUR_S;

/** Dates a stream that has no ephemerides, by the hours for which a second source has them. */
export class LentCalendar {
  readonly #near: GpsTime | undefined;
  #hours: readonly GpsTime[] = [];
  #isNews = false;

  constructor(near: GpsTime | undefined) {
    this.#near = near;
  }

  /** The latest first. */
  hear(hours: readonly GpsTime[]): void {
    [this.#hours, this.#isNews] = [hours, true];
  }

  /** The user's date where it fits. Otherwise the latest, since an old set can pass for one of weeks later. */
  date(tag: TimeTag): GpsTime | undefined {
    const dates = this.#datesOf(tag);
    const given = this.#near === undefined ? undefined : timeOf(tag, this.#near);
    return dates.find((date) => date === given) ?? dates[0];
  }

  /** A guessed week gives way to a later one, if no data set bears it out. */
  corrected(tag: TimeTag, assumed: GpsTime): GpsTime {
    if (!this.#isNews || tag.periodS !== WEEK_S) return assumed;
    this.#isNews = false;
    const dates = this.#datesOf(tag);
    if (dates.some((date) => Math.abs(date - assumed) < HOUR_S)) return assumed;
    return Math.max(assumed, ...dates) as GpsTime;
  }

  #datesOf(tag: TimeTag): GpsTime[] {
    return this.#hours.flatMap((hour) => {
      const time = timeOf(tag, hour);
      return Math.abs(time - hour) <= ON_AIR_S ? time : [];
    });
  }
}
