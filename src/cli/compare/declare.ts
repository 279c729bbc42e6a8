import type { Command } from 'commander';
import { DATE, DAY, type Flags, FROM, IONO, TO } from '../flags.ts';

export function declareCompare(sismon: Command): void {
  sismon
    .command('compare')
    .description('print the relative accuracy of two stations')
    .argument('<a>', 'a database, a file, a folder, or files separated by commas')
    .argument('<b>', 'the same, of the other station')
    .argument('[navigation...]', 'RINEX navigation files that serve both')
    .option('--site-a <position>', 'the first antenna, if its files do not state it')
    .option('--site-b <position>', 'the second antenna')
    .option('--services <list>', 'the services to compare, separated by commas')
    .option(...IONO)
    .option(...DATE)
    .option(...DAY)
    .option(...FROM)
    .option(...TO)
    .option('--json', 'print the result as JSON')
    .action(async (a: string, b: string, navigation: string[], flags: Flags) =>
      (await import('./compare.ts')).compare(a, b, navigation, flags),
    );
}
