import type { MonitorEvent } from '../../figures/event.ts';
import type { Site } from '../../figures/sample.ts';
import { displaced, type Place, placeAt, toLocal } from '../../gnss/geodesy.ts';
import { type GpsTime, HOUR_S, later, MINUTE_S } from '../../gnss/time.ts';
import { add, distance, scale, subtract, type Vector } from '../../gnss/vector.ts';
import { MOVE_M } from '../../standards/integrity.ts';
import type { Keepable } from '../memory.ts';
import { offCourseEvent } from '../ranging/moving-site.ts';
import { mismatchEvent } from '../ranging/site-check.ts';
import type { Emit } from '../stage.ts';
import type { PositionFit } from './position-fit.ts';

/** Beyond these, the site's error would be most of any accuracy figure. */
const WRONG_M = { sideways: 10, height: 20 } as const;

const SURE_DEVIATIONS = 3;

/** The errors of a fix change with the sky, so more fixes in this time are no more evidence. */
const CORRELATION_S = 30 * MINUTE_S;
const MEMORY_S = 6 * HOUR_S;

/** A fix this far from the mean, and far for its noise, is a spoofer's or a fault's. */
const FAR = { leastM: 30, deviations: 5 } as const;

/** This many such fixes in a row replace a mean that is as young, or that is further from the site. */
const RIVAL_FIXES = 3;

/** After a restart, data sets take a minute to come in. Until then a fault can throw the fixes. */
const RESTART_FIXES = 8;

/** A mean of many fixes gains nothing from more than these. */
const FIT_EVERY_S = { first: 10, afterFixes: 30, later: 2 * MINUTE_S } as const;

/** The offered position is given anew when it has moved this far. */
const NEWS_M = 1.5;

interface Mean {
  readonly since: GpsTime;
  ecefM: Vector;
  fixes: number;
  /** Sums that fade with time: of one for each fix, and of each fix's weight. */
  count: number;
  weight: number;
}

/** Keeps the mean of where the ranges put the antenna, and tells when the site is somewhere else. */
export class SiteWatch implements Keepable<Mean | null> {
  /** East, north and up from the site to the antenna, as far as that is beyond doubt. */
  offsetM: Vector = [0, 0, 0];
  readonly #notify: Emit<MonitorEvent>;
  #mean: Mean | null = null;
  /** An earlier run's mean. The antenna may have moved since, so it serves only once a fix agrees. */
  #earlier: Mean | null = null;
  #place: Place | null = null;
  #rivals = 0;
  #second = 0 as GpsTime;
  #told: { readonly event: MonitorEvent; readonly ecefM: Vector } | null = null;

  constructor(notify: Emit<MonitorEvent>) {
    this.#notify = notify;
  }

  get isWrong(): boolean {
    return this.#told !== null;
  }

  save(): Mean | null {
    return this.#mean ?? this.#earlier;
  }

  restore(mean: Mean | null): void {
    if (mean?.ecefM.every(Number.isFinite)) this.#earlier = mean;
  }

