import type { Command } from 'commander';
import { DATE, type Flags } from '../flags.ts';

export function declareDecode(sismon: Command): void {
  sismon
    .command('decode')
    .description('print receiver events, one JSON object a line')
    .argument('<file...>', 'captures or RINEX files')
    .option(...DATE)
    .action(async (files: string[], flags: Flags) => (await import('./decode.ts')).run(files, flags));
}
