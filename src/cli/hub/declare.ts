import type { Command } from 'commander';
import type { HubOptions } from '../../hub/start.ts';
import { CONFIG, withAccess, withNats } from '../flags.ts';

export function declareHub(sismon: Command): void {
  withAccess(withNats(sismon.command('hub')))
    .description("merge many stations' results from NATS JetStream, and serve them")
    .option(...CONFIG)
    .option('--db <file>', 'the database (default: sismon-hub.db)')
    .option('--subjects <filter>', 'take only sismon.GROUP.STATION.SERVICE.*, with * for any')
    .option('--consumer <name>', "this hub's own durable consumer (default: hub)")
    .option('--keep-days <days>', "how long a day's figures and events are kept (default: 400)")
    .option('--keep-mb <megabytes>', "the database's size cap (default: 4000)")
    .action(async (flags: HubOptions) => (await import('./hub.ts')).run(flags));
}
