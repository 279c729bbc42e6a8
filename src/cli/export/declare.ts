import type { Command } from 'commander';
import type { ExportOptions } from '../../station/export.ts';
import { ARCHIVE, CONFIG, type FlagsOf, withPeriod } from '../flags.ts';

export function declareExport(sismon: Command): void {
  const command = sismon
    .command('export')
    .description('write a period as RINEX, raw bytes or CSV')
    .option(...CONFIG)
    .option('--db <file>', 'the database (default: sismon.db)')
    .option(...ARCHIVE)
    .requiredOption('--format <format>', 'rinex, raw or csv')
    .requiredOption('--out <folder>', 'where the files go; none is overwritten')
    .option('--json', 'print the result as JSON')
    .action(async (flags: FlagsOf<ExportOptions>) => (await import('./export.ts')).run(flags));
  withPeriod(command.optionsGroup('Period (default: all):'))
    .optionsGroup('RINEX header (default: as stored):')
    .option('--station <name>', 'the marker name')
    .option('--operator <name>', 'the agency')
    .option('--receiver <model>', 'the receiver type')
    .option('--antenna <model>', 'the antenna type and radome');
}
