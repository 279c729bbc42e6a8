import type { Command } from 'commander';
import type { Flags } from '../flags.ts';

export function declarePorts(sismon: Command): void {
  sismon
    .command('ports')
    .description('list serial ports and the receivers on them')
    .argument('[path...]', 'look at these instead')
    .option('--json', 'print the list as JSON')
    .action(async (paths: string[], flags: Flags) => (await import('./ports.ts')).run(paths, flags));
}