  /** A site that has been surveyed or stated anew starts a new mean. */
  standAt(place: Place): void {
    if (this.#place && distance(this.#place.ecefM, place.ecefM) > MOVE_M.horizontal)
      [this.#mean, this.offsetM] = [null, [0, 0, 0]];
    this.#place = place;
  }

  wantsFit(second: GpsTime): boolean {
    const isSettled = this.#rivals === 0 && (this.#mean?.fixes ?? 0) >= FIT_EVERY_S.afterFixes;
    return Math.abs(second - this.#second) >= (isSettled ? FIT_EVERY_S.later : FIT_EVERY_S.first);
  }

  add(fit: PositionFit, site: Site, place: Place, second: GpsTime): void {
    if (this.#awaitsAgreement(fit, place, second)) return;
    const mean = this.#average(fit, place, second);
    const [eastM, northM, upM] = toLocal(place, subtract(mean.ecefM, place.ecefM));
    const [sidewaysM, heightM] = [Math.hypot(eastM, northM), Math.abs(upM)];
    const spanS = Math.min(MEMORY_S, Math.abs(second - mean.since));
    const noiseM = Math.sqrt(mean.count / mean.weight / (1 + spanS / CORRELATION_S));
    // About half of a fix's error is sideways.
    const sidewaysDoubtM = SURE_DEVIATIONS * Math.hypot(noiseM / 2, fit.biasM.sideways);
    const heightDoubtM = SURE_DEVIATIONS * Math.hypot(noiseM, fit.biasM.height);
    const [across, up] = [sureShare(sidewaysM, sidewaysDoubtM), sureShare(heightM, heightDoubtM)];
    this.offsetM = [across * eastM, across * northM, up * upM];

    const doubt = this.#told ? 0 : 1;
    const isWrong =
      sidewaysM > WRONG_M.sideways + doubt * sidewaysDoubtM ||
      heightM > WRONG_M.height + doubt * heightDoubtM;
    if (isWrong && site.origin !== 'self-surveyed') this.#tell(site, mean.ecefM, later(second, -spanS));
    else this.#withdraw(second);
  }

  #awaitsAgreement({ offsetM, deviationM }: PositionFit, place: Place, second: GpsTime): boolean {
    if (!this.#earlier) return false;
    if (distance(displaced(place, offsetM), this.#earlier.ecefM) <= SURE_DEVIATIONS * deviationM) {
      this.#mean = this.#earlier;
    } else if (++this.#rivals < RESTART_FIXES) {
      this.#second = second;
      return true;
    }
    [this.#earlier, this.#rivals] = [null, 0];
    return false;
  }

  #average({ offsetM, deviationM }: PositionFit, place: Place, second: GpsTime): Mean {
    const ecefM = displaced(place, offsetM);
    const weight = 1 / deviationM ** 2;
    const kept = Math.max(0, 1 - Math.min(FIT_EVERY_S.later, Math.abs(second - this.#second)) / MEMORY_S);
    this.#second = second;
    const mean = this.#mean;
    if (mean && distance(ecefM, mean.ecefM) <= Math.max(FAR.leastM, FAR.deviations * deviationM)) {
      this.#rivals = 0;
      mean.fixes++;
      mean.count = kept * mean.count + 1;
      mean.weight = kept * mean.weight + weight;
      mean.ecefM = add(mean.ecefM, scale(subtract(ecefM, mean.ecefM), weight / mean.weight));
      return mean;
    }
    if (mean) {
      const isNearer = distance(ecefM, place.ecefM) < distance(mean.ecefM, place.ecefM) / 2;
      if (++this.#rivals < RIVAL_FIXES || !(isNearer || mean.fixes < RIVAL_FIXES)) return mean;
    }
    this.#rivals = 0;
    this.#mean = { since: second, ecefM, fixes: 1, count: 1, weight };
    return this.#mean;
  }

  #tell(site: Site, ecefM: Vector, since: GpsTime): void {
    if (this.#told && distance(this.#told.ecefM, ecefM) < NEWS_M) return;
    const start = this.#told?.event.start ?? since;
    const event =
      site.origin === 'trajectory'
        ? offCourseEvent(placeAt(site.ecefM), ecefM, start)
        : mismatchEvent(site, ecefM, start, true);
    this.#told = { event, ecefM };
    this.#notify(event);
  }

  #withdraw(second: GpsTime): void {
    const event = this.#told?.event;
    if (event) this.#notify({ ...event, end: Math.max(second, event.start) as GpsTime });
    this.#told = null;
  }
}

/** None of an offset that may be noise, and nearly all of one that is far beyond it. */
const sureShare = (offsetM: number, doubtM: number): number => Math.max(0, 1 - (doubtM / offsetM) ** 4);
