import { backUpStation } from '../../station/backup.ts';
import { MB } from '../../store/disk.ts';
import { jsonOf, print } from '../output/print.ts';

export async function run(flags: {
  config?: string;
  db?: string;
  out: string;
  json?: boolean;
}): Promise<void> {
  const { out, json, ...options } = flags;
  const backup = await backUpStation(options, out);
  print(json ? jsonOf(backup) : `Wrote ${out}: ${(backup.bytes / MB).toFixed(1)} MB, checked.`);
}
