import { InputError } from '../gnss/input-error.ts';
import type { GpsTime } from '../gnss/time.ts';
import { SCENARIO_KEYS } from '../settings/scenario/keys.ts';
import {
  DEFAULT_DURATION_S,
  explained,
  loadScenario,
  nextSecond,
  type Scenario,
  simulationOf,
} from '../settings/scenario/scenario.ts';
import { checkOptions, loadSettings, parseFlag, parseFlags } from '../settings/settings.ts';
import { filePath, yesOrNo } from '../settings/values.ts';
import { Simulation } from '../simulator/simulation.ts';
import type { SimulateOptions } from './api.ts';
import {
  type Destination,
  fileDestination,
  serialDestination,
  streamDestination,
  tcpDestination,
} from './destinations.ts';
import { awaitEpoch, dueAtMs } from './pace.ts';
import { withFlightTime, withHighest } from './sky.ts';
import { requireFaultsShow } from './unseen-faults.ts';

const DEFAULT_BAUD = 115_200;

const SWITCHES = { factory: yesOrNo, fast: yesOrNo, realTime: yesOrNo };
const OWN_OPTIONS = [
  ...Object.keys(SWITCHES),
  'scenario',
  'out',
  'signal',
  'onReady',
  'onProgress',
  'onWarning',
];

export async function simulate(options: SimulateOptions): Promise<void> {
  checkOptions(options, [...Object.keys(SCENARIO_KEYS), ...OWN_OPTIONS]);
  const { out, signal, onReady, onProgress } = options;
  const {
    factory = false,
    fast,
    realTime,
  } = parseFlags<Record<keyof typeof SWITCHES, boolean>>(SWITCHES, options);
  if ([out, options.port, options.listen].filter((given) => given !== undefined).length > 1)
    throw new InputError('Give one of --out, --port and --listen.');
  if (fast && realTime) throw new InputError('Give --fast or --real-time, not both.');
  if (options.scenario !== undefined && typeof options.scenario !== 'string')
    throw new InputError("scenario must be a file's path");
  const scenario = await withHighest(await withFlightTime(await loadScenario(options.scenario, options)));
  const { port, listen, baud } = await loadSettings(options);
  const isLive = Boolean(port ?? listen);
  const isPaced = isLive ? !fast : Boolean(realTime);
  const durationS = scenario.duration ?? (isPaced ? Number.POSITIVE_INFINITY : DEFAULT_DURATION_S);
  await checkFaults(scenario, durationS, options);
  const world = await simulationOf(scenario);
  for (const note of world.route?.notes ?? []) options.onWarning?.(note);
  const startingAt = (start: GpsTime): Simulation =>
    explained(() => new Simulation({ ...world, start }, isLive ? { factory, baud } : undefined));
  let simulation = startingAt(world.start);
  const answer = (bytes: Uint8Array): Uint8Array => simulation.receive(bytes);

  let destination: Destination;
  if (port) destination = await serialDestination(port, () => simulation.baud ?? DEFAULT_BAUD, answer);
  else if (listen) destination = await tcpDestination(listen, answer, isPaced);
  else if (!out)
    throw new InputError('Say where the bytes go, with --out, --port or --listen, or pipe them.');
  else if (typeof out === 'object' && 'write' in out) destination = streamDestination(out);
  else
    destination = fileDestination(parseFlag('out', filePath, out), [
      options.scenario,
      scenario.trajectory,
      ...(scenario.orbits ?? []),
    ]);

  try {
    if (destination.link) onReady?.(destination.link.address, destination.link.description);
    let startMs: number | null = null;
    if (scenario.startsNow && isPaced) {
      // Over TCP, now is when the first client has come.
      if (listen) await untilAborted(destination.write(new Uint8Array(0)), signal);
      const now = nextSecond();
      [simulation, startMs] = [startingAt(now), dueAtMs(now)];
    }
    const { rate } = simulation;
    for (let epoch = 0; epoch < durationS * rate; epoch++) {
      await awaitEpoch(epoch, startMs === null ? null : startMs + (1000 * epoch) / rate, signal);
      await untilAborted(destination.write(explained(() => simulation.nextEpoch())), signal);
      if (isPaced) startMs ??= performance.now();
      else onProgress?.(epoch / rate / durationS);
    }
  } catch (error) {
    if (!signal?.aborted) throw error;
  } finally {
    await destination.close();
  }
}

/** Flags may play a sound scenario in part, or at a site that does not see its fault. That earns only a warning. */
async function checkFaults(scenario: Scenario, durationS: number, options: SimulateOptions): Promise<void> {
  try {
    await requireFaultsShow(scenario, durationS);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const written = await withHighest(await loadScenario(options.scenario, {}));
    await requireFaultsShow(written, written.duration ?? DEFAULT_DURATION_S).catch(() =>
      Promise.reject(error),
    );
    options.onWarning?.(error.message);
  }
}

/** A write may wait for ever, for a first client or for one that has stopped reading. */
const untilAborted = (write: Promise<void>, signal: AbortSignal | undefined): Promise<void> =>
  new Promise((resolve, reject) => {
    const giveUp = (): void => reject(signal?.reason);
    signal?.addEventListener('abort', giveUp);
    write.then(resolve, reject).finally(() => signal?.removeEventListener('abort', giveUp));
  });
