import type { Command } from 'commander';
import { collect, DATE, withAccess, withLink, withStation } from '../flags.ts';
import type { DoctorFlags } from './doctor.ts';

export function declareDoctor(sismon: Command): void {
  const command = withLink(sismon.command('doctor'))
    .description('check a station, from the port to the disk, and say what to put right')
    .option('--navigation <source>', 'a second source of ephemerides; may be repeated', collect)
    .option(
      '--corrections <source>',
      'the corrections of a station without a receiver; may be repeated',
      collect,
    )
    .option('--corrections-password-file <file>', "that caster's password")
    .option('--wait <seconds>', 'the longest time to listen to the receiver (default: 120)')
    .option('--strict', 'exit with status 1 if there is a problem')
    .option('--json', 'print the findings as JSON')
    .option(...DATE)
    .action(async (flags: DoctorFlags) => (await import('./doctor.ts')).run(flags));
  command
    .optionsGroup('Storage:')
    .option('--db <file>', 'the database (default: sismon.db)')
    .option('--archive <folder>', "the raw archive (default: the database's name with -raw)")
    .option('--no-archive', 'there is no raw archive')
    .option('--keep-mb <megabytes>', "the database's size cap")
    .option('--archive-mb <megabytes>', "the raw archive's size cap");
  withStation(command.optionsGroup('Station:'));
  withAccess(command.optionsGroup('Server:'));
}
