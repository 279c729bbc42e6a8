import { OUTLIER_M } from '../../figures/orbit-error.ts';
import type { Span } from '../../figures/seconds.ts';
import type { GlonassEphemeris } from '../../gnss/orbits/ephemeris.ts';
import { glonassPositionM, type Lunisolar } from '../../gnss/orbits/glonass.ts';
import { orbitPositionM } from '../../gnss/orbits/state.ts';
import { type GpsTime, later, MINUTE_S } from '../../gnss/time.ts';
import { distance } from '../../gnss/vector.ts';
import type { BroadcastOrbits } from './broadcast.ts';
import type { Outliers } from './outliers.ts';
import { Spread } from './tally.ts';

export interface DistanceFigures {
  readonly samples: number;
  readonly over100m: number;
  readonly median: number | null;
  readonly rms3d: number | null;
  readonly error3d95: number | null;
}

class Distances {
  readonly #spread = new Spread();
  #over100m = 0;

  /** Returns whether it is an outlier. */
  add(distanceM: number): boolean {
    if (distanceM <= OUTLIER_M) this.#spread.add(distanceM);
    else this.#over100m++;
    return !(distanceM <= OUTLIER_M);
  }

  figures(): DistanceFigures {
    const spread = this.#spread;
    return {
      samples: spread.count + this.#over100m,
      over100m: this.#over100m,
      median: spread.percentile(0.5),
      rms3d: spread.rms(),
      error3d95: spread.percentile(0.95),
    };
  }
}

const VARIANTS: readonly Lunisolar[] = ['constant', 'linear', 'computed'];
/** Half the time between GLONASS data sets. */
const REACH_S = 15 * MINUTE_S;

/** Healthy broadcast orbits against each other, which needs no precise product. */
export class Consistency {
  readonly #closures = VARIANTS.map((lunisolar) => ({ lunisolar, distances: new Distances() }));
  readonly #cnav = new Distances();
  readonly #broadcast: BroadcastOrbits;
  readonly #outliers: Outliers;

  constructor(broadcast: BroadcastOrbits, outliers: Outliers) {
    this.#broadcast = broadcast;
    this.#outliers = outliers;
  }

  /** Each GLONASS data set integrated forward against the next integrated backward, where they meet in the span. */
  addClosures({ start, end }: Span): void {
    for (const [satellite, sets] of this.#broadcast.of('glonass-fdma')) {
      const latest = new Map(
        sets.filter(({ isMisfiled }) => !isMisfiled).map((set) => [set.ephemeris.toe, set]),
      );
      for (const [toe, set] of latest) {
        const [middle, next] = [later(toe, REACH_S), latest.get(later(toe, 2 * REACH_S))];
        if (middle < start || middle >= end || !set.healthy || !next?.healthy) continue;
        const [first, second] = [set.ephemeris as GlonassEphemeris, next.ephemeris as GlonassEphemeris];
        for (const { lunisolar, distances } of this.#closures) {
          const closureM = distance(
            glonassPositionM(first, REACH_S, { lunisolar, neighbour: second }),
            glonassPositionM(second, -REACH_S, { lunisolar, neighbour: first }),
          );
          if (distances.add(closureM) && lunisolar === 'constant')
            this.#outliers.add(satellite, 'closure', middle, closureM, 2 * REACH_S);
        }
      }
    }
  }

  addCnav(time: GpsTime, stepS: number): void {
    for (const satellite of this.#broadcast.of('gps-cnav').keys()) {
      const cnav = this.#broadcast.current('gps-cnav', satellite, time);
      const lnav = this.#broadcast.current('gps-lnav', satellite, time);
      if (!cnav?.healthy || !lnav?.healthy) continue;
      const apartM = distance(orbitPositionM(cnav.ephemeris, time), orbitPositionM(lnav.ephemeris, time));
      if (this.#cnav.add(apartM)) this.#outliers.add(satellite, 'cnav', time, apartM, stepS);
    }
  }

  figures(): {
    glonassClosure: Record<string, DistanceFigures> | null;
    cnavAgainstLnav: DistanceFigures | null;
  } {
    const closures = this.#closures.map(
      ({ lunisolar, distances }) => [lunisolar, distances.figures()] as const,
    );
    const cnav = this.#cnav.figures();
    const hasAny = ({ samples }: DistanceFigures): boolean => samples > 0;
    return {
      glonassClosure: closures.some(([, figures]) => hasAny(figures)) ? Object.fromEntries(closures) : null,
      cnavAgainstLnav: hasAny(cnav) ? cnav : null,
    };
  }
}
