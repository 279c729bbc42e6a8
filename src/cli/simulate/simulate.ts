import { closeSync, writeFileSync } from 'node:fs';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../gnss/input-error.ts';
import {
  DEFAULT_DURATION_S,
  explained,
  loadScenario,
  simulationOf,
} from '../../settings/scenario/scenario.ts';
import { loadSettings } from '../../settings/settings.ts';
import { Simulation } from '../../simulator/simulation.ts';
import { type Outlet, serialOutlet, tcpOutlet } from '../../sources/outlets.ts';
import type { Flags } from '../flags.ts';
import { openOutput } from '../output/files.ts';
import { Progress } from '../output/progress.ts';

const DEFAULT_BAUD = 115_200;

export async function simulate(path: string | undefined, flags: Flags): Promise<void> {
  if ([flags.out, flags.port, flags.listen].filter(Boolean).length > 1)
    throw new InputError('Give one of --out, --port and --listen.');
  if (flags.fast && flags.realTime) throw new InputError('Give --fast or --real-time, not both.');
  const scenario = await loadScenario(path, flags);
  const { port, listen, baud } = await loadSettings(flags);
  const isLive = Boolean(port ?? listen);
  const isPaced = isLive ? !flags.fast : Boolean(flags.realTime);
  const options = await simulationOf(scenario);
  const simulation = explained(
    () => new Simulation(options, isLive ? { factory: Boolean(flags.factory), baud } : undefined),
  );
  const answer = (bytes: Uint8Array): Uint8Array => simulation.receive(bytes);

  let outlet: Outlet;
  if (port) outlet = await serialOutlet(port, () => simulation.baud ?? DEFAULT_BAUD, answer);
  else if (listen) outlet = await tcpOutlet(listen, answer, isPaced);
  else
    outlet =
      flags.out && flags.out !== '-'
        ? fileOutlet(flags.out, [path, ...(scenario.orbits ?? [])])
        : standardOutlet();
  if (isLive) process.stderr.write(`${outlet.description}\n`);

  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(0));
  const durationS = scenario.duration ?? (isPaced ? Number.POSITIVE_INFINITY : DEFAULT_DURATION_S);
  const progress = new Progress('Simulating');
  try {
    let startMs = 0;
    for (let second = 0; second < durationS; second++) {
      if (isPaced && second > 0) await sleep(Math.max(0, startMs + 1000 * second - performance.now()));
      else if (second % 100 === 0) await setImmediate();
      await outlet.write(explained(() => simulation.next()));
      if (second === 0) startMs = performance.now();
      if (!isPaced) progress.show(second / durationS);
    }
  } finally {
    progress.clear();
    await outlet.close();
  }
}

function fileOutlet(path: string, inputs: readonly (string | undefined)[]): Outlet {
  const descriptor = openOutput(path, inputs, 'data');
  return {
    description: path,
    write: async (bytes) => writeFileSync(descriptor, bytes),
    close: async () => closeSync(descriptor),
  };
}

function standardOutlet(): Outlet {
  if (process.stdout.isTTY)
    throw new InputError('Say where the bytes go, with --out, --port or --listen, or pipe them.');
  return {
    description: 'standard output',
    write: (bytes) => new Promise((resolve) => process.stdout.write(bytes, () => resolve())),
    close: async () => {},
  };
}
