import { entryOf } from '../../gnss/maps.ts';
import {
  type Ephemeris,
  type GlonassEphemeris,
  inOneShape,
  type NavigationMessage,
} from '../../gnss/orbits/ephemeris.ts';
import { isValidAt, validUntil } from '../../gnss/orbits/validity.ts';
import { isSameValue } from '../../gnss/records.ts';
import { type Satellite, type System, systemOf } from '../../gnss/satellite.ts';
import { type GpsTime, MINUTE_S, WEEK_S } from '../../gnss/time.ts';

/** Older sets matter only while newer ones are not valid yet. */
const KEPT_SETS = 4;

/** A set heard this recently is still on the air: each is repeated at least once a minute. */
const ON_AIR_S = 3 * MINUTE_S;

/** Galileo's outage of 2019 lasted a week. A set that seems far older shows that the receiver's date is wrong. */
const LONGEST_STALE_S = 4 * WEEK_S;

interface Received {
  readonly ephemeris: Ephemeris;
  readonly heardAt: GpsTime | null;
  /** Its place among all that has been heard. */
  readonly turn: number;
}

const isSameIssue = (a: Ephemeris, b: Ephemeris): boolean =>
  a.toe === b.toe && (!('issue' in a && 'issue' in b) || a.issue === b.issue);

/** CNAV may go on while LNAV has stopped, or come from another source. */
const speaksForSystem = ({ message }: Ephemeris): boolean => message !== 'gps-cnav';

/** Each satellite's latest data sets, in the order in which they were broadcast. */
export class DataSets {
  readonly #sets = new Map<NavigationMessage, Map<Satellite, Received[]>>();
  readonly #relayed = new Map<NavigationMessage, Map<Satellite, Received[]>>();
  readonly #relayedSystems = new Set<System>();
  readonly #heardAt = new Map<System, GpsTime | null>();

  /** Returns whether it is new. A repeat keeps the first object, with whatever has been computed from it. */
  add(ephemeris: Ephemeris, heardAt: GpsTime | null, turn: number): boolean {
    const { message, satellite } = ephemeris;
    if (speaksForSystem(ephemeris)) {
      this.#heardAt.set(systemOf(satellite), heardAt);
      this.#relayedSystems.delete(systemOf(satellite));
    }
    const relayed = this.#relayed.get(message)?.get(satellite);
    const wasRelayed = relayed?.some((set) => isSameValue(set.ephemeris, ephemeris));
    return this.#keep(this.#sets, ephemeris, heardAt, turn) && !wasRelayed;
  }

  /** One from a second source. Returns whether it is new, and no set of the station's own outranks it. */
  addRelayed(ephemeris: Ephemeris, turn: number): boolean {
    const own = this.#sets.get(ephemeris.message)?.get(ephemeris.satellite);
    const isOutranked = own?.some((set) => isValidAt(set.ephemeris, ephemeris.toe));
    if (!isOutranked && speaksForSystem(ephemeris)) this.#relayedSystems.add(systemOf(ephemeris.satellite));
    return this.#keep(this.#relayed, ephemeris, null, turn) && !isOutranked;
  }

  /** Whether this system's last set came from a second source. */
  isRelayed(system: System): boolean {
    return this.#relayedSystems.has(system);
  }

  #keep(
    shelf: Map<NavigationMessage, Map<Satellite, Received[]>>,
    ephemeris: Ephemeris,
    heardAt: GpsTime | null,
    turn: number,
  ): boolean {
    const bySatellite = entryOf(shelf, ephemeris.message, () => new Map<Satellite, Received[]>());
    const sets = bySatellite.get(ephemeris.satellite) ?? [];
    const twin = sets.find((set) => isSameIssue(set.ephemeris, ephemeris));
    const isRepeat = twin !== undefined && isSameValue(twin.ephemeris, ephemeris);
    const received = { ephemeris: isRepeat ? twin.ephemeris : inOneShape(ephemeris), heardAt, turn };
    bySatellite.set(ephemeris.satellite, [...sets.filter((set) => set !== twin), received].slice(-KEPT_SETS));
    return !isRepeat;
  }

  /** When a set of this system last came, new or repeated. */
  heardAt(system: System): GpsTime | null {
    return this.#heardAt.get(system) ?? null;
  }

  /** The one most recently broadcast that is valid at `time`, among those heard from `firstTurn` on. */
  current(message: NavigationMessage, satellite: Satellite, time: GpsTime, firstTurn = 0): Ephemeris | null {
    const serves = ({ ephemeris, turn }: Received): boolean =>
      turn >= firstTurn && isValidAt(ephemeris, time);
    const own = this.#sets.get(message)?.get(satellite)?.findLast(serves);
    if (own) return own.ephemeris;
    // A second source must not hide what the satellite is heard to send.
    const relayed = this.#relayed.get(message)?.get(satellite)?.findLast(serves);
    return relayed && !this.isStale(message, satellite, time) ? relayed.ephemeris : null;
  }

  /** The GLONASS set of the half hour before. */
  before({ message, satellite, toe }: GlonassEphemeris): GlonassEphemeris | undefined {
    const sets = [this.#sets, this.#relayed].flatMap((shelf) => shelf.get(message)?.get(satellite) ?? []);
    return sets.find(({ ephemeris }) => ephemeris.toe === toe - 30 * MINUTE_S)?.ephemeris as
      | GlonassEphemeris
      | undefined;
  }

  /**
   * Whether the satellite was heard broadcasting a set after that set had expired. A set that merely ran out
   * on our shelf, as when the satellite has just risen, says nothing about the satellite.
   */
  isStale(message: NavigationMessage, satellite: Satellite, time: GpsTime): boolean {
    const latest = this.#sets.get(message)?.get(satellite)?.at(-1);
    if (!latest?.heardAt || time - latest.heardAt > ON_AIR_S) return false;
    const expiredS = latest.heardAt - validUntil(latest.ephemeris);
    return expiredS > 0 && expiredS < LONGEST_STALE_S;
  }
}
