import type { Command } from 'commander';
import { type Flags, withNats, withServer, withStation } from '../flags.ts';

export function declareDemo(sismon: Command): void {
  const command = sismon
    .command('demo')
    .description('run the monitor on the built-in virtual receiver')
    .option('--no-faults', 'play none of the faults of its first minutes')
    .option('--db <file>', 'keep the results in this database')
    .action(async (flags: Flags) => (await import('./demo.ts')).demo(flags));
  withStation(command.optionsGroup('Station:'));
  withServer(command.optionsGroup('Server:'));
  withNats(command.optionsGroup('Uplink:'));
}
