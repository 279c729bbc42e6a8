import type { Command } from 'commander';
import type { Flags } from '../flags.ts';

export function declareCodes(sismon: Command): void {
  sismon
    .command('codes')
    .description("print a BeiDou satellite's B1I ranging code")
    .argument('<satellite>', 'C01 to C37')
    .option('--format <format>', 'text (default), octal, binary (a byte a chip) or packed')
    .option('--out <file>', 'write to a file')
    .option('--json', 'print the code as JSON')
    .action(async (satellite: string, flags: Flags) => (await import('./codes.ts')).codes(satellite, flags));
}
