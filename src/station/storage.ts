import type { Settings } from '../settings/settings.ts';
import { RawArchive } from '../store/archive/archive.ts';
import { MB, type OnProblem } from '../store/disk.ts';
import { LiveRecorder } from '../store/live-recorder.ts';
import type { Queries } from '../store/queries.ts';
import { Recorder } from '../store/recorder.ts';
import { Retention } from '../store/retention.ts';

/** Together they leave a 16 GB card room for its system. */
export const DEFAULTS = { keepDays: 90, keepMb: 5_000, archiveDays: 30, archiveMb: 5_000 } as const;

export interface Storage {
  readonly recorder: LiveRecorder;
  readonly archive: RawArchive | null;
}

/** Both stores of a live run. `onProblem` hears of each change in what is wrong with them. */
export function openStorage(queries: Queries, settings: Settings, onProblem: OnProblem): Storage {
  const setting = (name: keyof typeof DEFAULTS): number => settings[name] ?? DEFAULTS[name];
  const problems: Record<'database' | 'archive', string | null> = { database: null, archive: null };
  const tell = (store: keyof typeof problems) => (problem: string | null) => {
    if (problem === problems[store]) return;
    problems[store] = problem;
    onProblem(Object.values(problems).filter(Boolean).join(' ') || null);
  };
  const retention = new Retention(queries, { days: setting('keepDays'), bytes: setting('keepMb') * MB });
  const archived = { days: setting('archiveDays'), bytes: setting('archiveMb') * MB };
  return {
    recorder: new LiveRecorder(new Recorder(queries, settings), tell('database'), retention),
    archive:
      settings.db && settings.archive ? new RawArchive(settings.archive, archived, tell('archive')) : null,
  };
}
