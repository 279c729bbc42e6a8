import type { Command } from 'commander';
import { withScenario } from '../flags.ts';
import type { SimulateFlags } from './simulate.ts';

export function declareSimulate(sismon: Command): void {
  withScenario(sismon.command('simulate'))
    .description("write a virtual receiver's output, with a scenario's faults")
    .argument('[scenario.toml]', 'without one, four sound nominal constellations')
    .option('--out <file>', 'write to a file, as fast as it can (default: standard output)')
    .option('--port <path>', 'write to a serial port, in real time')
    .option('--baud <speed>', "the port's speed (default: 115200)")
    .option('--listen <host:port>', 'serve over TCP, in real time from the first connection')
    .option('--factory', 'on a port or TCP, start at 9600 baud with NMEA only, until a host configures it')
    .option('--fast', 'on a port or TCP, go as fast as the reader')
    .option('--real-time', 'in a file, go at one second a second')
    .option('--sky', 'list the satellites in view, and play nothing')
    .option('--json', 'with --sky, print them as JSON')
    .action(async (path: string | undefined, flags: SimulateFlags) =>
      (await import('./simulate.ts')).run(path, flags),
    );
}
