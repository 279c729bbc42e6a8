import { existsSync, readdirSync, statSync } from 'node:fs';
import type { Report } from '../figures/report.ts';
import { ALL_TIME } from '../figures/seconds.ts';
import { InputError } from '../gnss/input-error.ts';
import type { AssessedEpoch, Assessment } from '../monitor/epoch.ts';
import { TrajectoryCover } from '../monitor/ranging/trajectory-cover.ts';
import { stationOf } from '../settings/defaults.ts';
import { limitWarnings } from '../settings/limit-warnings.ts';
import { isAddress } from '../settings/navigation.ts';
import { checkOptions, loadSettings, parseFlags, type Settings } from '../settings/settings.ts';
import { routeOf, TRAJECTORY_KEYS } from '../settings/trajectory.ts';
import { fileList } from '../settings/values.ts';
import { assessFiles } from '../sources/files/assess.ts';
import { isArchiveFile } from '../store/archive/files.ts';
import { openForWriting, openScratch } from '../store/database.ts';
import { Guest } from '../store/guest.ts';
import { forgetPresent } from '../store/present.ts';
import { Queries } from '../store/queries.ts';
import { Recorder } from '../store/recorder.ts';
import { queryReport } from '../store/report.ts';
import { type Recording, replayedFiles } from '../studies/export/recording.ts';
import type { ReplayOptions } from './api.ts';
import { inputNames } from './inputs.ts';
import { readNotices } from './notices.ts';
import { PreciseReplay } from './precise.ts';
import type { ReportWriter } from './read-report.ts';

/** The files that a command writes beside the report. */
export interface ReplayOutputs {
  readonly epochs: { add(epoch: AssessedEpoch): void; close(): void } | null;
  readonly writeReport: ReportWriter;
  /** The results will be asked for many times, so they are summed up as in a database that is kept. */
  readonly isServed?: boolean;
  /** Comes last. The database stays open until it resolves. */
  readonly useResults?: (
    report: Report,
    queries: Queries,
    settings: Settings,
    recording: Recording,
  ) => Promise<void>;
}

/** `openFiles` is told the database of the settings, which it must not overwrite, before the work starts. */
export async function replayFiles(
  files: string | readonly string[],
  options: ReplayOptions = {},
  openFiles?: (database: string | undefined) => ReplayOutputs,
): Promise<Report> {
  const paths = fileList('files', files);
  checkOptions(options, ['onProgress', 'onWarning', ...Object.keys(TRAJECTORY_KEYS)]);
  const { db, onProgress, onWarning } = options;
  const wanted = await loadSettings(options);
  const moving = parseFlags(TRAJECTORY_KEYS, options);
  const route = await routeOf(moving, wanted.site);
  const notes = limitWarnings(wanted.limits, wanted.services);
  for (const note of notes) onWarning?.(note);
  const notices = await readNotices(wanted.notices);
  const [navigation, corrections] = (['navigation', 'corrections'] as const).map((name) =>
    sourcesFor(name, paths, wanted[name] ?? [], options[name] !== undefined),
  );
  // Only the option counts: a station's configuration names its live database, and a replay is often a trial.
  const opened = db === undefined ? openScratch() : openForWriting(db);
  try {
    const queries = new Queries(opened.database);
    const guest = new Guest(queries, db ?? '');
    const settings = guest.settingsFor(wanted);
    // A raw archive fills a restored database, and is judged against the site that the station itself had.
    const survey = hasArchive(paths) ? guest.survey : undefined;
    const station = { ...(await stationOf(settings)), survey, route };
    const cover = new TrajectoryCover();
    const inputs = inputNames([
      ...paths,
      ...(navigation ?? []),
      ...(corrections ?? []),
      ...(moving.trajectory ? [moving.trajectory] : []),
    ]);
    let recorder: Recorder | undefined;
    // A recorder starts by writing, so there is none until the input is admitted.
    const record = (items: readonly Assessment[]): Recorder => {
      recorder ??= new Recorder(queries, { ...settings, inputs, isServed: outputs?.isServed });
      recorder.write(items);
      return recorder;
    };
    const outputs = openFiles?.(settings.db);
    const advice = new Map<string, string | null>();
    const products = new PreciseReplay(onWarning);
    const reading = { products, near: settings.date, navigation, corrections, onProgress, onWarning };
    const onNote = (note: string): void => void notes.push(note);
    for await (const batch of assessFiles(paths, station, { ...reading, onNote })) {
      for (const item of batch) {
        if (item.type === 'epoch') outputs?.epochs?.add(item);
        cover.add(item);
        if (item.type === 'data-set') products.hear(item);
        if (item.type === 'advice') advice.set(item.topic, item.message);
      }
      const admitted = guest.admit(batch);
      if (admitted.length > 0) record(admitted);
    }
    if (cover.spans && cover.seconds.covered === 0)
      throw new InputError(
        `The trajectory covers none of the input: ${cover.spans}. If it was flown at another time, give --trajectory-start.`,
      );
    recorder = record(guest.rest());
    outputs?.epochs?.close();
    forgetPresent(queries);
    if (db !== undefined || outputs?.isServed) await recorder.summarise();

    for (const message of advice.values()) if (message) onWarning?.(message);
    if (recorder.repeatedEpochs > 0) {
      onWarning?.(`${recorder.repeatedEpochs} epochs were stored already, and stay as they were.`);
    }
    const window = recorder.epochSpan ??
      recorder.noticeSpan ?? { start: ALL_TIME.start, end: ALL_TIME.start };
    products.save(queries, window);
    const report = await queryReport(queries, window, { notices, notes });
    await outputs?.writeReport(report, queries, window);
    await outputs?.useResults?.(
      report,
      queries,
      settings,
      replayedFiles(paths, settings.date, navigation ?? []),
    );
    return report;
  } finally {
    opened.close();
  }
}

/** Of a configuration's sources only the files count, and not for a raw archive, which holds what they gave. */
function sourcesFor(
  name: string,
  paths: readonly string[],
  sources: readonly string[],
  isOption: boolean,
): string[] {
  if (isOption && sources.some(isAddress))
    throw new InputError(`--${name} must be a file or a folder for a replay, not an address`);
  if (isOption || sources.length === 0) return [...sources];
  return hasArchive(paths) ? [] : sources.filter((source) => !isAddress(source));
}

const namesAt = (path: string): string[] =>
  existsSync(path) && statSync(path).isDirectory() ? readdirSync(path) : [path];

const hasArchive = (paths: readonly string[]): boolean => paths.flatMap(namesAt).some(isArchiveFile);
