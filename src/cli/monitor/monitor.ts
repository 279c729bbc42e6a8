import { DEFAULT_DATABASE } from '../../settings/defaults.ts';
import { loadSettings } from '../../settings/settings.ts';
import { linkFor } from '../../station/link.ts';
import { runLive } from '../../station/run.ts';
import type { Flags } from '../flags.ts';

export async function monitor(flags: Flags): Promise<void> {
  const settings = await loadSettings(flags);
  const print = flags.json ? 'json' : process.stdout.isTTY ? 'lines' : 'nothing';
  const db = settings.db ?? DEFAULT_DATABASE;
  await runLive(await linkFor(settings, flags), { archive: `${db}-raw`, ...settings, db }, print);
}
