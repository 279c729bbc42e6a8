import { blocksToTerminal } from '../../render/kit/terminal.ts';
import { portTable } from '../../render/ports/table.ts';
import { examinePorts } from '../../sources/link/serial/scan.ts';
import type { Flags } from '../flags.ts';
import { jsonOf, print } from '../output/print.ts';

export async function run(paths: string[], { json }: Flags): Promise<void> {
  const reports = await examinePorts(paths);
  print(json ? jsonOf(reports) : blocksToTerminal(portTable(reports)));
}
