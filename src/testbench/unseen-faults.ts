import { InputError } from '../gnss/input-error.ts';
import { type Satellite, SYSTEM_NAMES, type System, systemOf } from '../gnss/satellite.ts';
import { later } from '../gnss/time.ts';
import { explained, type Scenario, simulationOf } from '../settings/scenario/scenario.ts';
import { startedAt } from '../settings/trajectory.ts';
import { CORRECTION_FORMATS } from '../simulator/corrections.ts';
import { calendarOf } from '../simulator/faults/calendar.ts';
import type { Fault } from '../simulator/faults/fault.ts';
import { Simulation, type SimulationOptions } from '../simulator/simulation.ts';
import { calendarFaults, ScenarioSky } from './sky.ts';

const NAMED_SATELLITES = 6;

/** A receiver that has just locked reads no page for up to 6 s. */
const LEAD_S = 7;

/** The slowest fault to show is a GPS data set that is not renewed, after 2 h. Longer ones are taken on trust. */
const LONGEST_TRIAL_S = 7_300;

export const faultText = ({ kind, satellite, system, at }: Fault): string =>
  `${kind}${satellite || system ? ` on ${satellite ?? SYSTEM_NAMES[system as System]}` : ''} at ${at} s`;

export const endOf = (fault: Fault, durationS: number): number =>
  Math.min(durationS, fault.at + (fault.for ?? Number.POSITIVE_INFINITY));

function refuse(fault: Fault, cause: string): never {
  throw new InputError(`The fault ${faultText(fault)} could not show: ${cause}`);
}

/** Whoever plays the faults, they must fall inside the run. */
export function requireFaultsInRun(scenario: Scenario, durationS: number): void {
  const [first, second] = calendarFaults(scenario);
  if (second) refuse(second, `${first?.kind} has set the date already. Give it a scenario of its own.`);
  for (const fault of scenario.fault ?? []) {
    const { kind, at } = fault;
    if (at >= durationS)
      refuse(fault, `the run ends at ${durationS} s. Give an earlier "at", or a duration over ${at} s.`);
    const isStep = kind === 'cycle-slip' || kind === 'receiver-clock-step';
    const isOver = endOf(fault, durationS) <= 0 || (fault === first && at < 0);
    if (isOver || (isStep && at <= 0 && endOf(fault, durationS) === durationS))
      refuse(fault, 'it is over before the first epoch. Give a later "at".');
  }
}

/** Refuses a fault that would leave no trace in what the virtual receiver sends. */
export async function requireFaultsShow(scenario: Scenario, durationS: number): Promise<void> {
  if (!scenario.fault?.length) return;
  requireFaultsInRun(scenario, durationS);
  const world = await simulationOf(scenario);
  const isProvider = Object.hasOwn(CORRECTION_FORMATS, world.format ?? '');
  // One scenario is played twice, for the receiver and for the provider, so either may show the fault.
  const formats: SimulationOptions['format'][] = [isProvider ? 'ubx' : world.format];
  if (isProvider || scenario.corrected) formats.push('ssr');
  const sky = explained(() => new ScenarioSky(world));
  for (const fault of scenario.fault) {
    const [fromS, untilS] = [Math.max(0, fault.at), endOf(fault, durationS)];
    const shows = (atS: number, among: typeof formats): boolean =>
      among.some((format) => explained(() => changesBytes({ ...world, format }, fault, atS, durationS)));
    const { satellite } = fault;
    const seenS = satellite ? sky.firstS(satellite, 'above', fromS, untilS) : fromS;
    if (seenS !== null) {
      if (!shows(seenS, formats)) refuse(fault, whyUnseen(fault, formats));
      continue;
    }
    // A provider sees the whole sky. So does the almanac, which counts where the test asks for a status.
    const isAwaited = scenario.expect?.status?.some((one) => one.satellite === satellite);
    if (!shows(fromS, fault.kind === 'health' && isAwaited ? formats : formats.slice(1)))
      refuse(fault, outOfView(sky, satellite as Satellite, fromS));
  }
}

function outOfView(sky: ScenarioSky, satellite: Satellite, atS: number): string {
  const { elevation } = sky.see(satellite, atS);
  const others = sky
    .inView(atS, systemOf(satellite))
    .slice(0, NAMED_SATELLITES)
    .map((one) => `${one.satellite} (${Math.round(one.elevation)}°)`);
  return [
    `${satellite} is below the ${elevation < 0 ? 'horizon' : '5° mask'}, at ${Math.round(elevation)}°.`,
    others.length > 0 && `In view then: ${others.join(', ')}.`,
    'Name one in view, or "highest"; "sismon simulate --sky" lists them all.',
  ]
    .filter(Boolean)
    .join(' ');
}

/** Plays the scenario from about `fromS`, with the fault and without, until the two differ. */
function changesBytes(world: SimulationOptions, fault: Fault, fromS: number, durationS: number): boolean {
  const { faults = [], systems = [] } = world;
  const skippedS = Math.max(0, fromS - LEAD_S);
  const struck = fault.satellite ? systemOf(fault.satellite) : fault.system;
  const play = (played: readonly Fault[]): Simulation =>
    new Simulation({
      ...world,
      start: later(calendarOf(world.start, faults).start, skippedS),
      route: startedAt(world.route, calendarOf(world.start, faults).start),
      systems: struck ? [struck] : systems,
      warmStart: skippedS === 0 && world.warmStart,
      faults: played.map((one) => ({ ...one, at: one.at - skippedS })),
    });
  if (fault.kind === 'leap-second' || fault.kind === 'week-rollover') return true;
  const [faulty, sound] = [play(faults), play(faults.filter((one) => one !== fault))];
  // A page that was sent during the fault is whole a frame later at most.
  const untilS = Math.min(durationS, endOf(fault, durationS) + 30);
  for (let atS = skippedS; atS < untilS; atS++) {
    if (atS - skippedS > LONGEST_TRIAL_S || Buffer.compare(faulty.next(), sound.next()) !== 0) return true;
  }
  return false;
}

function whyUnseen(fault: Fault, [format = 'ubx', provider]: readonly SimulationOptions['format'][]): string {
  const { kind, at: _at, for: _for, ...parameters } = fault;
  if (kind.startsWith('corrections-') && !provider) return 'no corrections are played. Set corrected = true.';
  const sizes = Object.values(parameters)
    .flat()
    .filter((value) => typeof value === 'number');
  if (sizes.length > 0 && sizes.every((size) => size === 0)) return 'its size is zero.';
  const causes = [
    format !== 'ubx' && `${format} may have no field for it (try format = "ubx")`,
    kind === 'stale' && 'no new data set may be due before it ends (let it begin hours before the start)',
    ['health', 'bad-upload', 'utc-offset'].includes(kind) &&
      'it may end before the message that carries it is sent (make it and the run longer)',
    'another fault may hide it',
  ];
  return `the receiver would send the same bytes without it. Why: ${causes.filter(Boolean).join(', or ')}.`;
}
