import { InputError } from '../gnss/input-error.ts';
import { formatGpsAsUtc } from '../gnss/leap-seconds.ts';
import { type GpsTime, later } from '../gnss/time.ts';
import { type Route, Trajectory } from '../gnss/trajectory.ts';

/** The first whole second of a route that has times of its own, or else `usual`. */
export const startOf = (route: Route, usual: GpsTime): GpsTime =>
  route.zero === 'run' ? usual : (Math.ceil(new Trajectory(route, usual).from - 0.01) as GpsTime);

/** How long the virtual receiver flies: to the trajectory's end, unless a duration is given, which must fit. */
export function flightS(route: Route, start: GpsTime, durationS: number | undefined, rate = 1): number {
  const trajectory = new Trajectory(route, start);
  const known = `The trajectory ${route.name} runs from ${trajectory.span}`;
  if (trajectory.uncovered(start) === 'outside') {
    const remedy =
      route.zero === 'run'
        ? 'Its times count from the start of the run, so they must begin at 0.'
        : 'Leave the start out, or fly it then with trajectory_start = "run".';
    throw new InputError(`${known}, but the run starts at ${formatGpsAsUtc(start)}. ${remedy}`);
  }
  // The last epoch of a run comes one interval before its end.
  const mostS = Math.floor(trajectory.to - start + 1 / rate + 0.01);
  if (durationS !== undefined && durationS > mostS)
    throw new InputError(
      `${known}, but the run lasts until ${formatGpsAsUtc(later(start, durationS))}. Give a duration of at most ${mostS} s, or none.`,
    );
  return durationS ?? mostS;
}

/** The route as the virtual receiver flies it. */
export function flown(route: Route, start: GpsTime): Route {
  const { gaps } = new Trajectory(route, start);
  const note = `${route.name}: has ${gaps === 1 ? 'a gap' : `${gaps} gaps`}, which the virtual receiver crosses in a straight line.`;
  return { ...route, isFlown: true, notes: gaps > 0 ? [...route.notes, note] : route.notes };
}
