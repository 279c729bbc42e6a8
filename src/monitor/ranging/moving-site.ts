import { lengthOf, type MonitorEvent } from '../../figures/event.ts';
import type { Site } from '../../figures/sample.ts';
import { type Place, placeAt, toLocal } from '../../gnss/geodesy.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { type Route, Trajectory, type Uncovered } from '../../gnss/trajectory.ts';
import { distance, subtract, type Vector } from '../../gnss/vector.ts';
import type { Notice, RangedEpoch, TrackedEpoch } from '../epoch.ts';
import type { Emit } from '../stage.ts';
import type { OwnFix } from './own-fix.ts';
import { CONFIRMING_M, mismatchEvent, OFFSET_OVER_SCATTER } from './site-check.ts';

/** A fix this many times nearer to another part of the trajectory shows that its times are off. */
const NEARER = 10;

/** In place of a site: the antenna follows a trajectory, with which the first measurements must agree. */
export class MovingSite {
  readonly #route: Route;
  readonly #notify: Emit<Notice>;
  readonly #told = new Set<string>();
  #known: { trajectory: Trajectory; site: Site } | null = null;
  #isConfirmed = false;
  #mismatch: MonitorEvent | null = null;

  constructor(route: Route, notify: Emit<Notice>) {
    this.#route = route;
    this.#notify = notify;
  }

  /** `clockAt` gives how far the receiver's time tag is ahead of GPS time, in seconds. */
  update(
    { time, second }: TrackedEpoch,
    locate: () => OwnFix | null,
    clockAt: (place: Place) => number,
  ): Pick<RangedEpoch, 'site' | 'place' | 'trajectory'> {
    this.#known ??= this.#begin(second);
    const { trajectory, site } = this.#known;
    const uncovered = trajectory.uncovered(time);
    if (uncovered) this.#tell(uncovered, trajectory, second);
    const tagged = uncovered ? null : placeAt(trajectory.at(time).ecefM);
    if (!tagged || this.#isDoubted(tagged, trajectory, locate, second))
      return { site, trajectory, place: null };
    // At 300 m/s, a tag that is 3 ms off would cost a metre.
    return { site, trajectory, place: placeAt(trajectory.at(time, -clockAt(tagged)).ecefM) };
  }

  #begin(second: GpsTime): { trajectory: Trajectory; site: Site } {
    const { name, zero, notes } = this.#route;
    const trajectory = new Trajectory(this.#route, second);
    const counted = `The times of ${name} count from the first epoch, ${formatGpsAsUtc(second)}, as no start was given for it.`;
    for (const [index, message] of [...notes, ...(zero === 'run' ? [counted] : [])].entries())
      this.#notify({ type: 'advice', topic: `trajectory-${index}`, message, noteFrom: second });
    return { trajectory, site: { ecefM: trajectory.at(trajectory.from).ecefM, origin: 'trajectory' } };
  }

  #tell(uncovered: Uncovered, { name, span }: Trajectory, second: GpsTime): void {
    if (this.#told.has(uncovered)) return;
    this.#told.add(uncovered);
    const where = uncovered === 'gap' ? 'has gaps. Epochs in them' : `runs from ${span}. Epochs outside that`;
    const message = `The trajectory ${name} ${where}, the first at ${formatGpsAsUtc(second)}, have no truth and count as missed.`;
    this.#notify({ type: 'advice', topic: `trajectory-${uncovered}`, message, noteFrom: second });
  }

  #isDoubted(place: Place, trajectory: Trajectory, locate: () => OwnFix | null, second: GpsTime): boolean {
    const fix = this.#isConfirmed ? null : locate();
    if (!fix) return this.#mismatch !== null;
    const offsetM = distance(fix.ecefM, place.ecefM);
    if (offsetM <= CONFIRMING_M) {
      if (this.#mismatch) this.#notify({ ...this.#mismatch, end: second });
      [this.#mismatch, this.#isConfirmed] = [null, true];
      return false;
    }
    if (fix.scatterM === null) return true;
    if (!this.#mismatch && offsetM > OFFSET_OVER_SCATTER * fix.scatterM) {
      const { laterS, apartM } = trajectory.nearest(fix.ecefM, second);
      const hint =
        apartM < offsetM / NEARER
          ? `It passes there ${Math.abs(laterS).toFixed(0)} s ${laterS < 0 ? 'earlier' : 'later'}: check its start, and whether its times are UTC or GPS time.`
          : 'Is it the right file?';
      this.#mismatch = offCourseEvent(place, fix.ecefM, second, `nothing is assessed. ${hint}`);
      this.#notify(this.#mismatch);
    }
    return this.#mismatch !== null;
  }
}

/** `place` is where the trajectory has the antenna. */
export function offCourseEvent(
  place: Place,
  measuredM: Vector,
  start: GpsTime,
  outcome?: string,
): MonitorEvent {
  const [eastM, northM, upM] = toLocal(place, subtract(measuredM, place.ecefM));
  const hint =
    Math.hypot(eastM, northM) < Math.abs(upM) / 3
      ? 'Are its heights above the ellipsoid, and not above sea level?'
      : 'Are its times right, and is it that of the antenna?';
  const event = mismatchEvent({ ecefM: place.ecefM, origin: 'trajectory' }, measuredM, start, true);
  const apart = lengthOf(distance(place.ecefM, measuredM));
  return {
    ...event,
    message: `The trajectory is ${apart} from the measured position, so ${outcome ?? `there is no verdict on accuracy. ${hint}`}`,
  };
}

/** Where the antenna was at a fix's own time, which may be a second before its epoch's. */
export function placeOfFix(
  { place, trajectory, time: epochTime }: RangedEpoch<unknown>,
  time: GpsTime,
): Place | null {
  if (!trajectory) return place;
  const isDoubted = !place && !trajectory.uncovered(epochTime);
  return isDoubted || trajectory.uncovered(time) ? null : placeAt(trajectory.at(time).ecefM);
}
