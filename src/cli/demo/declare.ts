import type { Command } from 'commander';
import type { DemoOptions } from '../../station/demo.ts';
import { type FlagsOf, withNats, withServer, withStation } from '../flags.ts';

export function declareDemo(sismon: Command): void {
  const command = sismon
    .command('demo')
    .description('run the monitor on the built-in virtual receiver')
    .option('--no-faults', 'play none of the faults of its first minutes')
    .option('--db <file>', 'keep the results in this database')
    .action(async (flags: FlagsOf<DemoOptions>) => (await import('./demo.ts')).run(flags));
  withStation(command.optionsGroup('Station:'));
  withServer(command.optionsGroup('Server:'));
  withNats(command.optionsGroup('Uplink:'));
}
