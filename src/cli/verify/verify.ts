import { blocksToTerminal, printable } from '../../render/kit/terminal.ts';
import { checkTable } from '../../render/verification/table.ts';
import type { VerifyOptions } from '../../testbench/api.ts';
import { verify } from '../../testbench/verify.ts';
import type { FlagsOf } from '../flags.ts';
import { Progress } from '../output/progress.ts';
import { interruptible } from './interrupt.ts';

const MISSED = 1;

export const run = (paths: string[], flags: FlagsOf<VerifyOptions>): Promise<void> =>
  flags.allowPrograms ? interruptible((signal) => judge(paths, { ...flags, signal })) : judge(paths, flags);

async function judge(
  paths: string[],
  { json, ...options }: FlagsOf<VerifyOptions> & Pick<VerifyOptions, 'signal'>,
): Promise<void> {
  let progress = new Progress('Verifying');
  const result = await verify(paths, {
    ...options,
    onProgress: (share) => progress.show(share),
    onWarning: (message) => progress.warn(message),
    onOutcome(outcome) {
      progress.clear();
      progress = new Progress('Verifying');
      if (!json)
        process.stdout.write(`${blocksToTerminal(checkTable(outcome.scenario, outcome.checks))}\n\n`);
      if (outcome.kept) process.stderr.write(`Kept in ${printable(outcome.kept)}\n`);
    },
  }).finally(() => progress.clear());
  const failed = result.scenarios.filter(({ passed }) => !passed).map(({ scenario }) => printable(scenario));
  const summary = result.passed ? 'Every expectation was met.' : `Missed in: ${failed.join('; ')}`;
  process.stdout.write(`${json ? JSON.stringify(result, null, 2) : summary}\n`);
  if (!result.passed) process.exitCode = MISSED;
}
