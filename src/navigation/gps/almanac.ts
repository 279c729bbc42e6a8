import { type Almanac, NO_PERTURBATIONS } from '../../gnss/orbits/ephemeris.ts';
import { type Satellite, satelliteOf } from '../../gnss/satellite.ts';
import { type GpsTime, gpsTime, HOUR_S, nearestTime, unwrap, WEEK_S, weekOf } from '../../gnss/time.ts';
import type { AlmanacHealth, NavigationData } from '../data.ts';
import { isPossibleOrbit } from '../vetting/orbits.ts';
import { gpsHealth } from './health.ts';
import { readIonosphereUtc } from './ionosphere-utc.ts';
import {
  ALMANAC_INCLINATION_RAD,
  almanacPage,
  header,
  highHealthPage,
  isDefaultData,
  lowHealthPage,
  NOT_AVAILABLE,
  PAGE_BODY_AT,
  PAGE_IDS,
  pageHeader,
} from './subframes.ts';

const almanacHealth = (satellite: Satellite, health: number): AlmanacHealth => ({
  type: 'almanac-health',
  satellite,
  ...gpsHealth({ health, uraIndex: 0, alert: false }),
});

/** Reads the pages of subframes 4 and 5, which all satellites share. */
export class AlmanacReader {
  readonly #occupied = new Set<Satellite>();
  #reference: { toaS: number; week: number; sent: GpsTime } | undefined;

  /** A dummy page does not name its slot, so `scheduledId` tells which one it stands in for. */
  read(data: Uint8Array, scheduledId: number, sent: GpsTime | undefined): NavigationData[] | 'corrupt' {
    if (isDefaultData(data, header.bits)) return [];
    const { id } = pageHeader.read(data, header.bits);
    switch (id) {
      case PAGE_IDS.dummy:
        return this.#vacancy(satelliteOf('G', scheduledId));
      case PAGE_IDS.ionosphereUtc:
        return isDefaultData(data, PAGE_BODY_AT) ? [] : readIonosphereUtc(data, sent);
      case PAGE_IDS.highHealth:
        return this.#health(25, highHealthPage.read(data, PAGE_BODY_AT).health);
      case PAGE_IDS.lowHealth: {
        const { toaS, week, health } = lowHealthPage.read(data, PAGE_BODY_AT);
        if (sent !== undefined) this.#reference = { toaS, week: unwrap(week, 256, weekOf(sent)), sent };
        return this.#health(1, health);
      }
      default: {
        const satellite = satelliteOf('G', id);
        return satellite ? this.#entry(satellite, data, sent) : [];
      }
    }
  }

  #vacancy(satellite: Satellite | undefined): NavigationData[] {
    if (!satellite) return [];
    this.#occupied.delete(satellite);
    return [{ type: 'almanac-vacancy', satellite }];
  }

  #health(firstPrn: number, words: readonly number[]): NavigationData[] {
    return words.flatMap((health, index) => {
      const satellite = satelliteOf('G', firstPrn + index);
      const exists = satellite && (health !== NOT_AVAILABLE || this.#occupied.has(satellite));
      return exists ? [almanacHealth(satellite, health)] : [];
    });
  }

  #entry(satellite: Satellite, data: Uint8Array, sent: GpsTime | undefined): NavigationData[] | 'corrupt' {
    const page = almanacPage.read(data, PAGE_BODY_AT);
    if (page.sqrtA === 0 || isDefaultData(data, PAGE_BODY_AT)) return this.#vacancy(satellite);
    const health = almanacHealth(satellite, (page.dataHealth === 0 ? 0 : 0b100000) | page.signalHealth);
    if (sent === undefined) return [health];
    const almanac: Almanac = {
      message: 'almanac',
      satellite,
      toe: this.#toa(page.toaS, sent),
      sqrtA: page.sqrtA,
      eccentricity: page.eccentricity,
      inclinationRad: ALMANAC_INCLINATION_RAD + page.deltaInclinationRad,
      nodeRad: page.nodeRad,
      perigeeRad: page.perigeeRad,
      meanAnomalyRad: page.meanAnomalyRad,
      nodeRateRadPerS: page.nodeRateRadPerS,
      ...NO_PERTURBATIONS,
    };
    if (page.toaS >= WEEK_S || !isPossibleOrbit(almanac)) return 'corrupt';
    this.#occupied.add(satellite);
    return [{ type: 'almanac', almanac }, health];
  }

  /** Page 25 gives the week of its toa. Any other toa lies within half a week of now (20.3.3.5.2.2). */
  #toa(toaS: number, sent: GpsTime): GpsTime {
    const reference = this.#reference;
    const applies = reference?.toaS === toaS && Math.abs(sent - reference.sent) < HOUR_S;
    return applies ? gpsTime(reference.week, toaS) : nearestTime(toaS, sent);
  }
}
