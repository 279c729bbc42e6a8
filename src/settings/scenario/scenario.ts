import { dirname } from 'node:path';
import { InputError } from '../../gnss/input-error.ts';
import { toGps } from '../../gnss/leap-seconds.ts';
import { almanacAt } from '../../gnss/orbits/almanac-at.ts';
import { SYSTEMS, systemOf } from '../../gnss/satellite.ts';
import { type GpsTime, utcFromCalendar } from '../../gnss/time.ts';
import type { Conduct } from '../../simulator/device/firmware.ts';
import type { Fault } from '../../simulator/faults/fault.ts';
import { pathsOf } from '../../simulator/fleet.ts';
import type { SimulationOptions } from '../../simulator/simulation.ts';
import { DEMO_SITE_M } from '../defaults.ts';
import { parseFlags } from '../settings.ts';
import type { Expectations } from './expectations.ts';
import { SCENARIO_KEYS, type ScenarioSettings } from './keys.ts';
import type { Programs } from './receiver-expectations.ts';

export interface Scenario extends ScenarioSettings {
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
  if (path === undefined) return fromFlags;
  const [{ readTomlFile }, { scenarioSchema }] = await Promise.all([
    import('../toml/read.ts'),
    import('./schema.ts'),
  ]);
  return { ...((await readTomlFile(path, scenarioSchema(dirname(path)))) as Scenario), ...fromFlags };
}

/** What the virtual receiver needs to play it. Satellites that a file marks unhealthy are left out. */
export async function simulationOf(scenario: Scenario): Promise<SimulationOptions> {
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
  const start = scenario.start ?? almanacs[0]?.toe ?? DEFAULT_START;
  const conduct = { listsSatellites: Boolean(scenario.expect?.drop?.length), ...scenario.virtualReceiver };
  return { ...scenario, conduct, siteM: site, start, seed, systems, paths, faults, warmStart: !coldStart };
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
