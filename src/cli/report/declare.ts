import type { Command } from 'commander';
import { CONFIG, CSV, DAY, type Flags, FROM, FULL, HTML, NOTICES, TO } from '../flags.ts';

export function declareReport(sismon: Command): void {
  sismon
    .command('report')
    .description('print the report of stored data')
    .option(...CONFIG)
    .option('--db <file>', 'the database (default: sismon.db)')
    .option(DAY[0], 'one UTC day, or yesterday')
    .option('--month <yyyy-mm>', 'one month, or last')
    .option('--quarter <yyyy-Qn>', 'one quarter, such as 2024-Q3, or last')
    .option(...FROM)
    .option(...TO)
    .option(...NOTICES)
    .option(...FULL)
    .option('--json', 'print the report as JSON')
    .option(...HTML)
    .option(...CSV)
    .action(async (flags: Flags) => (await import('./report.ts')).run(flags));
}
