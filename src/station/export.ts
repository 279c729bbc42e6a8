import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { LONGEST_INTERVAL_S } from '../figures/seconds.ts';
import { choiceBy, type WindowChoice } from '../figures/window.ts';
import { InputError } from '../gnss/input-error.ts';
import { identityOf } from '../protocols/identity.ts';
import { archiveOf, DEFAULT_DATABASE } from '../settings/defaults.ts';
import type { ProgressOptions } from '../settings/options.ts';
import { loadSettings, parseFlag, type Settings } from '../settings/settings.ts';
import { filePath, oneOf } from '../settings/values.ts';
import { chosenWindow } from '../store/choice.ts';
import { measuredSpans, without } from '../store/coverage.ts';
import { openUntouched } from '../store/database.ts';
import { Queries } from '../store/queries.ts';
import { propertyOf } from '../store/station.ts';
import { exportCsv } from '../studies/export/csv.ts';
import { OutputFolder } from '../studies/export/folder.ts';
import { gapsText, type Stretch, stretchOf } from '../studies/export/gaps.ts';
import { exportRaw } from '../studies/export/raw.ts';
import { archiveIn } from '../studies/export/recording.ts';
import { exportRinex } from '../studies/export/rinex.ts';

export interface ExportOptions
  extends WindowChoice,
    ProgressOptions,
    Pick<Settings, 'db' | 'station' | 'operator' | 'receiver' | 'antenna'> {
  readonly config?: string;
  readonly archive?: string;
  readonly format: string;
  readonly out: string;
}

export interface Exported {
  readonly files: readonly { readonly path: string; readonly bytes: number }[];
  /** What the database records of the period, and the files lack. */
  readonly missing: readonly Stretch[];
  readonly notes: readonly string[];
}

/** With links resolved, as far as it exists. */
export const realPlace = (path: string): string =>
  existsSync(path) ? realpathSync(path) : join(realPlace(dirname(resolve(path))), basename(path));

/** A replay of the archive's folder would read the output too. */
export function refuseInArchive(out: string, archive: string | false): void {
  if (archive !== false && `${realPlace(out)}${sep}`.startsWith(`${realPlace(archive)}${sep}`))
    throw new InputError(`${out}: lies in the raw archive. Name another --out.`);
}

/** Writes a period of a station's record into a folder. */
export async function exportPeriod(options: ExportOptions): Promise<Exported> {
  const format = parseFlag('format', oneOf(['rinex', 'raw', 'csv']), options.format);
  const out = parseFlag('out', filePath, options.out);
  const settings = await loadSettings(options);
  refuseInArchive(out, archiveOf(settings));
  const folder = new OutputFolder(out);
  const opened = openUntouched(settings.db ?? DEFAULT_DATABASE);
  try {
    const queries = new Queries(opened.database);
    const span = chosenWindow(
      queries,
      choiceBy((name) => options[name]),
    ).window;
    const notes: string[] = [];
    const warn = (note: string): void => {
      notes.push(note);
      options.onWarning?.(note);
    };
    const station = options.station ?? propertyOf(queries, 'station') ?? settings.station;
    const job = { queries, span, station, warn, onProgress: options.onProgress, draft: folder.draft };
    const [given, configured] = [options, settings].map(({ operator, receiver, antenna }) =>
      identityOf({ operator, receiver, antenna }),
    );
    const recorded = await measuredSpans(queries, span);
    const archive = archiveIn(archiveOf(settings));
    const covered = await {
      csv: () => exportCsv(job),
      raw: () => exportRaw(archive, job),
      rinex: () => exportRinex(archive, job, { given, configured }),
    }[format]();
    // An epoch stands for the seconds up to the next, which the files cannot show at their ends.
    const missing = without(recorded, covered).filter(({ start, end }) => end - start > LONGEST_INTERVAL_S);
    const lack = {
      csv: 'Only summaries are left of',
      raw: 'The raw archive lacks',
      rinex: 'The raw archive has no measurements for',
    }[format];
    if (missing.length > 0) warn(`${lack} ${gapsText(missing)} of what the database records.`);
    return { files: folder.publish(), missing: missing.map(stretchOf), notes };
  } finally {
    opened.close();
    folder.close();
  }
}
