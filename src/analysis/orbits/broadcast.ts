import { entryOf } from '../../gnss/maps.ts';
import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import { satelliteState } from '../../gnss/orbits/state.ts';
import { isValidAt } from '../../gnss/orbits/validity.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { DAY_S, type GpsTime } from '../../gnss/time.ts';
import { distance } from '../../gnss/vector.ts';

export interface DataSet {
  readonly broadcastAt: GpsTime;
  readonly healthy: boolean;
  readonly ephemeris: Ephemeris;
  /** It holds another satellite's orbit. Its samples are listed as outliers, and enter no figure or verdict. */
  readonly isMisfiled?: boolean;
}

export type Message = DataSet['ephemeris']['message'];

/** No data set is valid this long before its toe. */
const EARLIEST_USE_S = DAY_S;

/** Writers round the same data set differently, but by less than these. */
const SAME_POSITION_M = 0.01;
const SAME_CLOCK_S = 1e-11;

/** Values decide, because a new upload may keep the toe, and some messages have no issue number that tells. */
function areTwins(a: DataSet, b: DataSet): boolean {
  const { toe } = a.ephemeris;
  if (toe !== b.ephemeris.toe || a.healthy !== b.healthy) return false;
  const [one, other] = [satelliteState(a.ephemeris, toe), satelliteState(b.ephemeris, toe)];
  return (
    distance(one.positionM, other.positionM) < SAME_POSITION_M &&
    Math.abs(one.clockS - other.clockS) < SAME_CLOCK_S
  );
}

/** The data sets read so far, each satellite's in order of broadcast. */
export class BroadcastOrbits {
  readonly #sets = new Map<Message, Map<Satellite, DataSet[]>>();
  duplicates = 0;

  /** Of two records of one data set, the one broadcast first stays. */
  add(set: DataSet): void {
    const { message, satellite } = set.ephemeris;
    const bySatellite = entryOf(this.#sets, message, () => new Map<Satellite, DataSet[]>());
    const sets = entryOf(bySatellite, satellite, () => []);
    const twin = sets.findLast((other) => areTwins(other, set));
    if (twin) {
      this.duplicates++;
      if (twin.broadcastAt <= set.broadcastAt) return;
      sets.splice(sets.indexOf(twin), 1);
    }
    sets.splice(sets.findLastIndex(({ broadcastAt }) => broadcastAt <= set.broadcastAt) + 1, 0, set);
  }

  forgetBefore(time: GpsTime): void {
    for (const bySatellite of this.#sets.values()) {
      for (const [satellite, sets] of bySatellite)
        bySatellite.set(
          satellite,
          sets.filter(({ ephemeris }) => ephemeris.toe >= time),
        );
    }
  }

  of(message: Message): ReadonlyMap<Satellite, readonly DataSet[]> {
    return this.#sets.get(message) ?? new Map();
  }

  /** A time, `time` or later, before which no data set with a toe from `time` on is used. Infinity for none. */
  nextTime(time: GpsTime): number {
    let toe = Infinity;
    for (const bySatellite of this.#sets.values()) {
      for (const { ephemeris } of [...bySatellite.values()].flat())
        if (ephemeris.toe >= time) toe = Math.min(toe, ephemeris.toe);
    }
    return Math.max(time, toe - EARLIEST_USE_S);
  }

  /** The data set most recently broadcast that is valid at `time`, healthy or not. */
  current(message: Message, satellite: Satellite, time: GpsTime): DataSet | undefined {
    return this.#sets
      .get(message)
      ?.get(satellite)
      ?.findLast((set) => set.broadcastAt <= time && isValidAt(set.ephemeris, time));
  }
}
