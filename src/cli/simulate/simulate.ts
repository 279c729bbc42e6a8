import { InputError } from '../../gnss/input-error.ts';
import { skyDocument } from '../../render/verification/sky.ts';
import { loadScenario } from '../../settings/scenario/scenario.ts';
import type { SimulateOptions } from '../../testbench/api.ts';
import { simulate } from '../../testbench/simulate.ts';
import { skyOf } from '../../testbench/sky.ts';
import { printResult } from '../output/print.ts';
import { Progress } from '../output/progress.ts';

export type SimulateFlags = SimulateOptions & { readonly sky?: boolean; readonly json?: boolean };

export async function run(
  scenario: string | undefined,
  { sky, json, ...options }: SimulateFlags,
): Promise<void> {
  const { out, port, listen } = options;
  if (sky) {
    if (out ?? port ?? listen)
      throw new InputError('--sky plays nothing: leave out --out, --port and --listen.');
    const inView = await skyOf(await loadScenario(scenario, options));
    return printResult(inView, skyDocument(inView), { json });
  }
  if (json) throw new InputError('--json goes with --sky.');
  const isPiped = (!out || out === '-') && !port && !listen;
  const progress = new Progress('Simulating');
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(0));
  await simulate({
    ...options,
    scenario,
    out: isPiped ? (process.stdout.isTTY ? undefined : process.stdout) : out,
    onReady: (_, description) => process.stderr.write(`${description}\n`),
    onProgress: progress.show,
    onWarning: (message) => progress.warn(message),
  }).finally(() => progress.clear());
}
