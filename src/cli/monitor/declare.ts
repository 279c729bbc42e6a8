import type { Command } from 'commander';
import type { StationOptions } from '../../station/api.ts';
import {
  collect,
  DATE,
  type FlagsOf,
  NOTICES,
  SOURCE_PASSWORD_FILE,
  withNats,
  withServer,
  withStation,
} from '../flags.ts';

export function declareMonitor(sismon: Command): void {
  const command = sismon
    .command('monitor')
    .description('monitor a receiver, store the results and serve them')
    .option('--port <path>', "the receiver's serial port")
    .option('--baud <speed>', "the port's speed (default: found by listening)")
    .option('--passive', 'never write to the receiver')
    .option(
      '--source <url>',
      'in place of a port: tcp://host:port, or ntrip[s]://user:password@host:port/mount',
    )
    .option(...SOURCE_PASSWORD_FILE)
    .option(
      '--navigation <source>',
      'a second source of ephemerides: such an address, a file or a watched folder; may be repeated',
      collect,
    )
    .option(
      '--navigation-password-file <file>',
      "that caster's password; it may also be in SISMON_NAVIGATION_PASSWORD",
    )
    .option(
      '--corrections <source>',
      'orbit and clock corrections, from the same kinds of source; with them a receiver is optional',
      collect,
    )
    .option(
      '--corrections-password-file <file>',
      "that caster's password; it may also be in SISMON_CORRECTIONS_PASSWORD",
    )
    .option(
      '--archive <folder>',
      "where every byte received is kept (default: the database's name with -raw)",
    )
    .option('--no-archive', 'keep no raw archive')
    .option('--keep-days <days>', 'how long each second is kept; daily summaries are kept for good')
    .option('--keep-mb <megabytes>', "the database's size cap")
    .option('--archive-days <days>', 'how long the raw archive is kept')
    .option('--archive-mb <megabytes>', "the raw archive's size cap")
    .option('--db <file>', 'the database (default: sismon.db)')
    .option(...NOTICES)
    .option(...DATE)
    .action(async (flags: FlagsOf<StationOptions>) => (await import('./monitor.ts')).run(flags));
  withStation(command.optionsGroup('Station:'));
  withServer(command.optionsGroup('Server:'));
  withNats(command.optionsGroup('Uplink:'));
}
