import { DEFAULT_DATABASE } from '../settings/defaults.ts';
import { loadSettings } from '../settings/settings.ts';
import { type Backup, backUp } from '../store/backup.ts';

/** Copies the database that the options or their configuration name. */
export async function backUpStation(options: { config?: string; db?: string }, out: string): Promise<Backup> {
  const { db = DEFAULT_DATABASE } = await loadSettings(options);
  return backUp(db, out);
}
