import { ALL_TIME } from '../../figures/seconds.ts';
import type { Assessment } from '../../monitor/epoch.ts';
import { printReport } from '../../render/report/table.ts';
import { stationOf } from '../../settings/defaults.ts';
import { loadSettings } from '../../settings/settings.ts';
import { assessFiles } from '../../sources/files/assess.ts';
import { openForWriting, openScratch } from '../../store/database.ts';
import { Queries } from '../../store/queries.ts';
import { Recorder } from '../../store/recorder.ts';
import { readReport } from '../../store/report.ts';
import { tuneEngine } from '../engine.ts';
import type { Flags } from '../flags.ts';
import { Progress } from '../output/progress.ts';
import { databaseFiles, openReportFiles } from '../output/report-files.ts';
import { ResidualsFile } from '../output/residuals-csv.ts';

export async function replay(files: string[], flags: Flags): Promise<void> {
  tuneEngine();
  const settings = await loadSettings(flags);
  const station = await stationOf(settings);
  // Only the flag counts: a station's configuration names its live database, and a replay is often a trial.
  const opened = flags.db === undefined ? openScratch() : openForWriting(flags.db);
  const progress = new Progress('Replaying');
  try {
    const queries = new Queries(opened.database);
    const recorder = new Recorder(queries, settings);
    const inputs = [...files, flags.config, ...databaseFiles(flags.db), ...databaseFiles(settings.db)];
    const residuals = flags.residuals === undefined ? null : new ResidualsFile(flags.residuals, inputs);
    const writeFiles = openReportFiles(flags, [...inputs, flags.residuals]);
    const advice = new Map<string, string | null>();
    const take = (item: Assessment): void => {
      if (item.type === 'epoch') residuals?.add(item);
      if (item.type === 'advice') advice.set(item.topic, item.message);
    };
    const options = { near: settings.date, onProgress: progress.show, onWarning: progress.warn };
    for await (const batch of assessFiles(files, station, options)) {
      batch.forEach(take);
      recorder.write(batch);
    }
    residuals?.close();
    if (flags.db !== undefined) await recorder.summarise();

    for (const message of advice.values()) if (message) progress.warn(message);
    if (recorder.repeatedEpochs > 0) {
      progress.warn(`${recorder.repeatedEpochs} epochs were stored already, and stay as they were.`);
    }
    const window = recorder.epochSpan ??
      recorder.noticeSpan ?? { start: ALL_TIME.start, end: ALL_TIME.start };
    const report = await readReport(queries, window);
    await writeFiles(report, queries, window);
    progress.clear();
    printReport(report, flags);
  } finally {
    progress.clear();
    opened.close();
  }
}
