import { dirname } from 'node:path';
import { InputError } from '../../gnss/input-error.ts';
import { toGps } from '../../gnss/leap-seconds.ts';
import { almanacAt } from '../../gnss/orbits/almanac-at.ts';
import { SYSTEMS, systemOf } from '../../gnss/satellite.ts';
import { type GpsTime, type UtcTime, utcFromCalendar } from '../../gnss/time.ts';
import { type Route, Trajectory } from '../../gnss/trajectory.ts';
import type { Conduct } from '../../simulator/device/firmware.ts';
import { calendarOf } from '../../simulator/faults/calendar.ts';
import type { Fault } from '../../simulator/faults/fault.ts';
import { pathsOf } from '../../simulator/fleet.ts';
import { flightS, flown, startOf } from '../../simulator/flight.ts';
import type { SimulationOptions } from '../../simulator/simulation.ts';
import { DEMO_SITE_M } from '../defaults.ts';
import { parseFlags } from '../settings.ts';
import { routeOf } from '../trajectory.ts';
import type { Expectations } from './expectations.ts';
import { SCENARIO_KEYS, type ScenarioSettings } from './keys.ts';
import type { Programs } from './receiver-expectations.ts';

export interface Scenario extends Omit<ScenarioSettings, 'start'> {
  readonly start?: GpsTime;
  /** `start` was read from the computer's clock. */
  readonly startsNow?: boolean;
  /** What `trajectory` holds. */
  readonly route?: Route;
  readonly fault?: readonly Fault[];
  readonly expect?: Expectations;
  readonly programs?: Programs;
  readonly virtualReceiver?: Conduct;
}

/** A fixed date, so that the same seed always gives the same bytes. */
const DEFAULT_START = toGps(utcFromCalendar(2025, 1, 15, 12));

export const DEFAULT_DURATION_S = 600;

/** The file's scenario, if there is one, with the flags laid over it. */
export async function loadScenario(path: string | undefined, flags: object): Promise<Scenario> {
  const fromFlags = parseFlags(SCENARIO_KEYS, flags);
  if (path === undefined) return resolved(fromFlags);
  const [{ readTomlFile }, { scenarioSchema }] = await Promise.all([
    import('../toml/read.ts'),
    import('./schema.ts'),
  ]);
  return resolved({
    ...((await readTomlFile(path, scenarioSchema(dirname(path)))) as Scenario),
    ...fromFlags,
  });
}

/** The next whole second by the computer's clock. */
export const nextSecond = (): GpsTime => toGps(Math.ceil(Date.now() / 1000) as UtcTime);

async function resolved({ start, ...given }: Omit<Scenario, 'start'> & ScenarioSettings): Promise<Scenario> {
  const startsNow = start === 'now';
  // No file is dated now, so its trajectory is flown now.
  const flownNow = startsNow && given.trajectory !== undefined && { trajectoryStart: 'run' as const };
  const route = await routeOf({ ...flownNow, ...given }, given.site ?? DEMO_SITE_M);
  return { ...given, route, startsNow, start: startsNow ? nextSecond() : start };
}

/** What the virtual receiver needs to play it. Satellites that a file marks unhealthy are left out. */
export async function simulationOf(
  scenario: Scenario,
): Promise<SimulationOptions & Pick<Scenario, 'duration'>> {
  const { site = DEMO_SITE_M, seed = 1, fault: faults = [], coldStart, orbits } = scenario;
  const loaded =
    orbits && (await (await import('../../sources/files/orbits.ts')).loadOrbits(orbits, scenario.start));
  const almanacs = loaded?.flatMap(({ almanac, healthy }) => (healthy ? almanac : [])) ?? [];
  const paths = almanacs.map((almanac) => ({
    satellite: almanac.satellite,
    orbitAt: (toe: GpsTime) => almanacAt(almanac, toe),
  }));
  const systems =
    scenario.constellations ??
    SYSTEMS.filter((system) => !orbits || paths.some(({ satellite }) => systemOf(satellite) === system));
  const known = systems.flatMap((system) => [
    system,
    ...pathsOf(system, paths).map(({ satellite }) => satellite),
  ]);
  for (const { kind, satellite, system } of faults) {
    const struck = satellite ?? system ?? (kind === 'selective-availability' ? 'G' : undefined);
    if (struck && !known.includes(struck))
      throw new InputError(
        `The ${kind} fault strikes ${struck}, which is not in the scenario's constellations.`,
      );
  }
  const { route, duration, rate } = scenario;
  const usual = almanacs[0]?.toe ?? DEFAULT_START;
  const start = scenario.start ?? (route ? startOf(route, usual) : usual);
  const conduct = { listsSatellites: Boolean(scenario.expect?.drop?.length), ...scenario.virtualReceiver };
  const options = {
    ...scenario,
    conduct,
    siteM: site,
    start,
    seed,
    systems,
    paths,
    faults,
    warmStart: !coldStart,
  };
  if (!route) return options;
  const first = calendarOf(start, faults).start;
  return {
    ...options,
    duration: flightS(route, first, duration, rate),
    route: flown(route, first),
    siteM: new Trajectory(route, first).at(first).ecefM,
  };
}

/** A value too large for its field in the message, as when a ramp has run for very long. */
export function explained<T>(play: () => T): T {
  try {
    return play();
  } catch (error) {
    throw error instanceof RangeError
      ? new InputError(`The scenario needs a value that its messages cannot carry: ${error.message}.`)
      : error;
  }
}
