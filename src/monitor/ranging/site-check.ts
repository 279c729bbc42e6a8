import type { MonitorEvent } from '../../figures/event.ts';
import type { Site } from '../../figures/sample.ts';
import { DEGREE } from '../../gnss/constants.ts';
import { type Place, placeAt, toGeodetic } from '../../gnss/geodesy.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { distance, type Vector } from '../../gnss/vector.ts';
import type { RangedEpoch, TrackedEpoch } from '../epoch.ts';
import type { Emit } from '../stage.ts';
import type { Station } from '../station.ts';
import type { OwnFix } from './own-fix.ts';
import { isSurveyDone, surveyed } from './survey.ts';

/** A fix this near confirms the site. Selective Availability alone could move one by 250 m. */
const CONFIRMING_M = 300;

/** A wrong site moves the fix and leaves the ranges in agreement. A satellite's fault scatters them. */
const OFFSET_OVER_SCATTER = 20;

type Locate = (guessM: Vector | null) => OwnFix | null;

/** Decides where the antenna is, and makes sure once that the measurements agree. */
export class SiteCheck {
  readonly #notify: Emit<MonitorEvent>;
  #site: Site | null;
  #place: Place | null = null;
  #isConfirmed = false;
  #mismatch: MonitorEvent | null = null;

  constructor({ siteM, survey }: Station, notify: Emit<MonitorEvent>) {
    this.#site = siteM ? { ecefM: siteM, origin: 'configured' } : (survey ?? null);
    this.#notify = notify;
  }

  update({ statedSite, second }: TrackedEpoch, locate: Locate): Pick<RangedEpoch, 'site' | 'place'> {
    if (statedSite && this.#site?.origin !== 'configured' && !this.#isAt(statedSite)) {
      this.#site = { ecefM: statedSite.ecefM, origin: statedSite.origin };
      this.#isConfirmed = false;
    }
    if (!this.#site) {
      this.#site = surveyed(null, locate(null));
      this.#isConfirmed = this.#site !== null;
    } else if (!this.#isConfirmed) {
      const isDoubted = this.#check(this.#site, locate(null), second);
      if (isDoubted) return { site: this.#site, place: null };
    } else if (this.#site.origin === 'self-surveyed' && !isSurveyDone(this.#site)) {
      this.#site = surveyed(this.#site, locate(this.#site.ecefM));
    }
    if (this.#site && this.#place?.ecefM !== this.#site.ecefM) this.#place = placeAt(this.#site.ecefM);
    return { site: this.#site, place: this.#place };
  }

  #isAt({ ecefM, origin }: Site): boolean {
    return this.#site?.origin === origin && distance(this.#site.ecefM, ecefM) === 0;
  }

  /** Returns whether the site is in doubt. */
  #check(site: Site, fix: OwnFix | null, second: GpsTime): boolean {
    if (!fix) return this.#mismatch !== null;
    const offsetM = distance(fix.ecefM, site.ecefM);
    if (offsetM <= CONFIRMING_M) {
      if (this.#mismatch) this.#notify({ ...this.#mismatch, end: second });
      this.#mismatch = null;
      this.#isConfirmed = true;
      return false;
    }
    if (fix.scatterM === null) return true;
    if (!this.#mismatch && offsetM > OFFSET_OVER_SCATTER * fix.scatterM) {
      this.#mismatch = mismatchEvent(site, fix.ecefM, second);
      this.#notify(this.#mismatch);
    }
    return this.#mismatch !== null;
  }
}

function mismatchEvent(site: Site, measuredM: Vector, start: GpsTime): MonitorEvent {
  const { latitudeRad, longitudeRad, heightM } = toGeodetic(measuredM);
  const measured = `${(latitudeRad / DEGREE).toFixed(5)},${(longitudeRad / DEGREE).toFixed(5)},${heightM.toFixed(0)}`;
  const isSwapped = Math.abs(toGeodetic(site.ecefM).latitudeRad - longitudeRad) < 0.01 * DEGREE;
  const kilometres = (distance(site.ecefM, measuredM) / 1000).toFixed(1);
  const hint = isSwapped
    ? 'Are latitude and longitude swapped?'
    : 'Is the site wrong, or has the antenna moved?';
  const message = `The ${site.origin} site is ${kilometres} km from the measured position, ${measured}, so nothing is assessed. ${hint}`;
  return {
    type: 'event',
    kind: 'site-mismatch',
    start,
    end: null,
    service: null,
    satellite: null,
    cause: 'local',
    message,
  };
}
