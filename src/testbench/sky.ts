import { DEGREE } from '../gnss/constants.ts';
import { placeAt, sight } from '../gnss/geodesy.ts';
import { InputError } from '../gnss/input-error.ts';
import { formatGpsAsUtc } from '../gnss/leap-seconds.ts';
import { type Satellite, SYSTEM_NAMES, type System, systemOf } from '../gnss/satellite.ts';
import { DAY_S, later } from '../gnss/time.ts';
import { Trajectory } from '../gnss/trajectory.ts';
import type { InView, Sky } from '../render/verification/sky.ts';
import { DEFAULT_DURATION_S, type Scenario, simulationOf } from '../settings/scenario/scenario.ts';
import { HIGHEST } from '../settings/scenario/values.ts';
import type { Fault } from '../simulator/faults/fault.ts';
import { MODELS } from '../simulator/models.ts';
import { VirtualReceiver } from '../simulator/receiver.ts';
import type { SimulationOptions } from '../simulator/simulation.ts';
import type { Transmitter } from '../simulator/transmitter.ts';
import { MASK_RAD, SERVICES, type ServiceName } from '../standards/services.ts';

/** No satellite climbs faster, in degrees a second, so one far from the mask need not be looked at for a while. */
const FASTEST_CLIMB = 0.02;
const MASK_DEG = MASK_RAD / DEGREE;

/** Where a scenario's satellites stand, seen from its site or its trajectory. Times are seconds after its start. */
export class ScenarioSky {
  readonly #receiver: VirtualReceiver;
  readonly #world: SimulationOptions;
  readonly #trajectory: Trajectory | undefined;
  readonly #transmitters: ReadonlyMap<Satellite, Transmitter>;

  constructor(world: SimulationOptions) {
    this.#world = world;
    this.#receiver = new VirtualReceiver(world);
    this.#trajectory = world.route && new Trajectory(world.route, this.#receiver.start);
    this.#transmitters = new Map(this.#receiver.transmitters.map((one) => [one.satellite, one]));
  }

  /** Those above the mask, the highest first. */
  inView(atS: number, system?: System): InView[] {
    return [...this.#transmitters.keys()]
      .filter((satellite) => systemOf(satellite) === (system ?? systemOf(satellite)))
      .map((satellite) => this.see(satellite, atS))
      .filter(({ elevation }) => elevation >= MASK_DEG)
      .sort((a, b) => b.elevation - a.elevation);
  }

  see(satellite: Satellite, atS: number): InView {
    const transmitter = this.#transmitters.get(satellite) as Transmitter;
    const { positionM } = transmitter.state(later(this.#receiver.start, atS), 0);
    const antennaM = this.#trajectory?.at(this.#receiver.start, atS).ecefM ?? this.#world.siteM;
    const { azimuthRad, elevationRad } = sight(placeAt(antennaM), positionM);
    return { satellite, azimuth: azimuthRad / DEGREE, elevation: elevationRad / DEGREE };
  }

  /** The first second in which it is on that side of the mask. The search ends after two days. */
  firstS(satellite: Satellite, side: 'above' | 'below', fromS: number, untilS: number): number | null {
    for (let atS = fromS; atS < Math.min(untilS, fromS + 2 * DAY_S); ) {
      const overDeg = this.see(satellite, atS).elevation - MASK_DEG;
      if (overDeg >= 0 === (side === 'above')) return atS;
      atS += Math.ceil(Math.abs(overDeg) / FASTEST_CLIMB) || 1;
    }
    return null;
  }

  /** All that are in view at some time of a run. */
  over(durationS: number): Sky {
    const satellites = [...this.#transmitters.keys()].flatMap((satellite) => {
      const from = this.firstS(satellite, 'above', 0, durationS);
      if (from === null) return [];
      return { ...this.see(satellite, from), from, until: this.firstS(satellite, 'below', from, durationS) };
    });
    const { start, leapSeconds } = this.#receiver;
    return {
      site: { ecef: this.#world.siteM, origin: this.#trajectory ? 'trajectory' : 'configured' },
      start: formatGpsAsUtc(start, leapSeconds),
      satellites: satellites.sort((a, b) => a.from - b.from || b.elevation - a.elevation),
    };
  }
}

export const skyOf = async (scenario: Scenario): Promise<Sky> =>
  new ScenarioSky(await simulationOf({ ...scenario, fault: calendarFaults(scenario) })).over(
    (await withFlightTime(scenario)).duration ?? DEFAULT_DURATION_S,
  );

/** On the virtual receiver, a trajectory sets the duration that a scenario leaves out. */
export async function withFlightTime(scenario: Scenario): Promise<Scenario> {
  if (!scenario.route) return scenario;
  const { duration } = await simulationOf({ ...scenario, fault: calendarFaults(scenario) });
  return { ...scenario, duration };
}

/** These move the start, and so the sky. */
export const calendarFaults = ({ fault = [] }: Scenario): Fault[] =>
  fault.filter(({ kind }) => kind === 'leap-second' || kind === 'week-rollover');

interface Naming {
  readonly satellite?: Satellite;
  readonly service?: ServiceName;
  readonly name?: string;
}

const HIGHEST_FIGURE = /^satellites\.highest\./i;

const namesHighest = ({ satellite, name = '' }: Naming): boolean =>
  satellite === HIGHEST || HIGHEST_FIGURE.test(name);

/**
 * Puts a satellite in place of each "highest". The word means one satellite of each system throughout: the
 * highest when the first fault on it begins, or else at the start.
 */
export async function withHighest(scenario: Scenario): Promise<Scenario> {
  const { fault: faults = [], expect = {} } = scenario;
  const expected: Naming[] = Object.values(expect).filter(Array.isArray).flat();
  if (![...faults, ...expected].some(namesHighest)) return scenario;
  const world = await simulationOf({ ...scenario, fault: calendarFaults(scenario) });
  const sky = new ScenarioSky(world);
  const chosen = new Map<System, Satellite>();
  const choose = (system: System, atS: number): Satellite => {
    const satellite = chosen.get(system) ?? sky.inView(Math.max(0, atS), system)[0]?.satellite;
    if (!satellite)
      throw new InputError(`"highest" finds no ${SYSTEM_NAMES[system]} satellite in the scenario's sky.`);
    chosen.set(system, satellite);
    return satellite;
  };
  const systems = world.systems ?? [];
  const systemFor = ({ system, flag }: Fault): System => {
    const fitting = system ?? systems.find((one) => !flag || MODELS[one].flags.includes(flag));
    if (!fitting) throw new InputError(`None of the scenario's constellations has the flag ${flag}.`);
    return fitting;
  };
  for (const one of faults.filter(namesHighest).sort((a, b) => a.at - b.at)) choose(systemFor(one), one.at);

  const [usual = systems[0] ?? 'G'] = chosen.keys();
  const named = (entry: Naming): Naming => {
    if (!namesHighest(entry)) return entry;
    const { service = 'receiver', name } = entry;
    const satellite = choose(service === 'receiver' ? usual : SERVICES[service].system, 0);
    return entry.satellite
      ? { ...entry, satellite }
      : { ...entry, name: name?.replace(HIGHEST_FIGURE, `satellites.${satellite}.`) };
  };
  return {
    ...scenario,
    fault: faults.map((one) =>
      namesHighest(one) ? { ...one, system: undefined, satellite: choose(systemFor(one), one.at) } : one,
    ),
    expect: Object.fromEntries(
      Object.entries(expect).map(([key, value]) => [key, Array.isArray(value) ? value.map(named) : value]),
    ),
  };
}
