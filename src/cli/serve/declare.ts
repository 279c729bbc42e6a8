import type { Command } from 'commander';
import { ARCHIVE, CONFIG, type Flags, NOTICES, withAccess } from '../flags.ts';

export function declareServe(sismon: Command): void {
  const command = sismon
    .command('serve')
    .description('serve the dashboard and the routes on stored data, read-only')
    .option(...CONFIG)
    .option('--db <file>', 'the database, which a monitor may be writing (default: sismon.db)')
    .option(...ARCHIVE)
    .option(...NOTICES)
    .action(async (flags: Flags) => (await import('./serve.ts')).run(flags));
  withAccess(command.optionsGroup('Server:'));
}
