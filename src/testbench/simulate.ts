import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../gnss/input-error.ts';
import { SCENARIO_KEYS } from '../settings/scenario/keys.ts';
import {
  DEFAULT_DURATION_S,
  explained,
  loadScenario,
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
import { withHighest } from './sky.ts';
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
  const scenario = await withHighest(await loadScenario(options.scenario, options));
  const { port, listen, baud } = await loadSettings(options);
  const isLive = Boolean(port ?? listen);
  const isPaced = isLive ? !fast : Boolean(realTime);
  const durationS = scenario.duration ?? (isPaced ? Number.POSITIVE_INFINITY : DEFAULT_DURATION_S);
  await checkFaults(scenario, durationS, options);
  const world = await simulationOf(scenario);
  const simulation = explained(() => new Simulation(world, isLive ? { factory, baud } : undefined));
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
      ...(scenario.orbits ?? []),
    ]);

  try {
    if (destination.link) onReady?.(destination.link.address, destination.link.description);
    let startMs = 0;
    for (let second = 0; second < durationS; second++) {
      const waitMs = Math.max(0, startMs + 1000 * second - performance.now());
      if (isPaced && second > 0) await sleep(waitMs, null, { signal });
      else if (second % 100 === 0) await setImmediate();
      signal?.throwIfAborted();
      await untilAborted(destination.write(explained(() => simulation.next())), signal);
      if (second === 0) startMs = performance.now();
      if (!isPaced) onProgress?.(second / durationS);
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
