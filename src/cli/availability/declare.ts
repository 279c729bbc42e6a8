import type { Command } from 'commander';
import type { Flags } from '../flags.ts';

export function declareAvailability(sismon: Command): void {
  sismon
    .command('availability')
    .description('predict availability and reliability from outage rates')
    .argument('<model.toml>', 'the satellites and their outages; see config/models')
    .option('--json', 'print the result as JSON')
    .option('--html <file>', 'also write the result as one self-contained page with plots')
    .option('--csv <file>', 'also write every figure as CSV')
    .action(async (path: string, flags: Flags) =>
      (await import('./availability.ts')).availability(path, flags),
    );
}
