import type { Sample } from '../../figures/sample.ts';
import { LONGEST_INTERVAL_S } from '../../figures/seconds.ts';
import { prnOf, type Satellite } from '../../gnss/satellite.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { isMerelyPreOperational } from '../../monitor/status/l5-health.ts';
import type { Health } from '../../navigation/data.ts';

/** The network is sampled at these marks, which the slowest station meets. BD 210009 8.1 allows ten minutes. */
export const MARK_S = LONGEST_INTERVAL_S;

export const markFrom = (second: number): GpsTime => (Math.ceil(second / MARK_S) * MARK_S) as GpsTime;

const [HEALTHY, FLAGGED, SILENT] = [0, 1, 2];
const PER_PRN = 3;
/** No satellite has PRN 0, so its place holds what stations know of the whole constellation. */
const [MOST_KNOWN, FEWEST_USABLE] = [0, 1];

/** What the stations say of one service's satellites at one mark. */
export class Votes {
  readonly counts = new Uint16Array(64 * PER_PRN);

  /** A weight of −1 takes a vote back. `warningOn` tells a warning from silence, where there is no range. */
  add(
    { ranges, unfit, usable }: Sample,
    warningOn: (satellite: Satellite) => Health | null,
    weight: 1 | -1,
  ): void {
    const { counts } = this;
    const vote = (satellite: Satellite, kind: number): void => {
      const at = prnOf(satellite) * PER_PRN + kind;
      counts[at] = Math.max(0, this.#at(at) + weight);
    };
    for (const { satellite, status } of ranges) {
      if (status === 'healthy' && !unfit.includes(satellite)) vote(satellite, HEALTHY);
    }
    for (const satellite of unfit) {
      const warning = warningOn(satellite);
      // That tells what the station chose to assess, and nothing of the satellite.
      if (warning && isMerelyPreOperational(warning)) continue;
      const isHeard = warning !== null || ranges.some((range) => range.satellite === satellite);
      vote(satellite, isHeard ? FLAGGED : SILENT);
    }
    if (usable === null) return;
    counts[FEWEST_USABLE] = this.#at(MOST_KNOWN) ? Math.min(this.#at(FEWEST_USABLE), usable) : usable;
    counts[MOST_KNOWN] = Math.max(this.#at(MOST_KNOWN), usable + unfit.length);
  }

  /** Null where nobody observed it, the stations are evenly split, or only one misses it. */
  on(satellite: Satellite): { isAvailable: boolean; stations: number } | null {
    const at = prnOf(satellite) * PER_PRN;
    const [healthy, flagged, silent] = [
      this.#at(at + HEALTHY),
      this.#at(at + FLAGGED),
      this.#at(at + SILENT),
    ];
    if (healthy !== flagged) return { isAvailable: healthy > flagged, stations: healthy + flagged };
    return healthy === 0 && silent >= 2 ? { isAvailable: false, stations: silent } : null;
  }

  /** Equation 11, with unobserved satellites as the almanac has them. Null if no station knows them all. */
  usable(unavailable: number): number | null {
    const known = this.#at(MOST_KNOWN);
    return known > 0 ? Math.max(known - unavailable, this.#at(FEWEST_USABLE)) : null;
  }

  #at(index: number): number {
    return this.counts[index] ?? 0;
  }
}
