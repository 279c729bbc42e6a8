import type { Command } from 'commander';
import type { VerifyOptions } from '../../testbench/api.ts';
import { ASSESS_L5, DATE, type FlagsOf, SERVICES, withScenario } from '../flags.ts';

export function declareVerify(sismon: Command): void {
  withScenario(sismon.command('verify'))
    .description("hold a run against a scenario's expectations; exits 1 on a miss")
    .argument('<scenario.toml...>', 'each is run on the virtual receiver, unless another input is named')
    .option('--port <path>', 'judge the receiver on this serial port')
    .option('--baud <speed>', "the port's speed (default: found by listening)")
    .option('--passive', 'never write to the receiver')
    .option('--source <url>', 'judge the receiver at tcp://host:port')
    .option('--timeout <seconds>', 'give up when a receiver sends no epoch for this long (default: 120)')
    .option('--capture <file...>', 'judge a capture or RINEX files')
    .option(...DATE)
    .option(
      '--reference <input...>',
      'a second receiver to compare with: a serial port, tcp://host:port, or files',
    )
    .option('--reference-site <position>', 'its antenna, if it has one of its own')
    .option('--reference-baud <speed>', "its port's speed (default: found by listening)")
    .option('--config <file>', "the monitor's TOML configuration")
    .option(...SERVICES)
    .option(...ASSESS_L5)
    .option('--keep <folder>', "save each run's capture and an HTML report there")
    .option('--allow-programs', 'run the programs that a scenario names, before and after it')
    .option('--junit <file>', 'also write JUnit XML')
    .option('--json', 'print the result as JSON')
    .action(async (paths: string[], flags: FlagsOf<VerifyOptions>) =>
      (await import('./verify.ts')).run(paths, flags),
    );
}
