import type { Command } from 'commander';
import { CONFIG } from '../flags.ts';

export function declareBackup(sismon: Command): void {
  sismon
    .command('backup')
    .description('copy a database, even while the monitor writes to it')
    .option(...CONFIG)
    .option('--db <file>', 'the database (default: sismon.db)')
    .requiredOption('--out <file>', 'the copy, which must not exist yet')
    .option('--json', 'print the result as JSON')
    .action(async (flags: { out: string }) => (await import('./backup.ts')).run(flags));
}
