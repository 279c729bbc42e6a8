import { placeAt, toLocal } from '../../gnss/geodesy.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { DAY_S, type GpsTime } from '../../gnss/time.ts';
import { subtract, type Vector } from '../../gnss/vector.ts';
import { isSolved, type OwnReport } from './own-reports.ts';

const MOST_SECONDS = 7 * DAY_S;

/** A time tag may be a few milliseconds short of its second. */
const EARLY_S = 0.02;

/** What the receiver said in one second of its time. */
export interface Logged {
  /** When in it the first fix came. Null if it had none. */
  fixAtS: number | null;
  /** At some epoch it said that it had no fix. */
  isLost: boolean;
  /** Of its worst fixes. */
  horizontalM: number;
  verticalM: number;
  /** Those of the watched satellites that it used. Null if it gave no list. */
  used: Satellite[] | null;
}

/** Where the antenna truly is. Undefined where that is not known. */
export type Truth = (time: GpsTime) => Vector | undefined;

/** The receiver's own solution, second by second. */
export class FixLog {
  readonly #seconds = new Map<number, Logged>();
  readonly #truth: Truth;
  readonly #watched: readonly Satellite[];

  constructor(truth: Truth, watched: readonly Satellite[]) {
    this.#truth = truth;
    this.#watched = watched;
  }

  add(report: OwnReport): void {
    // An empty list may be a cycle without GSA, and is no choice among satellites.
    if (report.type === 'heard' || (report.type === 'used' && report.used.length === 0)) return;
    const second = Math.floor(report.time + EARLY_S);
    if (!this.#seconds.has(second) && this.#seconds.size < MOST_SECONDS)
      this.#seconds.set(second, { fixAtS: null, isLost: false, horizontalM: 0, verticalM: 0, used: null });
    const logged = this.#seconds.get(second);
    if (!logged) return;
    if (report.type === 'used') {
      logged.used = this.#watched.filter((one) => report.used.includes(one) || logged.used?.includes(one));
    } else if (report.ecefM && isSolved(report)) {
      const trueM = this.#truth(report.time);
      const [eastM, northM, upM] = trueM ? toLocal(placeAt(trueM), subtract(report.ecefM, trueM)) : UNKNOWN;
      logged.fixAtS ??= Math.max(0, report.time - second);
      logged.horizontalM = Math.max(logged.horizontalM, Math.hypot(eastM, northM));
      logged.verticalM = Math.max(logged.verticalM, Math.abs(upM));
    } else {
      logged.isLost = true;
    }
  }

  /** In order, each with its seconds after the start. */
  since(start: GpsTime): (Logged & { readonly atS: number })[] {
    return [...this.#seconds]
      .map(([second, logged]) => ({ ...logged, atS: second - Math.round(start) }))
      .filter(({ atS }) => atS >= 0)
      .sort((a, b) => a.atS - b.atS);
  }
}

/** It is within no bound. */
const UNKNOWN: Vector = [Number.NaN, Number.NaN, Number.NaN];
