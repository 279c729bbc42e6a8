import { lengthOf, type MonitorEvent } from '../../figures/event.ts';
import type { Site, SiteOrigin } from '../../figures/sample.ts';
import { DEGREE } from '../../gnss/constants.ts';
import { type Place, placeAt, toGeodetic, toLocal } from '../../gnss/geodesy.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { distance, subtract, type Vector } from '../../gnss/vector.ts';
import type { RangedEpoch, TrackedEpoch } from '../epoch.ts';
import type { Emit } from '../stage.ts';
import type { Station } from '../station.ts';
import type { OwnFix } from './own-fix.ts';
import { type Relocation, RelocationWatch } from './relocation.ts';
import { isSurveyDone, surveyed } from './survey.ts';

/** A fix this near confirms the site. Selective Availability alone could move one by 250 m. */
export const CONFIRMING_M = 300;

/** A wrong site moves the fix and leaves the ranges in agreement. A satellite's fault scatters them. */
export const OFFSET_OVER_SCATTER = 20;

type Locate = (guessM: Vector | null) => OwnFix | null;

/** Decides where the antenna is, and makes sure that the measurements agree. */
export class SiteCheck {
  readonly #notify: Emit<MonitorEvent>;
  readonly #relocations = new RelocationWatch();
  #site: Site | null;
  #place: Place | null = null;
  #isConfirmed = false;
  #hasLocated = false;
  #mismatch: MonitorEvent | null = null;

  constructor({ siteM, survey }: Station, notify: Emit<MonitorEvent>) {
    this.#site = siteM ? { ecefM: siteM, origin: 'configured' } : (survey ?? null);
    this.#notify = notify;
  }

  /** Until `locate` has given a fix, as it never will without ephemerides, a self-survey uses `fallBack`. */
  update(
    { statedSite, second, durationS }: TrackedEpoch,
    locate: Locate,
    fallBack: Locate,
  ): Pick<RangedEpoch, 'site' | 'place'> {
    const surveyFix: Locate = (guessM) => {
      const fix = locate(guessM);
      this.#hasLocated ||= fix !== null;
      return this.#hasLocated ? fix : fallBack(guessM);
    };
    if (statedSite && this.#site?.origin !== 'configured' && !this.#isAt(statedSite)) {
      this.#site = { ecefM: statedSite.ecefM, origin: statedSite.origin };
      this.#isConfirmed = false;
    }
    if (this.#site?.origin === 'self-surveyed') {
      const relocation = this.#relocations.look(this.#site, second, durationS, () => locate(null));
      if (relocation) this.#surveyAnew(this.#site, relocation, second);
    }
    if (!this.#site) {
      this.#site = surveyed(null, surveyFix(null));
      this.#isConfirmed = this.#site !== null;
    } else if (!this.#isConfirmed) {
      const isDoubted = this.#check(this.#site, locate(null), second);
      if (isDoubted) return { site: this.#site, place: null };
    } else if (this.#site.origin === 'self-surveyed' && !isSurveyDone(this.#site)) {
      this.#site = surveyed(this.#site, surveyFix(this.#site.ecefM));
    }
    if (this.#site && this.#place?.ecefM !== this.#site.ecefM) this.#place = placeAt(this.#site.ecefM);
    return { site: this.#site, place: this.#place };
  }

  #surveyAnew(old: Site, { site, since }: Relocation, second: GpsTime): void {
    const event = mismatchEvent(old, site.ecefM, this.#mismatch?.start ?? since, false);
    const message = `The antenna has moved by ${lengthOf(distance(old.ecefM, site.ecefM))} from the self-surveyed site, so the survey starts anew.`;
    this.#notify({ ...event, end: Math.max(second, event.start) as GpsTime, message });
    this.#site = site;
    this.#mismatch = null;
    this.#isConfirmed = true;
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
      this.#mismatch = mismatchEvent(site, fix.ecefM, second, false);
      this.#notify(this.#mismatch);
    }
    return this.#mismatch !== null;
  }
}

const SITES: Record<SiteOrigin, string> = {
  configured: 'The configured site',
  'rinex-header': 'The site in the RINEX header',
  rtcm: 'The site in the RTCM stream',
  'self-surveyed': 'The self-surveyed site',
  trajectory: 'The trajectory',
};

/** A site that is near enough still serves for all but the accuracy verdicts. */
export function mismatchEvent(site: Site, measuredM: Vector, start: GpsTime, isNear: boolean): MonitorEvent {
  const { latitudeRad, longitudeRad, heightM } = toGeodetic(measuredM);
  const [latitude, longitude] = [latitudeRad, longitudeRad].map((rad) =>
    (rad / DEGREE).toFixed(isNear ? 6 : 5),
  );
  const measured = `${latitude},${longitude},${heightM.toFixed(isNear ? 1 : 0)}`;
  const place = placeAt(site.ecefM);
  const [eastM, northM, upM] = toLocal(place, subtract(measuredM, site.ecefM));
  const apartM = distance(site.ecefM, measuredM);
  let hint = 'Is the site wrong, or has the antenna moved?';
  if (isNear && Math.hypot(eastM, northM) < Math.abs(upM) / 3)
    hint = 'Is its height above the ellipsoid, and not above sea level?';
  if (!isNear && Math.abs(place.latitudeRad - longitudeRad) < 0.01 * DEGREE)
    hint = 'Are latitude and longitude swapped?';
  const [apart, outcome] = isNear
    ? [`${apartM.toFixed(0)} m`, 'there is no verdict on accuracy']
    : [`${(apartM / 1000).toFixed(1)} km`, 'nothing is assessed'];
  const message = `${SITES[site.origin]} is ${apart} from the measured position, ${measured}, so ${outcome}. ${hint}`;
  const evidence = [
    `The measurements put the antenna ${lengthOf(eastM)} east, ${lengthOf(northM)} north and ${lengthOf(upM)} up from the ${site.origin === 'trajectory' ? 'trajectory' : 'site'}.`,
  ];
  return {
    type: 'event',
    kind: 'site-mismatch',
    start,
    end: null,
    service: null,
    satellite: null,
    cause: 'local',
    message,
    evidence,
  };
}
