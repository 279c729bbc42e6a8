import { DEGREE } from '../../gnss/constants.ts';
import { type Direction, type Place, sight } from '../../gnss/geodesy.ts';
import { orbitPositionM } from '../../gnss/orbits/state.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { type GpsTime, later, MINUTE_S } from '../../gnss/time.ts';
import { cellOf, HIGH_RAD } from '../antenna.ts';
import type { RangedService, TrackedEpoch } from '../epoch.ts';
import type { Keepable } from '../memory.ts';

const PATIENCE_S = 5 * MINUTE_S;

/** No satellite climbs faster, so a low one need not be looked at for a while. */
const FASTEST_CLIMB_RAD_PER_S = (0.7 * DEGREE) / MINUTE_S;

type Cells = [number, Satellite | 'several'][];

/** Where this antenna has tracked satellites, of any system. */
export class OpenSky implements Keepable<Cells> {
  readonly #trackedIn = new Map<number, Satellite | 'several'>();

  add(satellite: Satellite, direction: Direction): void {
    const cell = cellOf(direction);
    const before = this.#trackedIn.get(cell);
    if (before !== 'several' && before !== satellite)
      this.#trackedIn.set(cell, before ? 'several' : satellite);
  }

  hasShownOthers(satellite: Satellite, direction: Direction): boolean {
    return (this.#trackedIn.get(cellOf(direction)) ?? satellite) !== satellite;
  }

  save(): Cells {
    return [...this.#trackedIn];
  }

  restore(cells: Cells): void {
    for (const [cell, tracked] of cells) this.#trackedIn.set(cell, tracked);
  }
}

interface Watched {
  /** Since when it has been high and unheard. */
  missingSince: GpsTime | null;
  nextLook: GpsTime;
}

/**
 * Finds satellites that should be heard and are not. Only those that this receiver has tracked before are
 * watched, because many receivers do not know the newest PRNs.
 */
export class SilenceWatch {
  readonly #watched = new Map<Satellite, Watched>();
  readonly #openSky: OpenSky;
  #previous = 0;

  constructor(openSky: OpenSky) {
    this.#openSky = openSky;
  }

  update(current: RangedService, place: Place, epoch: TrackedEpoch<unknown>): Satellite[] {
    const { second, broadcast } = epoch;
    // A gap in the input, or a jump in time, breaks every wait.
    const isUnbroken = second > this.#previous && second - this.#previous <= 2 * MINUTE_S;
    this.#previous = second;
    if (!isUnbroken) for (const satellite of this.#watched.keys()) this.#restart(satellite, second);
    for (const { satellite } of current.tracks) this.#restart(satellite, later(second, 1));
    for (const range of current.ranges) this.#openSky.add(range.satellite, range);

    const silent: Satellite[] = [];
    for (const [satellite, watched] of this.#watched) {
      if (second < watched.nextLook) continue;
      // One signal of a pair may be lost while the satellite is heard on the other.
      if (epoch.measurements.some((measurement) => measurement.satellite === satellite)) {
        this.#restart(satellite, later(second, 1));
        continue;
      }
      const isHealthy = broadcast.statuses.healthOf(current.service, satellite).status === 'healthy';
      const orbit = isHealthy ? broadcast.orbits.orbitOf(satellite, second) : null;
      const direction = orbit && sight(place, orbitPositionM(orbit, second));
      if (!direction || direction.elevationRad < HIGH_RAD) {
        const waitS = direction ? (HIGH_RAD - direction.elevationRad) / FASTEST_CLIMB_RAD_PER_S : MINUTE_S;
        this.#restart(satellite, later(second, waitS));
      } else if (current.ranges.filter((peer) => peer.elevationRad < direction.elevationRad).length === 0) {
        watched.missingSince = null;
      } else {
        watched.missingSince ??= second;
        const isOpenSky = this.#openSky.hasShownOthers(satellite, direction);
        if (second - watched.missingSince >= PATIENCE_S && isOpenSky) silent.push(satellite);
      }
    }
    return silent;
  }

  #restart(satellite: Satellite, nextLook: GpsTime): void {
    this.#watched.set(satellite, { missingSince: null, nextLook });
  }
}
