import type { Command } from 'commander';
import type { Flags } from '../flags.ts';

export function declareOrbits(sismon: Command): void {
  sismon
    .command('orbits')
    .description('compare broadcast orbits and clocks with precise ones')
    .argument(
      '<file...>',
      "RINEX navigation, SP3 and ANTEX files, correction streams and stations' databases, in any order",
    )
    .option('--db <file>', "take broadcast data from this station's database too")
    .option('--step <seconds>', 'the time between samples (default: 900, or each epoch of a stream)')
    .option('--gps <message>', 'lnav (default) or cnav')
    .option('--galileo <message>', 'inav (default) or fnav')
    .option('--json', 'print the result as JSON')
    .option('--html <file>', 'also write the report as one self-contained page with plots')
    .option('--csv <file>', 'also write the error figures as CSV')
    .action(async (files: string[], flags: Flags) => (await import('./orbits.ts')).orbits(files, flags));
}
