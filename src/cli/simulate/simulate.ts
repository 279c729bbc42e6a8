import type { SimulateOptions } from '../../testbench/api.ts';
import { simulate } from '../../testbench/simulate.ts';
import { Progress } from '../output/progress.ts';

export async function run(scenario: string | undefined, options: SimulateOptions): Promise<void> {
  const { out, port, listen } = options;
  const isPiped = (!out || out === '-') && !port && !listen;
  const progress = new Progress('Simulating');
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(0));
  await simulate({
    ...options,
    scenario,
    out: isPiped ? (process.stdout.isTTY ? undefined : process.stdout) : out,
    onReady: (_, description) => process.stderr.write(`${description}\n`),
    onProgress: progress.show,
  }).finally(() => progress.clear());
}
