import { type Almanac, NO_PERTURBATIONS } from '../../gnss/orbits/ephemeris.ts';
import { SATELLITES, type Satellite, satelliteOf } from '../../gnss/satellite.ts';
import { DAY_S, type GpsTime, HOUR_S, later, WEEK_S } from '../../gnss/time.ts';
import { readBits } from '../bits.ts';
import type { NavigationData } from '../data.ts';
import { isPossibleOrbit } from '../vetting/orbits.ts';
import {
  EXPANDED,
  entryPage,
  expandedHealthPage,
  firstPrnOfTurn,
  highHealthPage,
  lowHealthPage,
  PAGE_BODY_AT,
  referenceInclinationRad,
  SHORT_WEEK_PERIOD,
  type Topic,
} from './almanac-pages.ts';
import { beidouAlmanacHealth } from './health.ts';
import { fromBeidouWeek, nearestBeidouTime } from './time.ts';
import { readOffsets, readUtc } from './time-offsets.ts';

/** A toa lies in the past, by up to a week. This is the middle of that span, with some hours' grace. */
const USUAL_AGE_S = 3.25 * DAY_S;

/** Some satellites fill a page that they do not use with alternating ones and zeros. */
const isFiller = (data: Uint8Array): boolean =>
  [0x555555555555, 0xaaaaaaaaaaaa].includes(readBits(data, PAGE_BODY_AT, 48));

/** Reads the pages that all satellites share. */
export class AlmanacReader {
  readonly #occupied = new Set<Satellite>();
  /** The senders whose AmEpID vouches for their expanded pages. The others put anything there. */
  readonly #expanding = new Set<Satellite>();
  /** The whole time of each toa whose week has been told, by its second of the week. */
  readonly #toas = new Map<number, { toa: GpsTime; sent: GpsTime }>();

  read(sender: Satellite, topic: Topic, data: Uint8Array, sent?: GpsTime): NavigationData[] {
    if (isFiller(data)) return [];
    switch (topic.name) {
      case 'entry':
        if (entryPage.read(data, PAGE_BODY_AT).id === EXPANDED) this.#expanding.add(sender);
        else this.#expanding.delete(sender);
        return this.#entry(topic.prn, data, sent);
      case 'expanded-entry': {
        const { id: turn } = entryPage.read(data, PAGE_BODY_AT);
        if (turn === 0 || !this.#expanding.has(sender)) return [];
        return this.#entry(firstPrnOfTurn(turn) + topic.index, data, sent);
      }
      case 'low-health':
        return this.#health(1, lowHealthPage.read(data, PAGE_BODY_AT).health);
      case 'high-health': {
        const { health, week, toaS } = highHealthPage.read(data, PAGE_BODY_AT);
        if (sent !== undefined) {
          this.#toas.set(toaS, { toa: fromBeidouWeek(week, SHORT_WEEK_PERIOD, toaS, sent), sent });
        }
        return this.#health(20, health);
      }
      case 'expanded-health': {
        const { health, turn } = expandedHealthPage.read(data, PAGE_BODY_AT);
        return turn !== 0 && this.#expanding.has(sender) ? this.#health(firstPrnOfTurn(turn), health) : [];
      }
      case 'offsets':
        return sent === undefined ? [] : readOffsets(data, sent);
      case 'utc':
        return sent === undefined ? [] : readUtc(data, sent);
    }
  }

  /** The word of an empty slot means nothing. */
  #health(firstPrn: number, words: readonly number[]): NavigationData[] {
    return words.flatMap((word, index) => {
      const satellite = SATELLITES.C[firstPrn - 1 + index];
      if (!satellite || !this.#occupied.has(satellite)) return [];
      return [{ type: 'almanac-health', satellite, ...beidouAlmanacHealth(word) }];
    });
  }

  #entry(prn: number, data: Uint8Array, sent: GpsTime | undefined): NavigationData[] {
    const satellite = satelliteOf('C', prn);
    if (!satellite) return [];
    const { id, af0S, af1SPerS, toaS, deltaInclinationRad, ...elements } = entryPage.read(data, PAGE_BODY_AT);
    if (elements.sqrtA === 0) {
      this.#occupied.delete(satellite);
      return [{ type: 'almanac-vacancy', satellite }];
    }
    if (sent === undefined) return [];
    const almanac: Almanac = {
      message: 'almanac',
      satellite,
      toe: this.#toa(toaS, sent),
      inclinationRad: referenceInclinationRad(prn, elements.sqrtA) + deltaInclinationRad,
      ...elements,
      ...NO_PERTURBATIONS,
    };
    // Some satellites send leftovers in an empty slot. They pass their check, so the link is not to blame.
    if (toaS >= WEEK_S || !isPossibleOrbit(almanac)) return [];
    this.#occupied.add(satellite);
    return [{ type: 'almanac', almanac }];
  }

  #toa(toaS: number, sent: GpsTime): GpsTime {
    const told = this.#toas.get(toaS);
    const applies = told && Math.abs(sent - told.sent) < HOUR_S;
    return applies ? told.toa : nearestBeidouTime(toaS, later(sent, -USUAL_AGE_S));
  }
}
