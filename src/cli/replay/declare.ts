import type { Command } from 'commander';
import {
  CSV,
  collect,
  DATE,
  type Flags,
  FULL,
  HTML,
  NOTICES,
  withAccess,
  withStation,
  withTrajectory,
} from '../flags.ts';

export function declareReplay(sismon: Command): void {
  const command = withTrajectory(withStation(sismon.command('replay')))
    .description('run captures or RINEX files through the monitor and print the report')
    .argument(
      '<file...>',
      'captures, RINEX, SP3 and ANTEX files, or folders or archives of them; - is standard input',
    )
    .option('--db <file>', 'keep the results in this database')
    .option('--navigation <path>', 'a file or folder of ephemerides from elsewhere; may be repeated', collect)
    .option('--corrections <path>', 'a file or folder of recorded corrections; may be repeated', collect)
    .option(...NOTICES)
    .option(...DATE)
    .option(...HTML)
    .option(...CSV)
    .option('--residuals <file.csv>', "write each satellite's residual at each epoch")
    .option(...FULL)
    .option('--json', 'print the report as JSON')
    .option('--serve', 'then serve the dashboard and the routes on the results, until stopped')
    .action(async (files: string[], flags: Flags) => (await import('./replay.ts')).run(files, flags));
  withAccess(command.optionsGroup('With --serve:'));
}
