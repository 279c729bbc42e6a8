import { InputError } from '../gnss/input-error.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { Route } from '../gnss/trajectory.ts';
import type { Vector } from '../gnss/vector.ts';
import { filePath, instant, type Keys } from './values.ts';

export interface TrajectorySettings {
  /** A CSV file, an NMEA log or a capture that says where the antenna truly is. */
  trajectory?: string;
  /** When it is flown, whatever its own times say. `run` is the start of the run. */
  trajectoryStart?: GpsTime | 'run';
}

export const TRAJECTORY_KEYS: Keys<TrajectorySettings> = {
  trajectory: filePath,
  trajectoryStart: (value) => (/^\s*run\s*$/i.test(String(value)) ? 'run' : instant(value)),
};

/** Times that count from the start of a run do so from `start`, where that is known. */
export const startedAt = (route: Route | undefined, start: GpsTime | undefined): Route | undefined =>
  route?.zero === 'run' && start !== undefined ? { ...route, zero: start } : route;

/** Undefined for an antenna at rest. East, north and up count from `siteM`. */
export async function routeOf(
  { trajectory, trajectoryStart }: TrajectorySettings,
  siteM: Vector | undefined,
): Promise<Route | undefined> {
  if (trajectory === undefined) {
    if (trajectoryStart !== undefined) throw new InputError("A trajectory's start needs a trajectory.");
    return undefined;
  }
  const route = await (await import('../sources/files/trajectory.ts')).loadRoute(trajectory, siteM);
  return { ...route, zero: trajectoryStart ?? route.zero };
}
