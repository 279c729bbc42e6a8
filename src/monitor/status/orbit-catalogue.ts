import { entryOf } from '../../gnss/maps.ts';
import type { Almanac, Ephemeris, Orbit } from '../../gnss/orbits/ephemeris.ts';
import { NOMINAL } from '../../gnss/orbits/nominal.ts';
import { SATELLITES, type Satellite, type System, systemOf } from '../../gnss/satellite.ts';
import { DAY_S, type GpsTime, HOUR_S, MINUTE_S } from '../../gnss/time.ts';

/** How many satellites each almanac has room for. */
const ALMANAC_SLOTS: Record<System, number> = { G: 32, E: 36, R: 24, C: 63 };

const GEOMETRY_LIFE_S = 7 * DAY_S;
const STATE_VECTOR_LIFE_S = 12 * HOUR_S;

/** One ephemeris in each such stretch is plenty for geometry. */
const STRETCH_S = 2 * HOUR_S;

const ANSWER_LIFE_S = 30 * MINUTE_S;

const stretchOf = (time: GpsTime): number => Math.floor(time / STRETCH_S);

const serves = (orbit: Orbit, time: GpsTime): boolean =>
  Math.abs(time - orbit.toe) <= (orbit.message === 'glonass-fdma' ? STATE_VECTOR_LIFE_S : GEOMETRY_LIFE_S);

/** So much of the nominal constellation must be known. */
const LEAST_SHARE = 0.9;
const NOMINAL_MEDIUM_ORBITS = 24;

/** In a slot of the global constellation: not over one region, nor on an ellipse like E14's and E18's. */
const isInMediumSlot = (orbit: Orbit): boolean =>
  orbit.message === 'glonass-fdma' || (orbit.sqrtA < 6_000 && orbit.eccentricity < 0.1);

/** A receiver that knows BeiDou only up to C30 may hear 27 satellites, and still lack half of the medium orbits. */
const fillsNominal = (system: System, orbits: readonly Orbit[]): boolean =>
  orbits.length >= LEAST_SHARE * NOMINAL[system].length &&
  orbits.filter(isInMediumSlot).length >= LEAST_SHARE * NOMINAL_MEDIUM_ORBITS;

/** Where every satellite is, tracked or not: good for geometry, never for ranging. */
export class OrbitCatalogue {
  /** Null for an empty slot. */
  readonly #almanacs = new Map<Satellite, Almanac | null>();
  readonly #ephemerides = new Map<Satellite, Map<number, Ephemeris>>();
  /** The last answers, which serve for a while, or until there is news. */
  readonly #constellations = new Map<System, { turn: number; orbits: Orbit[] | null }>();
  #prunedStretch = 0;

  addAlmanac(satellite: Satellite, almanac: Almanac | null): void {
    const isNews = !this.#almanacs.has(satellite) || this.#almanacs.get(satellite)?.toe !== almanac?.toe;
    if (isNews) this.#constellations.delete(systemOf(satellite));
    this.#almanacs.set(satellite, almanac);
  }

  addEphemeris(ephemeris: Ephemeris): void {
    // LNAV has every satellite, and CNAV's two rates carry an orbit far off within days.
    if (ephemeris.message === 'gps-cnav') return;
    const stretches = entryOf(this.#ephemerides, ephemeris.satellite, () => new Map<number, Ephemeris>());
    if (!stretches.has(stretchOf(ephemeris.toe))) this.#constellations.delete(systemOf(ephemeris.satellite));
    stretches.set(stretchOf(ephemeris.toe), ephemeris);
  }

  /** Forgets what is too far from `time` to serve again. */
  prune(time: GpsTime): void {
    if (stretchOf(time) === this.#prunedStretch) return;
    this.#prunedStretch = stretchOf(time);
    for (const [satellite, stretches] of this.#ephemerides) {
      for (const [stretch, { toe }] of stretches) {
        // A file of several weeks arrives all at once, so more is kept ahead than behind.
        if (toe < time - GEOMETRY_LIFE_S || toe > time + 366 * DAY_S) stretches.delete(stretch);
      }
      if (stretches.size === 0) this.#ephemerides.delete(satellite);
    }
  }

  orbitOf(satellite: Satellite, time: GpsTime): Orbit | null {
    const stretches = this.#ephemerides.get(satellite);
    const current = stretches?.get(stretchOf(time));
    if (current) return current;
    const almanac = this.#almanacs.get(satellite);
    if (almanac && serves(almanac, time)) return almanac;
    let nearest: Ephemeris | null = null;
    for (const ephemeris of stretches?.values() ?? []) {
      if (!nearest || Math.abs(ephemeris.toe - time) < Math.abs(nearest.toe - time)) nearest = ephemeris;
    }
    return nearest && serves(nearest, time) ? nearest : null;
  }

  /** The whole constellation, or null while some of it may be missing: only the whole can be blamed. */
  constellation(system: System, time: GpsTime): Orbit[] | null {
    const turn = Math.floor(time / ANSWER_LIFE_S);
    const known = this.#constellations.get(system);
    if (known?.turn === turn) return known.orbits;
    const all = SATELLITES[system].flatMap((satellite) => this.orbitOf(satellite, time) ?? []);
    const orbits = this.#hasWholeAlmanac(system, time) || this.#hasWholeDay(system, time, all) ? all : null;
    this.#constellations.set(system, { turn, orbits });
    return orbits;
  }

  #hasWholeAlmanac(system: System, time: GpsTime): boolean {
    const slots = SATELLITES[system].slice(0, ALMANAC_SLOTS[system]).map((slot) => this.#almanacs.get(slot));
    return (
      slots.some(Boolean) && slots.every((almanac) => almanac === null || (almanac && serves(almanac, time)))
    );
  }

  /** Every satellite passes a station within 24 h, so an unbroken day has all that the receiver can hear. */
  #hasWholeDay(system: System, time: GpsTime, orbits: readonly Orbit[]): boolean {
    const known = [...this.#ephemerides].filter(([satellite]) => systemOf(satellite) === system);
    if (known.length > orbits.length || !fillsNominal(system, orbits)) return false;
    const heard = new Set(known.flatMap(([, stretches]) => [...stretches.keys()]));
    let unbroken = 0;
    for (let stretch = -GEOMETRY_LIFE_S / STRETCH_S; stretch <= DAY_S / STRETCH_S; stretch++) {
      unbroken = heard.has(stretchOf(time) + stretch) ? unbroken + 1 : 0;
      if (unbroken >= DAY_S / STRETCH_S) return true;
    }
    return false;
  }
}
