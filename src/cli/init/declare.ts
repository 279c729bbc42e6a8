import type { Command } from 'commander';
import { withLink } from '../flags.ts';
import type { InitFlags } from './init.ts';

export function declareInit(sismon: Command): void {
  withLink(sismon.command('init'))
    .description('find the receiver, ask what cannot be found, and write a configuration')
    .argument('[path...]', 'search only these ports')
    .option('--station <name>', "the station's name (default: this computer's)")
    .option(
      '--site <position>',
      'the antenna: lat,lon,height above the ellipsoid, X,Y,Z, "measured", or "none" (default)',
    )
    .option('--db <file>', 'the database (default: sismon.db, beside the configuration)')
    .option('--listen <host:port>', 'where to serve (default: 127.0.0.1:8750)')
    .option('--wait <seconds>', 'the longest wait for a position (default: 60)')
    .option('--config, --out <file>', 'the file to write (default: sismon.toml)')
    .option('--force', 'replace that file if it exists')
    .option('--yes', 'ask nothing, and take the defaults')
    .option('--json', 'print what was written as JSON')
    .action(async (among: string[], flags: InitFlags) =>
      (await import('./init.ts')).run({ ...flags, among }),
    );
}
