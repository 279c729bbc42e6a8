import type { Command } from 'commander';
import type { ReprocessOptions } from '../../station/reprocess.ts';
import { ARCHIVE, collect, type FlagsOf, NOTICES, withPeriod, withStation } from '../flags.ts';

export function declareReprocess(sismon: Command): void {
  const command = sismon
    .command('reprocess')
    .description('assess the raw archive anew, with a new site or other settings, into a new database')
    .option('--db <file>', 'the old database, which is only read (default: sismon.db)')
    .option(...ARCHIVE)
    .requiredOption('--out <file>', 'the new database, which must not exist yet')
    .option('--navigation <path>', 'a file or folder of further ephemerides; may be repeated', collect)
    .option('--corrections <path>', 'a file or folder of recorded corrections; may be repeated', collect)
    .option(...NOTICES)
    .option('--json', 'print the report as JSON')
    .action(async (flags: FlagsOf<ReprocessOptions>) => (await import('./reprocess.ts')).run(flags));
  withStation(command.optionsGroup('Station:'));
  withPeriod(command.optionsGroup('Period, in whole hours (default: all):'));
}
