import type { LeftOff } from '../monitor/continued.ts';
import type { Settings } from '../settings/settings.ts';
import { RawArchive } from '../store/archive/archive.ts';
import { deleteFirstOnDiskOf } from '../store/archive/files.ts';
import { openScratch } from '../store/database.ts';
import { MB } from '../store/disk.ts';
import { dataEndIn, openEventsIn } from '../store/left-off.ts';
import { LiveDatabase } from '../store/live-database.ts';
import { LiveRecorder } from '../store/live-recorder.ts';
import { PendingFile } from '../store/pending.ts';
import type { Declared } from '../store/provenance.ts';
import { Queries } from '../store/queries.ts';
import { Recorder } from '../store/recorder.ts';
import { Retention } from '../store/retention.ts';

/** Together they leave a 16 GB card room for its system. */
export const DEFAULTS = { keepDays: 90, keepMb: 5_000, archiveDays: 30, archiveMb: 5_000 } as const;

type Advise = (topic: string, message: string | null) => void;

export interface Storage {
  readonly queries: Queries;
  readonly recorder: LiveRecorder;
  readonly archive: RawArchive | null;
  readonly leftOff: LeftOff;
  /** Tells what has happened to the stores so far, and from then on each change. */
  onAdvice(advise: Advise): void;
  closeDatabase(): void;
}

/** Both stores of a live run. Without `db`, nothing outlasts the run. */
export function openStorage(settings: Settings & Declared): Storage {
  const setting = (name: keyof typeof DEFAULTS): number => settings[name] ?? DEFAULTS[name];
  const early = new Map<string, string | null>();
  let advise: Advise = (topic, message) => early.set(topic, message);
  const problems: Record<'database' | 'archive', string | null> = { database: null, archive: null };
  const tell = (store: keyof typeof problems) => (problem: string | null) => {
    if (problem === problems[store]) return;
    problems[store] = problem;
    advise('storage', Object.values(problems).filter(Boolean).join(' ') || null);
  };

  const { db, archive } = settings;
  const live =
    db === undefined
      ? null
      : new LiveDatabase(db, {
          tell: (news) => advise('salvage', news),
          freeSome: () => (archive ? deleteFirstOnDiskOf(db, archive) : false),
        });
  const queries = live?.queries ?? new Queries(openScratch().database);
  const open = openEventsIn(queries);
  const retention = new Retention(queries, { days: setting('keepDays'), bytes: setting('keepMb') * MB });
  const recorder = new LiveRecorder(new Recorder(queries, settings), tell('database'), retention, {
    pending: live ? new PendingFile(live.path) : undefined,
    commitsEachEpoch: settings.nats !== undefined,
    prepare: () => live?.prepare(),
    isIncomplete: () => live?.isIncomplete ?? false,
  });
  queries.keeper.catchUp = () => recorder.catchUp();
  const archived = { days: setting('archiveDays'), bytes: setting('archiveMb') * MB };
  return {
    queries,
    recorder,
    leftOff: { open, end: dataEndIn(queries) },
    archive: db && archive ? new RawArchive(archive, archived, tell('archive')) : null,
    onAdvice(listener: Advise): void {
      advise = listener;
      for (const [topic, message] of early) listener(topic, message);
    },
    closeDatabase: () => (live ?? queries.database).close(),
  };
}
