import type { Satellite } from '../../gnss/satellite.ts';
import { BEIDOU_LAG_S, DAY_S, type GpsTime, HOUR_S, later, unwrap, WEEK_S, weekOf } from '../../gnss/time.ts';
import type { DataSet } from './data-set.ts';
import type { Observations } from './observations.ts';
import { timeOf } from './time-tag.ts';

/** A data set further than this from the epoch is not on the air, and says nothing of today. */
const ON_AIR_S = 3 * HOUR_S;

/** A date in use is given up only when so many satellites contradict it, and more than bear it out. */
const LEAST_DISSENT = 2;

const ERA_S = 1024 * WEEK_S;

const isSameDate = (a: GpsTime, b: GpsTime): boolean => Math.abs(a - b) < DAY_S / 2;

/** Works out the date of an epoch from the weeks and days in the data sets of its satellites. */
export class Calendar {
  readonly #near: GpsTime | undefined;
  readonly #toes = new Map<Satellite, GpsTime>();
  #since: GpsTime | undefined;
  #stated: GpsTime | undefined;

  constructor(near: GpsTime | undefined) {
    this.#near = near;
  }

  hear(set: DataSet, now: GpsTime | undefined): void {
    const toe = set.statedToe(now ?? this.#near);
    if (toe === undefined) this.#toes.delete(set.satellite);
    else this.#toes.set(set.satellite, toe);
  }

  /** From 1013. A receiver may be 1,024 weeks out, so a rough date that is just so far away settles the era. */
  hearTime(time: GpsTime): void {
    const inEra = unwrap(time, ERA_S, this.#near ?? time) as GpsTime;
    this.#stated = Math.abs(inEra - (this.#near ?? time)) <= WEEK_S / 2 ? inEra : time;
  }

  /** The time that the stream has stated, if this message bears it out. */
  stated(message: Observations | undefined): GpsTime | undefined {
    if (this.#stated === undefined || !message) return this.#stated;
    return Math.abs(timeOf(message.tag, this.#stated) - this.#stated) <= ON_AIR_S ? this.#stated : undefined;
  }

  /** The time of this message, or `assumed` where its satellites know no better. */
  date({ tag, observations }: Observations, assumed?: GpsTime): GpsTime | undefined {
    const lagS = tag.system === 'C' ? BEIDOU_LAG_S : 0;
    const votes: GpsTime[] = [];
    for (const satellite of new Set(observations.map(({ satellite }) => satellite))) {
      const toe = this.#toes.get(satellite);
      if (toe === undefined) continue;
      const time = timeOf(tag, toe);
      // Across the turn of the week, receivers differ on which week a data set carries.
      const isOneWeek = tag.system === 'R' || weekOf(later(time, -lagS)) === weekOf(later(toe, -lagS));
      if (Math.abs(time - toe) <= ON_AIR_S && isOneWeek) votes.push(time);
    }
    // An old set can pass for a current one a whole number of weeks on. So the latest date counts.
    const latest = Math.max(...votes) as GpsTime;
    if (assumed === undefined) return votes.length > 0 ? latest : undefined;
    if (votes.length === 0 || isSameDate(latest, assumed)) return assumed;
    const count = (time: GpsTime): number => votes.filter((vote) => isSameDate(vote, time)).length;
    return count(latest) >= LEAST_DISSENT && count(latest) > count(assumed) ? latest : assumed;
  }

  /** After a gap or an hour, what was heard before might claim the same hours of a later day or week. */
  advance(now: GpsTime): void {
    if (Math.abs(now - (this.#since ?? now)) > HOUR_S) {
      this.#toes.clear();
      this.#since = now;
    }
    this.#since ??= now;
  }
}
